using BenchmarkDotNet.Attributes;
using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Benchmarks;

/// <summary>The worst-case search of population-50g on every core.</summary>
public class WorstCaseBenchmarks
{
    private readonly Study study = Study.Load(Path.Combine("examples", "population-50g.toml"));

    [Params(SearchEffort.Quick, SearchEffort.Standard, SearchEffort.Thorough)]
    public SearchEffort Effort { get; set; }

    [Benchmark]
    public double Search() => WorstCase.Search(study, new() { Effort = Effort, Claims = study.Required }).Lowest.Glucose;
}

using BenchmarkDotNet.Attributes;
using Gstc.Model;
using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;

namespace Gstc.Benchmarks;

/// <summary>The whole search for an invariant of population-50g, from the coarsest grid on, and the check of what it finds.</summary>
public class InvariantBenchmarks
{
    private static readonly Study Study = Study.Load(Path.Combine("examples", "population-50g.toml"));
    private static readonly Certificate Certificate = Search(new())!;

    [Benchmark(Baseline = true)]
    public object? ScalarOneThread() => Search(new() { Lanes = 1, Threads = 1 });

    [Benchmark]
    public object? VectorOneThread() => Search(new() { Threads = 1 });

    [Benchmark]
    public object? VectorAllCores() => Search(new());

    [Benchmark]
    public bool Check() => Checker.Check(Study, Certificate).Accepted;

    private static Certificate? Search(InvariantOptions options) => new Refinement(Study, options, default).Run();
}

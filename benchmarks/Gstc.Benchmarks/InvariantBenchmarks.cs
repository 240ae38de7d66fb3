using BenchmarkDotNet.Attributes;
using Gstc.Model;
using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;

namespace Gstc.Benchmarks;

/// <summary>The whole search for an example's invariant, from the coarsest grid on, and the check of what it finds.</summary>
public class InvariantBenchmarks
{
    private Study study = null!;
    private Certificate certificate = null!;

    [Params("population-50g", "subject-1")]
    public string Example { get; set; } = "";

    [GlobalSetup]
    public void Prove()
    {
        study = Study.Load(Path.Combine("examples", Example + ".toml"));
        certificate = Search(new())!;
    }

    [Benchmark(Baseline = true)]
    public object? ScalarOneThread() => Search(new() { Lanes = 1, Threads = 1 });

    [Benchmark]
    public object? VectorOneThread() => Search(new() { Threads = 1 });

    [Benchmark]
    public object? VectorAllCores() => Search(new());

    [Benchmark]
    public bool Check() => Checker.Check(study, certificate).Accepted;

    private Certificate? Search(InvariantOptions options) => new Refinement(study, options, default).Run();
}

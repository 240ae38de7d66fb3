using BenchmarkDotNet.Attributes;
using Gstc.Model;
using Gstc.Tests;
using Gstc.Trials;

namespace Gstc.Benchmarks;

/// <summary>One patient of the paper's Scenario 3 on one core: the simulation in lanes and alone, and the metrics.</summary>
public class TrialBenchmarks
{
    private TrialBatch lanes = null!, scalar = null!;
    private VirtualPatient[] patients = [];
    private double[] glucose = [];

    [GlobalSetup]
    public void Prepare()
    {
        var (study, options) = (Study.Load(Repository.ExamplePath("paper/bergman")), new TrialOptions { Scenario = TrialScenario.Combined });
        var design = new TrialDesign(study, options);
        (lanes, scalar) = (TrialBatch.For(study, options, design), new ScalarBatch(study, options, design.Protocol.Duration));
        patients = [.. Enumerable.Range(0, TrialBatch.Size).Select(design.Draw)];
        glucose = scalar.Run(patients, default)[0].Glucose;
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = TrialBatch.Size)]
    public object GeneralSimulator() => scalar.Run(patients, default);

    [Benchmark(OperationsPerInvoke = TrialBatch.Size)]
    public object InLanes() => lanes.Run(patients, default);

    [Benchmark]
    public object Metrics() => new GlycaemicMetrics(glucose, 1, 0, 0, GlucoseUnit.MgPerDl);
}

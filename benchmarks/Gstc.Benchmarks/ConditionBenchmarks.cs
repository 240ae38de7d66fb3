using BenchmarkDotNet.Attributes;
using Gstc.Model;
using Gstc.Verify;

namespace Gstc.Benchmarks;

/// <summary>The conditions of the example funnels-40g. Run from the root of the checkout.</summary>
public class ConditionBenchmarks
{
    private readonly Study study = Study.Load(Path.Combine("examples", "funnels-40g.toml"));

    /// <summary>The published, side and boundary conditions, with their twins.</summary>
    [Benchmark]
    public ConditionReport Continuous() => Conditions.Prove(study);

    /// <summary>The published and side conditions, which are all that a sampled study has.</summary>
    [Benchmark]
    public ConditionReport Sampled() => Conditions.Prove(study.With(device: new(5, study.Device.PumpMax), estimator: new ObserverEstimator()));

    /// <summary>The six faces' margins in doubles, without Z3.</summary>
    [Benchmark]
    public double[] EstimateMargins() => FaceSearch.EstimateMargins(study);
}

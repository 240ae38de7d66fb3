using BenchmarkDotNet.Attributes;
using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Benchmarks;

/// <summary>The cost of one patient-day of population-50g's generated cases, all at the same half-minute step.</summary>
[MemoryDiagnoser]
public class BatchBenchmarks
{
    private const int Days = 512, TestDays = 32_768;

    private readonly ClosedLoop loop = Study.Load(Path.Combine("examples", "population-50g.toml"));
    private readonly Scenario[] scenarios;
    private readonly Timetable clock;
    private readonly ScenarioBatch batch;

    public BatchBenchmarks()
    {
        clock = Generators.ClockOf(loop, null);
        scenarios = [.. Generators.Sample(Generators.Cases(loop, clock), seed: 1, block: 0, Days).Select(drawn => drawn.Scenario)];
        batch = ScenarioBatch.For(loop, clock);
    }

    /// <summary>The scalar simulator, which also records a row a minute.</summary>
    [Benchmark(Baseline = true, OperationsPerInvoke = Days)]
    public double Scalar() => scenarios.Min(scenario => loop.Run(scenario).Glucose.Min);

    /// <summary>A floor for any scalar path: the controller and the integrator alone, with nothing looked up or recorded.</summary>
    [Benchmark(OperationsPerInvoke = Days)]
    public double ScalarArithmeticOnly()
    {
        var controller = new ObserverController(loop.Study);
        var world = new HeldWorld<BergmanBody<Real>>(loop, steps: (long)(2 * clock.Tick));
        foreach (var scenario in scenarios)
        {
            var (body, doser) = (default(BergmanBody<Real>), new Doser<Estimate>(controller, controller.Initial));
            body.Seat(0, scenario.Patient, scenario.Patient.Rest);
            for (var tick = 0; tick < clock.Ticks; tick++)
            {
                world.Disturbance = tick % 48 < 24 ? 3 : 0;
                loop.Assumptions.Sampling.Sample<Real, BergmanBody<Real>, Doser<Estimate>, HeldWorld<BergmanBody<Real>>>(tick, ref body, ref doser, ref world);
            }
        }

        return world.Glucose.Low;
    }

    [Benchmark(OperationsPerInvoke = Days)]
    public double InLanes() => batch.Run(scenarios, CancellationToken.None).Min(reach => reach.Lowest);

    /// <summary>Generating, simulating and tallying, as <c>gstc test</c> does it.</summary>
    [Benchmark(OperationsPerInvoke = TestDays)]
    public bool WholeTestOnEveryCore() => PropertyTest.Run(loop, new() { Cases = TestDays, Search = false, Claims = [] }).Passed;
}

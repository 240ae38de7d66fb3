using BenchmarkDotNet.Attributes;
using Gstc.Evidence;
using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Benchmarks;

/// <summary>The cost of one patient-day of the starter study's generated cases, all at the same half-minute step.</summary>
[MemoryDiagnoser]
public class BatchBenchmarks
{
    private const int Days = 512, TestDays = 32_768;

    private readonly ClosedLoop loop = Study.Parse(StarterStudy.Text);
    private readonly Scenario[] scenarios;
    private readonly Timetable clock;
    private readonly Batch batch;

    public BatchBenchmarks()
    {
        clock = Generators.ClockOf(loop, null);
        scenarios = [.. Generators.Sample(Generators.Cases(loop, clock), seed: 1, block: 0, Days).Select(drawn => drawn.Scenario)];
        batch = loop.NewBatch(clock);
    }

    /// <summary>The scalar simulator, which also records a row a minute.</summary>
    [Benchmark(Baseline = true, OperationsPerInvoke = Days)]
    public double Scalar() => scenarios.Min(scenario => loop.Run(scenario).Glucose.Min);

    /// <summary>A floor for any scalar path: the controller and the integrator alone, with nothing looked up or recorded.</summary>
    [Benchmark(OperationsPerInvoke = Days)]
    public double ScalarArithmeticOnly()
    {
        var (controller, lowest, highest) = (new ObserverController(loop.Study), double.MaxValue, 0.0);
        foreach (var scenario in scenarios)
        {
            var (body, estimate) = (new State<Real>(scenario.Patient.GB, 0, 0), controller.Initial);
            for (var tick = 0; tick < clock.Ticks; tick++)
            {
                (var rate, estimate) = controller.Step(estimate, tick * clock.Tick, body.G.Value);
                body = new HeldInputs(scenario.Patient.Plant, tick % 48 < 24 ? 3 : 0, rate).Advance(body, (int)(2 * clock.Tick), 0.5, ref lowest, ref highest);
            }
        }

        return lowest;
    }

    [Benchmark(OperationsPerInvoke = Days)]
    public double InLanes()
    {
        var lowest = double.MaxValue;
        for (var first = 0; first < Days; first += Lanes.Count)
        {
            lowest = Math.Min(lowest, batch.Run(scenarios.AsSpan(first, Lanes.Count), CancellationToken.None)[0].Lowest);
        }

        return lowest;
    }

    /// <summary>Generating, simulating and tallying, as <c>gstc test</c> does it.</summary>
    [Benchmark(OperationsPerInvoke = TestDays)]
    public bool WholeTestOnEveryCore() => PropertyTest.Run(loop, new() { Cases = TestDays, Search = false, Claims = [] }).Passed;
}

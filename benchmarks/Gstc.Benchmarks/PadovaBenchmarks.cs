using BenchmarkDotNet.Attributes;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Benchmarks;

/// <summary>One closed-loop patient-day of the UVA/Padova model on one core: GSTC every 3 minutes, three meals and sensor noise.</summary>
[MemoryDiagnoser]
public class PadovaBenchmarks
{
    private const int Many = 128;

    private static readonly Study Study = new(
        "benchmark",
        new(70, 180),
        new(0.028, 0.025, 1.3e-5, Exact.Parse("5/54"), 140, 15, 12),
        MealBound.Carbs(60),
        new(3, 144),
        new ObserverEstimator(new(p2: 0.018, n: 0.043)),
        new(0.0213, 41, Funnel.Constant(0.0025), Funnel.Constant(41), new Bounds(98, 290)));

    private static readonly SimulationOptions Options = new() { Plant = PlantKind.UvaPadova, Sensor = SensorKind.Cgm };

    private readonly ObserverController controller = new(PadovaPatient.AverageAdult.Fit(Study));

    /// <summary>Plant, sensor and controller for one patient.</summary>
    [Benchmark(Baseline = true)]
    public double ClosedLoopDay() => Day(1);

    /// <summary>The same with a patient in each of the processor's lanes.</summary>
    [Benchmark(OperationsPerInvoke = LaneWidth.Most)]
    public double ClosedLoopDayInLanes() => Enumerable.Range(0, LaneWidth.Most / LaneWidth.Native).Sum(_ => Day(LaneWidth.Native));

    /// <summary>The public call, which also builds the patient's controller and computes the metrics.</summary>
    [Benchmark]
    public SimulationResult WholeSimulationDay() => Simulation.Run(Study, Options);

    /// <summary>The public call for many patients.</summary>
    [Benchmark(OperationsPerInvoke = Many)]
    public SimulationResult WholeSimulationOnEveryCore() => Simulation.Run(Study, Options with { Patients = [.. Enumerable.Repeat(PadovaPatient.AverageAdult, Many)] });

    private double Day(int patients)
    {
        var sensors = Enumerable.Range(1, patients).Select(seed => new SimulatedSensor(SensorKind.Cgm, Study, 1440, (ulong)seed, "benchmark", default));
        PadovaSeat[] seats = [.. sensors.Select(sensor => new PadovaSeat(PadovaPatient.AverageAdult, DoserSource.Of(controller), sensor.Errors, sensor.Show))];
        return new PadovaBatch(Study, Simulation.ThreeMeals, seats).Run()[0].Glucose[^1];
    }
}

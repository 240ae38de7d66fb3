using BenchmarkDotNet.Attributes;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Benchmarks;

/// <summary>One closed-loop patient-day of the UVA/Padova model on one core: GSTC every 3 minutes, three meals and sensor noise.</summary>
[MemoryDiagnoser]
public class PadovaBenchmarks
{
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

    /// <summary>Plant, sensor and controller.</summary>
    [Benchmark]
    public double ClosedLoopDay()
    {
        var sensor = new Sensor(SensorKind.Cgm, Study, 1440, 1, "benchmark");
        return PadovaLoop.Run(PadovaPatient.AverageAdult, Simulation.ThreeMeals, 3, sensor.Feeding(controller, default)).Glucose[^1];
    }

    /// <summary>The public call, which also builds the patient's controller and computes the metrics.</summary>
    [Benchmark]
    public SimulationResult WholeSimulationDay() => Simulation.Run(Study, Options);
}

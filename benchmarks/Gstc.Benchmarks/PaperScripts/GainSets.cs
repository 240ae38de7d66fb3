using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Benchmarks;

/// <summary>The ranges, cost and budget of each set of gains in <c>examples/paper</c>.</summary>
internal static class GainSets
{
    /// <summary>The tables use seeds 1 to 20, so the search never meets their noise.</summary>
    private const int FirstNoiseSeed = 101, NoiseSeeds = 8;

    /// <summary>Each mg/dL by which a day's lowest glucose is under the floor costs that day so many points of time in range.</summary>
    private const double Floor = 76, PointsPerMgPerDl = 20;

    /// <summary>
    /// By the search and the cost that tune the baselines. The ramp starts inside the safe range, and an I funnel under 60 mU/L makes
    /// the pump chatter at this sample time.
    /// </summary>
    public static GainSet Tuned { get; } = new(
        "bergman",
        Ranges(start: (70, 150), width: (20, 200), kappa2: (20, 400), funnelX: (0.002, 0.1), funnelI: (60, 200)),
        study => new TuningCost(study, Paper.ThreeDayProtocol).Of(new EkfController(study)));

    /// <summary>By least squares on the paper's GSTC column for Patient 1.</summary>
    public static GainSet Fitted { get; } = new(
        "bergman-fitted",
        Ranges(start: (70, 150), width: (20, 400), kappa2: (20, 600), funnelX: (0.002, 0.1), funnelI: (60, 200)),
        Misfit)
    {
        Generations = 100,
    };

    /// <summary>The gains and the observer's P2 and n, on all of <paramref name="patients"/>.</summary>
    public static GainSet Everyone(IReadOnlyList<PadovaPatient> patients) =>
        OnPadova("uva-padova", patients, new("p2", 0.005, 0.05, "1/min"), new("n", 0.015, 0.2, "1/min"));

    /// <summary>The gains alone, on the adults alone.</summary>
    public static GainSet Adults(IReadOnlyList<PadovaPatient> patients) => OnPadova("uva-padova-adults", AdultsOf(patients));

    public static PadovaPatient[] AdultsOf(IReadOnlyList<PadovaPatient> patients)
    {
        PadovaPatient[] adults = [.. patients.Where(patient => patient.Group == "adult")];
        InputException.Unless(adults.Length > 0, "patients", "no name begins with adult#", "Give simglucose's vpatient_params.csv.");
        return adults;
    }

    private static GainSet OnPadova(string name, IReadOnlyList<PadovaPatient> patients, params Setting[] observer)
    {
        var gains = Ranges(start: (60, 150), width: (20, 400), kappa2: (10, 400), funnelX: (0.001, 0.1), funnelI: (10, 200));
        return new(name, [.. gains, .. observer], study => DaysWithMeals(study, patients).Average(PointsLost)) { Generations = 60 };
    }

    private static Setting[] Ranges(
        (double Low, double High) start,
        (double Low, double High) width,
        (double Low, double High) kappa2,
        (double Low, double High) funnelX,
        (double Low, double High) funnelI) =>
    [
        new("ramp's start", start.Low, start.High, "mg/dL"),
        new("ramp's width", width.Low, width.High, "mg/dL"),
        new("kappa1", 0.003, 0.1, "1/min"),
        new("kappa2", kappa2.Low, kappa2.High, "mU/L"),
        new("funnel_x", funnelX.Low, funnelX.High, "1/min"),
        new("funnel_i", funnelI.Low, funnelI.High, "mU/L"),
    ];

    /// <summary>The sum of squared relative errors, over the figures that are not 0. Peak insulin is one sample's, so its error counts a tenth.</summary>
    private static double Misfit(Study study)
    {
        var ours = GlycaemicMetrics.Of(Simulator.Run(study, Paper.ThreeDayProtocol.For(study.Population.Nominal)));
        var sum = 0.0;
        foreach (var metric in MetricNames.All)
        {
            if (PaperFigures.Benchmark(metric, 1, ControllerKind.Gstc) is > 0 and var paper)
            {
                var weight = metric == Metric.PeakInsulin ? 0.1 : 1;
                var error = weight * (ours[metric] - paper) / paper;
                sum += error * error;
            }
        }

        return sum;
    }

    private static IEnumerable<PatientRun> DaysWithMeals(Study study, IReadOnlyList<PadovaPatient> patients) =>
        Enumerable.Range(FirstNoiseSeed, NoiseSeeds)
            .SelectMany(seed => Simulation.Run(study, new() { Patients = patients, Sensor = SensorKind.Cgm, Seed = (ulong)seed }).Runs);

    /// <summary>A patient who reached zero has no time in range.</summary>
    private static double PointsLost(PatientRun day)
    {
        var inRange = day.Metrics?[Metric.TimeInRange] ?? 0;
        var lowest = day.Metrics?[Metric.Minimum] ?? 0;
        return 100 - inRange + (PointsPerMgPerDl * Math.Max(0, Floor - lowest));
    }
}

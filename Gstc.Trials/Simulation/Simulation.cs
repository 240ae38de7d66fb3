using System.Runtime.ExceptionServices;
using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Trials;

/// <summary>Runs one protocol in closed loop on either plant. This is what <c>gstc simulate</c> does. A simulation proves nothing.</summary>
public static class Simulation
{
    internal const string NoProof = "No proof covers the UVA/Padova plant: a study's verdict is about the Bergman model alone.";

    /// <summary>The name of the one patient of the Bergman plant.</summary>
    internal const string NominalName = "nominal";

    /// <summary>Every minute of every patient is kept, so this many patient-days take 0.5 GB or so.</summary>
    private const int MaxPatientDays = 10_000;

    /// <summary>Puts the controller for the study that a patient's device has <paramref name="seen"/> behind their sensor.</summary>
    private delegate IFedController Connect(Study seen, SimulatedSensor sensor);

    /// <summary>One day with 40, 60 and 40 g at 07:00, 12:00 and 18:00.</summary>
    internal static Protocol ThreeMeals { get; } = new(1440, [new(420, 40), new(720, 60), new(1080, 40)]);

    /// <summary>Runs the controller that <paramref name="options"/> names.</summary>
    /// <exception cref="InputException">The options do not fit each other or the study.</exception>
    public static SimulationResult Run(Study study, SimulationOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        options ??= new();
        InputException.Unless(Enum.IsDefined(options.Controller), "controller", "it is no known controller", "Use a value of ControllerKind.");
        if (!study.IsContinuous || options.Controller != ControllerKind.Gstc)
        {
            return Run(study, options, options.Controller.Name(), (seen, sensor) => Controllers.Use(seen, options.Controller, options.Tuning, sensor), cancellation);
        }

        InputException.Unless(
            PlantOf(options) == PlantKind.Bergman && options.Sensor == SensorKind.Perfect,
            "device.sample_time",
            "a continuous loop runs only on the Bergman plant with a perfect sensor, since it has no estimator of its own",
            "Give a sample time and the estimator \"observer\" or \"ekf\".");
        return Run(study, options, options.Controller.Name(), null, cancellation);
    }

    /// <summary>
    /// Runs a controller of your own in place of the one that <paramref name="options"/> names. <paramref name="controller"/> is
    /// called once for each patient, from any thread, with a study whose assumed basal rate is that patient's.
    /// </summary>
    /// <exception cref="InputException">The options do not fit each other or the study.</exception>
    public static SimulationResult RunWith<TState>(
        Study study, Func<Study, IController<TState>> controller, SimulationOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        ArgumentNullException.ThrowIfNull(controller);
        return Run(study, options ?? new(), "custom", Connect, cancellation);

        IFedController Connect(Study seen, SimulatedSensor sensor) => DeviceControl.Use(seen, controller(seen), sensor);
    }

    /// <summary>What any run passes over in its inputs. It is on the UVA/Padova plant if it has <paramref name="patients"/>.</summary>
    internal static IEnumerable<string> InputWarnings(Study study, IReadOnlyList<PadovaPatient> patients, Protocol? protocol, SensorKind sensor)
    {
        var ofFiles = patients.Select(patient => patient.FileWarnings).Distinct().SelectMany(warnings => warnings);
        foreach (var warning in ofFiles.Concat(patients.SelectMany(patient => patient.RowWarnings)))
        {
            yield return warning;
        }

        if (patients.Count > 0 && DescribesBergmanBody(study, protocol))
        {
            yield return "The UVA/Padova plant has lags and a gut of its own, so the study's lags, v_g, peak_time and bioavailability are not used.";
        }

        if (sensor == SensorKind.Bounded && study.Device.SensorError == 0 && study.Device.RelativeSensorError == 0)
        {
            yield return "The study's sensor_error is 0, so the bounded sensor is a perfect one.";
        }
    }

    /// <summary>Without <paramref name="connect"/> the loop is the continuous one.</summary>
    private static SimulationResult Run(Study study, SimulationOptions options, string controller, Connect? connect, CancellationToken cancellation)
    {
        var plant = PlantOf(options);
        var protocol = options.Protocol ?? (plant == PlantKind.Bergman ? WithinBound(ThreeMeals, study) : ThreeMeals);
        options = options with { Plant = plant, Protocol = protocol };
        Check(study, options, protocol);
        var runs = plant == PlantKind.Bergman
            ? [OnBergman(study, options, protocol, connect, cancellation)]
            : OnPadova(study, options, protocol, connect!, cancellation);
        return new(study, plant, controller, options.Sensor, options.Seed, protocol, runs, [.. Warnings(study, options, controller, runs)]);
    }

    private static PatientRun OnBergman(Study study, SimulationOptions options, Protocol protocol, Connect? connect, CancellationToken cancellation)
    {
        var scenario = protocol.For(study.Population.Nominal);
        if (connect is null)
        {
            return new(NominalName, scenario.Patient, Simulator.Run(study, scenario, cancellation: cancellation), 1, null);
        }

        var sensor = new SimulatedSensor(options.Sensor, study, protocol.Duration, options.Seed, NominalName, cancellation);
        return new(NominalName, scenario.Patient, connect(study, sensor).RunOnBergman(scenario), study.ControlInterval, sensor.Readings);
    }

    private static PatientRun[] OnPadova(Study study, SimulationOptions options, Protocol protocol, Connect connect, CancellationToken cancellation)
    {
        var patients = options.Patients ?? [PadovaPatient.AverageAdult];
        var studies = patients.Select(patient => patient.Fit(study)).ToList();
        var runs = new PatientRun[patients.Count];

        // Controllers are not in lanes, so a few patients are spread over the cores before they share a vector.
        var groupSize = Math.Min(LaneWidth.Native, ((runs.Length - 1) / Environment.ProcessorCount) + 1);
        var groups = Enumerable.Range(0, runs.Length).Chunk(groupSize).ToArray();
        try
        {
            var threads = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Math.Min(groups.Length, Environment.ProcessorCount) };
            Parallel.For(0, groups.Length, threads, group => RunTogether(groups[group]));
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        return runs;

        void RunTogether(int[] group)
        {
            var sensors = Array.ConvertAll(group, k =>
                new SimulatedSensor(options.Sensor, studies[k], protocol.Duration, options.Seed, patients[k].Name, cancellation));
            var seats = group.Zip(sensors, (k, sensor) => new PadovaSeat(patients[k], connect(studies[k], sensor).Dosers, sensor.Errors, sensor.Show) { SensorShares = sensor.Shares });
            var traces = new PadovaBatch(study, protocol, [.. seats]).Run();
            foreach (var (lane, k) in group.Index())
            {
                runs[k] = new(patients[k], traces[lane], study.ControlInterval, sensors[lane].Readings, study.GlucoseUnit);
            }
        }
    }

    private static PlantKind PlantOf(SimulationOptions options) => options.Plant ?? (options.Patients is null ? PlantKind.Bergman : PlantKind.UvaPadova);

    private static void Check(Study study, SimulationOptions options, Protocol protocol)
    {
        InputException.Unless(Enum.IsDefined(PlantOf(options)), "plant", "it is no known plant", "Use a value of PlantKind.");
        InputException.Unless(Enum.IsDefined(options.Sensor), "sensor", "it is no known sensor", "Use a value of SensorKind.");
        InputException.Unless(
            options.Plant == PlantKind.UvaPadova || options.Patients is null, "patients", "they are for the UVA/Padova plant", "Choose that plant, or leave them out.");
        InputException.Unless(options.Patients is not { Count: 0 }, "patients", "there are none", "Give at least one.");
        InputException.Unless(
            (options.Patients?.Count ?? 1) * protocol.Duration <= MaxPatientDays * 1440.0,
            "patients",
            Invariant($"the run is longer than the limit of {MaxPatientDays} patient-days"),
            "Shorten the protocol, or split the patients over several runs.");
        InputException.Unless(
            options.Plant == PlantKind.Bergman || double.IsInteger(study.ControlInterval),
            "device.sample_time",
            "the UVA/Padova plant takes a new insulin rate at whole minutes only",
            "Give a whole number of minutes.");
    }

    /// <summary>Puts meals off to keep the study's spacing, and scales them down, to a tenth of a gram, until it allows them.</summary>
    private static Protocol WithinBound(Protocol protocol, Study study)
    {
        var meals = new MealRule(study).PutOff(protocol.Meals);
        var scale = Math.Min(1, study.Meals is { Spacing: not null, MaxCarbs: { } grams }
            ? grams.ToDouble() / meals.Max(meal => meal.Carbs)
            : study.Meals.MaxRate.ToDouble() / (PeakRate(study.Absorption) * 1.0001));
        return new(protocol.Duration, meals.Select(meal => meal with { Carbs = Math.Floor((10 * scale * meal.Carbs) + 1e-9) / 10 }).Where(meal => meal.Carbs > 0));

        double PeakRate(Absorption absorption) => Enumerable.Range(0, (int)protocol.Duration * 4).Max(quarter => meals.Sum(meal => meal.RateAt(quarter / 4.0, absorption)));
    }

    /// <summary>Whether the study or the protocol says how insulin, the sensor or a meal lags, all of which UVA/Padova decides for itself.</summary>
    private static bool DescribesBergmanBody(Study study, Protocol? protocol) =>
        study.HasLags || study.Absorption != Absorption.Usual || protocol?.Meals.Any(meal => meal is not { PeakTime: null, StopsAt: null }) == true;

    private static IEnumerable<string> Warnings(Study study, SimulationOptions options, string controller, PatientRun[] runs)
    {
        var patients = options.Plant == PlantKind.UvaPadova ? options.Patients ?? [PadovaPatient.AverageAdult] : [];
        foreach (var warning in InputWarnings(study, patients, options.Protocol, options.Sensor))
        {
            yield return warning;
        }

        if (controller == ControllerKind.Gstc.Name() && EkfController.OvershootWarning(study) is { } overshoot)
        {
            yield return overshoot;
        }

        if (options.Plant == PlantKind.UvaPadova)
        {
            yield return NoProof;
        }
        else if (new MealRule(study).Warning(options.Protocol!, runs[0].Trajectory!) is { } beyond)
        {
            yield return study.Meals.Spacing is null
                ? "These meals raise glucose faster than the study's bound on meals, so its verdict does not cover this run."
                : beyond;
        }

        if (study.IsContinuous && runs[0].Trajectory?.Rows[0].Stages is { } start && Math.Max(Math.Abs(start.ActionError), Math.Abs(start.InsulinError)) > 1)
        {
            yield return "The patient starts at rest, which is outside this study's funnels; a continuous proof covers only starts inside them.";
        }

        if (options.Plant == PlantKind.Bergman && options.Sensor == SensorKind.Cgm)
        {
            yield return "This sensor's noise has no bound, so the study's verdict does not cover this run.";
        }

        if (runs.Count(run => run.BasalRate > study.Device.PumpMax.ToDouble()) is > 0 and var starved)
        {
            yield return Invariant($"The pump limit is below the basal rate of {starved} of {runs.Length} patients.");
        }
    }
}

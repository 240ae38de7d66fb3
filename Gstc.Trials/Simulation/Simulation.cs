using System.Runtime.ExceptionServices;
using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Trials;

/// <summary>Runs one protocol in closed loop on either plant. This is what <c>gstc simulate</c> does. A simulation proves nothing.</summary>
public static class Simulation
{
    /// <summary>The name of the one patient of the Bergman plant.</summary>
    internal const string NominalName = "nominal";

    /// <summary>Every minute of every patient is kept, so this many patient-days take 0.5 GB or so.</summary>
    private const int MaxPatientDays = 10_000;

    /// <summary>Puts the controller for the study that a patient's device has <paramref name="seen"/> behind their sensor.</summary>
    /// <remarks>Where the controller is a program, <paramref name="run"/> is this patient's.</remarks>
    private delegate IFedController Connect(Study seen, SimulatedSensor sensor, ProgramRun? run);

    /// <summary>One day with 40, 60 and 40 g at 07:00, 12:00 and 18:00.</summary>
    internal static Protocol ThreeMeals { get; } = new(1440, [new(420, 40), new(720, 60), new(1080, 40)]);

    /// <summary>Runs the controller that <paramref name="options"/> names.</summary>
    /// <exception cref="InputException">The options do not fit each other or the study.</exception>
    public static SimulationResult Run(Study study, SimulationOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        options ??= new();
        InputException.Unless(Enum.IsDefined(options.Controller), "controller", "it is no known controller", "Use a value of ControllerKind.");
        Controllers.CheckAlone(options.Program, options.Controller);
        if (options.Program is { } program)
        {
            try
            {
                Connect connect = (seen, sensor, run) => DeviceControl.Use(seen, run!, sensor);
                return Run(study, options, kind: null, connect, cancellation);
            }
            catch (InputException error) when (program.CauseOf(error) is { } cause)
            {
                throw cause;
            }
        }

        if (!study.IsContinuous || options.Controller != ControllerKind.Gstc)
        {
            var kind = options.Controller.In(study);
            return Run(
                study,
                options,
                kind,
                (seen, sensor, _) => Controllers.Use(seen, kind, options.Tuning, sensor),
                cancellation);
        }

        InputException.Unless(
            PlantOf(study, options) == PlantKind.Bergman && options.Sensor == SensorKind.Perfect,
            "device.sample_time",
            "a continuous loop runs only on the Bergman plant with a perfect sensor, since it has no estimator of its own",
            "Give a sample time and the estimator \"observer\" or \"ekf\".");
        return Run(study, options, ControllerKind.Gstc, null, cancellation);
    }

    /// <summary>
    /// Runs a controller of your own in place of the one that <paramref name="options"/> names. <paramref name="controller"/> is
    /// called once for each patient, from any thread, with a study whose assumed basal rate is that patient's.
    /// </summary>
    /// <remarks>
    /// It runs behind the study's guard and on its steps. A guarded Bergman study is not fitted to the patient.
    /// </remarks>
    /// <exception cref="InputException">The options do not fit each other or the study.</exception>
    public static SimulationResult RunWith<TState>(
        Study study, Func<Study, IController<TState>> controller, SimulationOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        ArgumentNullException.ThrowIfNull(controller);
        return Run(
            study,
            (options ?? new()) with { Program = null },
            kind: null,
            (seen, sensor, _) => DeviceControl.Use(seen, controller(seen), sensor),
            cancellation);
    }

    /// <summary>Refuses the Bergman plant for a study whose Bergman parameters describe nobody.</summary>
    internal static void CheckPlant(Study study, PlantKind? plant) => InputException.Unless(
        plant != PlantKind.Bergman || study.Population.Padova is null,
        "plant",
        "a UVA/Padova study has no Bergman patient to run",
        "Leave the plant out, or use a study of the Bergman model.");

    /// <summary>
    /// Without <paramref name="connect"/> the loop is the continuous one. A caller's own controller has no
    /// <paramref name="kind"/>.
    /// </summary>
    private static SimulationResult Run(
        Study study, SimulationOptions options, ControllerKind? kind, Connect? connect, CancellationToken cancellation)
    {
        var plant = PlantOf(study, options);
        var isOwnPlant = plant == PlantKind.Bergman || study.Population.Padova is not null;
        var protocol = options.Protocol ?? (isOwnPlant ? WithinBound(ThreeMeals, study) : ThreeMeals);
        var patients = options.Patients ?? (plant == PlantKind.UvaPadova ? [PadovaPatient.Of(study)] : null);
        options = options with { Plant = plant, Protocol = protocol, Patients = patients };
        Check(study, options, protocol);
        var runs = plant == PlantKind.Bergman
            ? [OnBergman(study, options, protocol, connect, cancellation)]
            : OnPadova(study, options, protocol, connect!, cancellation);
        string[] warnings =
        [
            .. options.Program?.FinishWithWarnings(cancellation) ?? [],
            .. SimulationWarnings.Of(study, options, kind, runs),
        ];
        var name = kind?.Name() ?? (options.Program is null ? "custom" : ControllerProgram.Name);
        return new(study, plant, name, options.Sensor, options.Seed, protocol, runs, warnings);
    }

    private static PatientRun OnBergman(Study study, SimulationOptions options, Protocol protocol, Connect? connect, CancellationToken cancellation)
    {
        var scenario = protocol.For(study.Population.Nominal);
        if (connect is null)
        {
            return new(NominalName, scenario.Patient, Simulator.Run(study, scenario, cancellation: cancellation), 1, null);
        }

        var sensor = new SimulatedSensor(options.Sensor, study, protocol.Duration, options.Seed, NominalName, cancellation);
        using var run = options.Program?.Begin(study, cancellation);
        return new(
            NominalName,
            scenario.Patient,
            connect(study, sensor, run).RunOnBergman(scenario),
            study.ControlInterval,
            sensor);
    }

    private static PatientRun[] OnPadova(Study study, SimulationOptions options, Protocol protocol, Connect connect, CancellationToken cancellation)
    {
        var patients = options.Patients!;
        var studies = patients.Select(patient => patient.Fit(study)).ToList();
        var runs = new PatientRun[patients.Count];

        // Controllers are not in lanes, so a few patients are spread over the cores before they share a vector.
        // A process serves one patient at a time.
        var widest = options.Program is null ? LaneWidth.Native : 1;
        var groupSize = Math.Min(widest, ((runs.Length - 1) / Environment.ProcessorCount) + 1);
        var done = 0;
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
                new SimulatedSensor(
                    options.Sensor, studies[k], protocol.Duration, options.Seed, patients[k].Name, cancellation));
            using var run = options.Program?.Begin(studies[group[0]], cancellation, patients[group[0]].BasalRate);
            var seats = group.Zip(sensors, (k, sensor) =>
                new PadovaSeat(patients[k], connect(studies[k], sensor, run).Dosers, sensor.Errors, sensor.Show)
                {
                    SensorShares = sensor.Shares,
                });
            var traces = new PadovaBatch(study, protocol, [.. seats]).Run();
            foreach (var (lane, k) in group.Index())
            {
                runs[k] = new(patients[k], traces[lane], study.ControlInterval, sensors[lane], study.GlucoseUnit);
            }

            options.Progress?.Report((double)Interlocked.Add(ref done, group.Length) / runs.Length);
        }
    }

    private static PlantKind PlantOf(Study study, SimulationOptions options) => options.Plant
        ?? (options.Patients is null && study.Population.Padova is null ? PlantKind.Bergman : PlantKind.UvaPadova);

    private static void Check(Study study, SimulationOptions options, Protocol protocol)
    {
        InputException.Unless(
            Enum.IsDefined(options.Plant!.Value), "plant", "it is no known plant", "Use a value of PlantKind.");
        CheckPlant(study, options.Plant);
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
}

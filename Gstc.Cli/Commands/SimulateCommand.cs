using System.CommandLine;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Cli;

/// <summary><c>gstc simulate</c>.</summary>
internal sealed class SimulateCommand : GstcCommand
{
    private readonly Argument<string> study = SharedOptions.Study();
    private readonly Option<string?> protocol = SharedOptions.Path(
        "--protocol",
        "Meals and duration (TOML). Default: one day with 40, 60 and 40 g at 07:00, 12:00 and 18:00, "
            + "fitted on the Bergman plant to the study's meals.");

    private readonly Option<ControllerKind> controller = SharedOptions.Choice<ControllerKind>("--controller", "The controller. Default: gstc.", kind => kind.Name());
    private readonly Option<PlantKind> plant = SharedOptions.Choice<PlantKind>("--plant", "The model of the body. Default: bergman, or uva-padova with --patients.", kind => kind.Id());
    private readonly Option<string?> patients = SharedOptions.Path("--patients", "UVA/Padova patients, as in simglucose's vpatient_params.csv. Default: one average adult.", "CSV");
    private readonly Option<string?> patient = SharedOptions.Parsed<string?>("--patient", "NAME", "Run only this one of --patients.", null, "a name", text => (true, text));
    private readonly Option<SensorKind> sensor = SharedOptions.Choice<SensorKind>(
        "--sensor", "No error, uniform within the study's sensor_error, or simglucose's noise. Default: perfect, or cgm with --paper or --log.", kind => kind.Id());

    private readonly Option<ulong> seed = SharedOptions.Seed();
    private readonly Option<string?> csv = SharedOptions.Path("--csv", "Write a row for each patient and minute (mg/dL, mU/min).");
    private readonly Option<string?> plot = SharedOptions.Path(
        "--plot", "Draw glucose, insulin and any funnels, or a grid of several patients' extremes (SVG).");
    private readonly Option<bool> paper = new("--paper")
    {
        Description = "Run the paper's fasting and three-meal days on UVA/Padova, and print its third table beside ours.",
        Arity = ArgumentArity.Zero,
    };

    private readonly Option<string?> log = SharedOptions.Path("--log", "Simulate ordinary pump therapy in place of the closed loop, and write its log as CSV.");
    private readonly Option<int> days = SharedOptions.Count("--days", "The days of a --log", TherapyOptions.MaxDays, TherapyOptions.UsualDays);

    public SimulateCommand()
        : base("simulate", "Run one protocol in closed loop, or write a pump log. Exits with 1 if a patient's glucose reaches zero.") =>
        Accept(study, protocol, controller, plant, patients, patient, sensor, seed, csv, plot, paper, log, days);

    public override int Run(Invocation run)
    {
        CheckOptions(run);
        var loaded = run.Has(log) ? Study.LoadForTuning(run.Input(study)).Study : Study.Load(run.Input(study));
        var options = new SimulationOptions
        {
            Protocol = run.Input(protocol) is { } protocolPath ? Protocol.Load(protocolPath) : null,
            Controller = run.Get(controller),
            Plant = run.GetIfGiven(plant),
            Patients = run.Input(patients) is { } patientsPath ? Choose(patientsPath, run.Get(patient)) : null,
            Sensor = (run.Has(paper) || run.Has(log)) && !run.Has(sensor) ? SensorKind.Cgm : run.Get(sensor),
            Seed = run.Get(seed),
        };
        return run.Has(log) ? RunLog(run, loaded, options) : run.Has(paper) ? RunPaper(run, loaded, options) : RunProtocol(run, loaded, options);
    }

    /// <summary>The patients in a file; only the one of this <paramref name="name"/>, if there is a name.</summary>
    private static IReadOnlyList<PadovaPatient> Choose(string path, string? name)
    {
        var all = PadovaPatient.Load(path);
        if (name is null)
        {
            return all;
        }

        var named = all.FirstOrDefault(each => each.Name == name);
        return named is not null ? [named] : throw new InputException("--patient", $"no patient is named {InputException.Quote(name)}", $"Give {NamesOf(all)}.", path);
    }

    private static string NamesOf(IReadOnlyList<PadovaPatient> all)
    {
        const int Listed = 3;
        var names = all.Take(Listed).Select(each => InputException.Quote(each.Name));
        return Spelling.OneOf(all.Count > Listed ? names.Append(FormattableString.Invariant($"another of the file's {all.Count} names")) : names);
    }

    private static void Refuse(Invocation run, string problem, params Option[] options)
    {
        if (options.FirstOrDefault(run.Has) is { } extra)
        {
            throw new InputException(extra.Name, problem, "Leave out one of the two.");
        }
    }

    private int RunLog(Invocation run, Study loaded, SimulationOptions options)
    {
        if (options.Patients is { Count: > 1 } several)
        {
            throw new InputException("--log", "a log is of one patient, and --patients has several", $"Add --patient with {NamesOf(several)}.");
        }

        InputException.Unless(
            options.Plant != PlantKind.Bergman || options.Patients is null, "--patients", "they are for the UVA/Padova plant", "Choose that plant, or leave them out.");
        var therapy = new TherapyOptions
        {
            Days = run.GetIfGiven(days),
            Protocol = options.Protocol,
            Patient = options.Patients?[0] ?? (options.Plant == PlantKind.UvaPadova ? PadovaPatient.AverageAdult : null),
            Sensor = options.Sensor,
            Seed = options.Seed,
        };
        var path = run.Get(log)!;
        var result = SimulatedLog.Run(loaded, therapy, run.Cancellation);
        if (result.FailedAt is null)
        {
            AtomicFile.Write(path, result.ToCsv());
        }

        SimulationScreen.Print(run, result, path);
        run.WriteJson(result.ToJson());
        return result.FailedAt is null ? ExitCode.Passed : ExitCode.Broken;
    }

    private int RunPaper(Invocation run, Study loaded, SimulationOptions options)
    {
        var evaluation = PadovaEvaluation.Run(loaded, options, run.Cancellation);
        SimulationScreen.Print(run, evaluation);
        SimulationScreen.PrintEnd(run, evaluation.ThreeMeals, run.Input(study), "To see a day's curves, run it with --plant uva-padova --plot FILE in place of --paper.");
        run.WriteJson(evaluation.ToJson());
        return evaluation.Fasting.All.Failures + evaluation.ThreeMeals.All.Failures > 0 ? ExitCode.Broken : ExitCode.Passed;
    }

    private int RunProtocol(Invocation run, Study loaded, SimulationOptions options)
    {
        var result = Simulation.Run(loaded, options, run.Cancellation);
        if (run.Get(csv) is { } csvPath)
        {
            AtomicFile.WriteText(csvPath, writer => result.WriteCsv(writer, run.Cancellation));
        }

        if (run.Get(plot) is { } plotPath)
        {
            AtomicFile.Write(plotPath, result.ToSvg());
        }

        SimulationScreen.Print(run, result, isDefaultProtocol: options.Protocol is null);
        run.PrintWritten(run.Get(csv), run.Get(plot));
        SimulationScreen.PrintEnd(run, result, run.Input(study), run.Has(plot) ? null : NextSteps.Plot);
        run.WriteJson(result.ToJson());
        return result.All.Failures > 0 ? ExitCode.Broken : ExitCode.Passed;
    }

    private void CheckOptions(Invocation run)
    {
        InputException.Unless(!run.Has(patient) || run.Has(patients), patient.Name, "it picks a row of --patients, which is not given", "Add --patients CSV.");
        InputException.Unless(!run.Has(days) || run.Has(log), days.Name, "it goes only with --log", "Add --log FILE, or give the closed loop a --protocol.");
        if (run.Has(protocol))
        {
            Refuse(run, "it does not go with --protocol, which has a duration of its own", days);
        }

        if (run.Has(paper))
        {
            Option[] otherPlant = run.Get(plant) == PlantKind.Bergman ? [plant] : [];
            Refuse(run, "it does not go with --paper, which runs two protocols of its own on UVA/Padova", [protocol, csv, plot, log, .. otherPlant]);
        }

        string?[] inputs = [run.Input(study), run.Input(protocol), run.Input(patients)];
        if (run.Has(log))
        {
            Refuse(run, "it does not go with --log, which runs no closed loop", controller, csv, plot);
            OutputFiles.KeepApart(inputs, (log.Name, run.Get(log)));
        }

        OutputFiles.Check(inputs, run.Get(plot), run.Get(csv));
    }
}

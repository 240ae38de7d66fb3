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
            + "fitted on the study's own plant to the study's meals.");

    private readonly Option<ControllerKind> controller = SharedOptions.Choice<ControllerKind>(
        "--controller", "The controller. Default: gstc, or greedy if the study has no gains.", kind => kind.Name());

    private readonly ProgramOptions exec = new();
    private readonly Option<PlantKind> plant = SharedOptions.Choice<PlantKind>(
        "--plant", "The model of the body. Default: the study's, or uva-padova with --patients.", kind => kind.Id());

    private readonly PatientOptions patients = new();
    private readonly Option<SensorKind> sensor = SharedOptions.Choice<SensorKind>(
        "--sensor", "No error, uniform within the study's sensor_error, or simglucose's noise. Default: perfect, or cgm with --paper or --log.", kind => kind.Id());

    private readonly Option<ulong> seed = SharedOptions.Seed();
    private readonly Option<string?> csv = SharedOptions.Path("--csv", "Write a row for each patient and minute (mg/dL, mU/min).");
    private readonly Option<string?> plot = SharedOptions.Path(
        "--plot",
        "Draw glucose, insulin and any funnels, shadow and cuts, or a grid of several patients' extremes (SVG).");
    private readonly Option<bool> paper = new("--paper")
    {
        Description = "Run the paper's fasting and three-meal days on UVA/Padova, and print its third table beside ours.",
        Arity = ArgumentArity.Zero,
    };

    private readonly Option<string?> log = SharedOptions.Path("--log", "Simulate ordinary pump therapy in place of the closed loop, and write its log as CSV.");
    private readonly Option<int> days = SharedOptions.Count("--days", "The days of a --log", TherapyOptions.MaxDays, TherapyOptions.UsualDays);

    public SimulateCommand()
        : base("simulate", "Run one protocol in closed loop, or write a pump log. Exits with 1 if a patient's glucose reaches zero.") =>
        Accept(
            study, protocol, controller, exec.Command, exec.Timeout, plant, patients.Table, patients.Name,
            sensor, seed, csv, plot, paper, log, days);

    public override int Run(Invocation run)
    {
        CheckOptions(run);
        using var program = exec.Open(run, controller, log);
        var loaded = run.Has(log) ? Study.LoadForTuning(run.Input(study)).Study : Study.Load(run.Input(study));
        Controllers.CheckNamed(loaded, run.GetIfGiven(controller));
        var options = new SimulationOptions
        {
            Protocol = run.Input(protocol) is { } protocolPath ? Protocol.Load(protocolPath) : null,
            Controller = run.Get(controller),
            Program = program,
            Plant = run.GetIfGiven(plant),
            Patients = patients.Load(run),
            Sensor = (run.Has(paper) || run.Has(log)) && !run.Has(sensor) ? SensorKind.Cgm : run.Get(sensor),
            Seed = run.Get(seed),
        };
        return run.Has(log) ? RunLog(run, loaded, options) : run.Has(paper) ? RunPaper(run, loaded, options) : RunProtocol(run, loaded, options);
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
        var chosen = PatientOptions.Only(options.Patients, log.Name, "a log");
        Simulation.CheckPlant(loaded, options.Plant);
        InputException.Unless(
            options.Plant != PlantKind.Bergman || options.Patients is null, "--patients", "they are for the UVA/Padova plant", "Choose that plant, or leave them out.");
        var therapy = new TherapyOptions
        {
            Days = run.GetIfGiven(days),
            Protocol = options.Protocol,
            Patient = chosen ?? (options.Plant == PlantKind.UvaPadova ? PadovaPatient.Of(loaded) : null),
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
        PrintEnd(
            run,
            evaluation.ThreeMeals,
            "To see a day's curves, run it with --plant uva-padova --plot FILE in place of --paper.");
        run.WriteJson(evaluation.ToJson());
        return evaluation.Fasting.All.Failures + evaluation.ThreeMeals.All.Failures > 0 ? ExitCode.Broken : ExitCode.Passed;
    }

    private int RunProtocol(Invocation run, Study loaded, SimulationOptions options)
    {
        SimulationResult result;
        using (var progress = run.Progress())
        {
            result = Simulation.Run(loaded, options with { Progress = progress }, run.Cancellation);
        }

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
        PrintEnd(run, result, run.Has(plot) ? null : NextSteps.Plot);
        run.WriteJson(result.ToJson());
        return result.All.Failures > 0 ? ExitCode.Broken : ExitCode.Passed;
    }

    /// <summary>That no proof covers the plant belongs with the figures, wherever they are sent.</summary>
    private void PrintEnd(Invocation run, SimulationResult result, string? plotAdvice)
    {
        var reason = result.NoProof ?? "A simulation proves nothing.";
        var path = run.Input(study);
        var next = exec.Next(run, reason, result.Study, path) ?? patients.Certify(run, reason, result.Study, path);
        run.PrintNext(plotAdvice, next);
        run.Warn(result.Warnings.Where(warning => run.Json || warning != result.NoProof));
    }

    private void CheckOptions(Invocation run)
    {
        patients.Check(run);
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

        string?[] inputs = [run.Input(study), run.Input(protocol), run.Input(patients.Table)];
        if (run.Has(log))
        {
            Refuse(run, "it does not go with --log, which runs no closed loop", controller, csv, plot);
            OutputFiles.KeepApart(inputs, (log.Name, run.Get(log)));
        }

        OutputFiles.Check(inputs, run.Get(plot), run.Get(csv));
    }
}

using System.CommandLine;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Cli;

/// <summary><c>gstc simulate</c>.</summary>
internal sealed class SimulateCommand : GstcCommand
{
    private readonly Argument<string> study = SharedOptions.Study();
    private readonly Option<string?> protocol = SharedOptions.Path(
        "--protocol", "Meals and duration (TOML). Default: one day with 40, 60 and 40 g, fitted on the Bergman plant to the study's meals.");

    private readonly Option<ControllerKind> controller = Choice<ControllerKind>("--controller", "The controller. Default: gstc.", kind => kind.Name());
    private readonly Option<PlantKind> plant = Choice<PlantKind>("--plant", "The model of the body. Default: bergman, or uva-padova with --patients.", kind => kind.Id());
    private readonly Option<string?> patients = SharedOptions.Path("--patients", "UVA/Padova patients, as in simglucose's vpatient_params.csv. Default: one average adult.", "CSV");
    private readonly Option<SensorKind> sensor = Choice<SensorKind>(
        "--sensor", "No error, uniform within the study's sensor_error, or simglucose's noise. Default: perfect, or cgm with --paper.", kind => kind.Id());

    private readonly Option<ulong> seed = SharedOptions.Seed();
    private readonly Option<string?> csv = SharedOptions.Path("--csv", "Write a row for each patient and minute (mg/dL, mU/min).");
    private readonly Option<string?> plot = SharedOptions.Path("--plot", "Write the plots as SVG.");
    private readonly Option<bool> paper = new("--paper")
    {
        Description = "Run the paper's fasting and three-meal days on UVA/Padova, and print its third table beside ours.",
        Arity = ArgumentArity.Zero,
    };

    public SimulateCommand()
        : base("simulate", "Run one protocol in closed loop. Exits with 1 if a patient's glucose reaches zero.") =>
        Accept(study, protocol, controller, plant, patients, sensor, seed, csv, plot, paper);

    public override int Run(Invocation run)
    {
        CheckOptions(run);
        var loaded = Study.Load(run.Input(study));
        var options = new SimulationOptions
        {
            Protocol = run.Input(protocol) is { } protocolPath ? Protocol.Load(protocolPath) : null,
            Controller = run.Get(controller),
            Plant = run.Has(plant) ? run.Get(plant) : null,
            Patients = run.Input(patients) is { } patientsPath ? PadovaPatient.Load(patientsPath) : null,
            Sensor = run.Has(paper) && !run.Has(sensor) ? SensorKind.Cgm : run.Get(sensor),
            Seed = run.Get(seed),
        };
        return run.Has(paper) ? RunPaper(run, loaded, options) : RunProtocol(run, loaded, options);
    }

    private static Option<T> Choice<T>(string name, string description, Func<T, string> id)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>().ToDictionary(id, StringComparer.OrdinalIgnoreCase);
        return SharedOptions.Parsed(
            name, string.Join('|', values.Keys), description, default(T), Spelling.OneOf(values.Keys), text => (values.TryGetValue(text, out var value), value), [.. values.Keys]);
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
        if (run.Has(paper) && (new[] { protocol, csv, plot }.FirstOrDefault(run.Has) ?? (run.Has(plant) && run.Get(plant) == PlantKind.Bergman ? plant : (Option?)null)) is { } extra)
        {
            throw new InputException(extra.Name, "it does not go with --paper, which runs two protocols of its own on UVA/Padova", "Leave out one of the two.");
        }

        OutputFiles.Check([run.Input(study), run.Input(protocol), run.Input(patients)], run.Get(plot), run.Get(csv));
    }
}

using System.CommandLine;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Cli;

/// <summary><c>gstc trial</c>.</summary>
internal sealed class TrialCommand : GstcCommand
{
    private const string Unsure = "A trial says nothing certain about the patients it did not draw.";

    private readonly Argument<string> studyFile = SharedOptions.Study();
    private readonly Option<int> size = SharedOptions.Count("--size", "Patients in each scenario", TrialOptions.MaxSize, 100);
    private readonly Option<TrialScenario[]> scenarios = SharedOptions.Parsed<TrialScenario[]>(
        "--scenario", "NAME", "population (the study's; default), or the paper's parameters (1), meals (2), combined (3), or all three.",
        [TrialScenario.Population], "population, parameters, meals, combined, 1, 2, 3 or all", text => Named(text) is var named ? (named.Length > 0, named) : default,
        [.. Enum.GetValues<TrialScenario>().Select(scenario => scenario.Name()), "all"]);

    private readonly Option<string?> controller = SharedOptions.Controller("The controller");
    private readonly ProgramOptions exec = new();
    private readonly Option<string?> protocolFile = SharedOptions.Path(
        "--protocol", "The meals (TOML). Default: a day of meals inside the study's bound, or in the paper's scenarios its three days.");

    private readonly PatientOptions patients = new();
    private readonly Option<string?> tuningFile = SharedOptions.Tuning();
    private readonly Option<string?> plotFile = SharedOptions.Path("--plot", "Draw the percentile bands and the control-variability grid (SVG).");
    private readonly Option<ulong> seed = SharedOptions.Seed();

    public TrialCommand()
        : base("trial", "Run a Monte Carlo trial on the study's population or in the paper's scenarios. A trial never certifies.") =>
        Accept(
            studyFile, size, scenarios, controller, exec.Command, exec.Timeout, protocolFile,
            patients.Table, patients.Name, tuningFile, plotFile, seed);

    public override int Run(Invocation run)
    {
        var (chosen, plot) = (run.Get(scenarios), run.Get(plotFile));
        patients.Check(run);
        using var program = exec.Open(run, controller, tuningFile);
        OutputFiles.Check(
            [run.Input(studyFile), run.Input(protocolFile), run.Input(tuningFile), run.Input(patients.Table)], plot);
        var study = Study.Load(run.Input(studyFile));
        var options = new TrialOptions
        {
            Size = run.Get(size),
            Seed = run.Get(seed),
            Controller = SharedOptions.ControllerNamed(run.Get(controller)),
            Program = program,
            Protocol = run.Input(protocolFile) is { } protocol ? Protocol.Load(protocol) : null,
            Tuning = run.Input(tuningFile) is { } tuning ? BaselineTuning.Load(tuning) : null,
            Patients = patients.Load(run),
        };
        Controllers.CheckNamed(study, run.Has(controller) ? options.Controller : null);
        TrialResult[] results;
        using (var progress = run.Progress())
        {
            results = [.. chosen.Select((scenario, k) =>
                Trial.Run(study, options with { Scenario = scenario, Progress = new Share(progress, k, chosen.Length) }, run.Cancellation))];
        }

        if (plot is not null)
        {
            AtomicFile.Write(plot, TrialResult.ToSvg(results));
        }

        foreach (var result in results)
        {
            run.Warn(result.Warnings, about: results.Length > 1 ? result.Scenario.Name() : null);
        }

        TrialScreen.Print(run, results);
        run.PrintWritten(plot);
        run.PrintNext(
            plot is null ? NextSteps.Plot : null,
            exec.Next(run, Unsure, study, run.Input(studyFile))
                ?? patients.Certify(run, Unsure, study, run.Input(studyFile)));
        run.WriteJson(json =>
        {
            if (results is [var only])
            {
                only.WriteFields(json);
            }
            else
            {
                json.WriteNumber("format", 1);
                json.WriteObjects("trials", results, result => result.WriteFields(json));
            }
        });
        return ExitCode.Passed;
    }

    private static TrialScenario[] Named(string text) => text.Trim().ToLowerInvariant() switch
    {
        "all" => [TrialScenario.Parameters, TrialScenario.Meals, TrialScenario.Combined],
        ['1' or '2' or '3'] number => [(TrialScenario)(number[0] - '0')],
        var name => [.. Enum.GetValues<TrialScenario>().Where(scenario => scenario.Name() == name)],
    };

    /// <summary>The progress of one of several trials as a part of the whole.</summary>
    private sealed class Share(IProgress<double> whole, int index, int count) : IProgress<double>
    {
        public void Report(double value) => whole.Report((index + value) / count);
    }
}

using System.CommandLine;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Cli;

/// <summary><c>gstc compare</c>.</summary>
internal sealed class CompareCommand : GstcCommand
{
    private readonly Argument<string> studyFile = SharedOptions.Study();
    private readonly Option<string?> protocolFile = SharedOptions.Path("--protocol", "The meals (TOML). Default: the paper's three days.");
    private readonly PatientOptions patients = new();
    private readonly Option<string?> tuningFile = SharedOptions.Tuning();
    private readonly Option<string?> retuneFile = SharedOptions.Path("--retune", "First tune the baselines on this study's nominal patient, and write their settings here.");
    private readonly Option<string?> plotFile = SharedOptions.Path("--plot", "Draw glucose and insulin under every controller (SVG).");
    private readonly Option<ulong> seed = SharedOptions.Seed();

    public CompareCommand()
        : base(
            "compare", "Run GSTC and the baselines side by side, on the nominal patient and a more sensitive one.") =>
        Accept(studyFile, protocolFile, patients.Table, patients.Name, tuningFile, retuneFile, plotFile, seed);

    public override int Run(Invocation run)
    {
        var (given, retuned, plot) = (run.Input(tuningFile), run.Get(retuneFile), run.Get(plotFile));
        InputException.Unless(given is null || retuned is null, "--retune", "it cannot stand beside --tuning", "Give one of the two.");
        patients.Check(run);
        OutputFiles.Check(
            [run.Input(studyFile), run.Input(protocolFile), run.Input(patients.Table), given],
            plot,
            retuned,
            "--retune");
        var study = Study.Load(run.Input(studyFile));
        var patient = PatientOptions.Only(patients.Load(run), patients.Table.Name, "a comparison");
        study = patient?.In(study) ?? study;
        var protocol = run.Input(protocolFile) is { } path ? Protocol.Load(path) : null;
        var tuning = given is null ? null : BaselineTuning.Load(given);
        if (retuned is not null)
        {
            using var progress = run.Progress();
            tuning = BaselineTuning.Fit(study, new() { Protocol = protocol, Progress = progress }, run.Cancellation);
            AtomicFile.Write(retuned, tuning.ToToml());
        }

        var options =
            new ComparisonOptions { Protocol = protocol, Patient = patient, Seed = run.Get(seed), Tuning = tuning };
        var result = ControllerComparison.Run(study, options, run.Cancellation);
        if (plot is not null)
        {
            AtomicFile.Write(plot, result.ToSvg());
        }

        run.Warn(result.Warnings.Where(warning => run.Json || warning != ComparisonResult.BeyondGuard));
        ComparisonScreen.Print(run, result);
        run.PrintWritten(retuned, plot);
        run.PrintNext(
            plot is null ? NextSteps.Plot : null,
            tuning is null ? "The baselines are set for the paper's patient. For a fair match on another, add --retune FILE." : null,
            patients.Certify(run, "Two patients prove nothing about others.", study, run.Input(studyFile)));
        run.WriteJson(result.ToJson());
        return ExitCode.Passed;
    }
}

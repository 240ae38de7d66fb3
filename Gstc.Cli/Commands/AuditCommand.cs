using System.CommandLine;
using Gstc.Evidence;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Cli;

/// <summary><c>gstc audit</c>.</summary>
internal sealed class AuditCommand : GstcCommand
{
    private const int MostListed = 12;

    private readonly Argument<string> studyFile = SharedOptions.Study(), logFile = LogArguments.Log();
    private readonly Option<double> allow = LogArguments.Allow();
    private readonly Option<string?> plot = SharedOptions.Path("--plot", "Draw the readings over the shadow, as SVG.");
    private readonly LogArguments logs = new();

    public AuditCommand()
        : base("audit", "Hold a study against a person's log. Exits 1 if glucose fell faster than it allows.")
    {
        Add(studyFile);
        Accept(logFile, [allow, plot, .. logs.Options]);
    }

    public override int Run(Invocation run)
    {
        var (file, logPath, picture) = (run.Input(studyFile), run.Input(logFile), run.Get(plot));
        OutputFiles.Check([file, logPath], picture);

        // An audit asks nothing of the controller, so a fitted study that has no gains yet will do.
        var (study, log) = (Study.LoadForTuning(file).Study, logs.Load(run, logPath));
        run.Warn(log.Warnings);
        var audit = LogAudit.Of(study, log, run.Get(allow), run.Cancellation);
        run.Warn(AuditText.Warnings(audit));
        var forAll = audit.UptakeFor(0, run.Cancellation)?.ToDouble();
        if (picture is not null)
        {
            AtomicFile.Write(picture, audit.ToSvg());
        }

        Print(run, audit, log, forAll);
        run.PrintWritten(picture);
        run.PrintNext(Next(audit, file, logPath), picture is null ? NextSteps.Plot : null);
        run.WriteJson(json =>
        {
            json.WriteNumber("format", 1);
            AuditJson.WriteFields(json, audit, log);
            json.WriteNumberOrNull("uptake_for_all", forAll);
            json.WriteStrings("notes", [AuditText.Limit, AuditText.Strength(study), AuditText.NoDoses]);
            json.WriteStrings("warnings", [.. log.Warnings, .. AuditText.Warnings(audit)]);
        });
        return audit.Passes ? ExitCode.Passed : ExitCode.Broken;
    }

    private static void Print(Invocation run, LogAudit audit, PumpLog log, double? forAll)
    {
        var (study, listed) = (audit.Study, AuditText.Worst(audit, MostListed));
        var all = listed.Length > 0 && forAll is { } uptake
            ? $" To cover every reading takes {AuditText.Uptake(uptake, study)}."
            : "";
        run.Print(
            new(audit.Passes ? "NOT CONTRADICTED  " : "CONTRADICTED  ", study.Name),
            audit.Passes ? Tone.Bold : Tone.Bad);
        run.Print(["", $"  {AuditText.Finding(audit)} {AuditText.Remedy(audit)}{all}"]);
        if (listed.Length > 0)
        {
            run.Print(["", $"  {AuditText.Episodes(audit)}", ""]);
            run.PrintFigures(
                [
                    ["From", "Readings", "Fall beyond the study", "Lowest", ""],
                    .. listed.Select(each => (string[])[
                        log.TimeOf(each.Start), .. AuditText.Figures(each, study.GlucoseUnit)]),
                ],
                indent: "  ");
            run.Print(audit.Episodes.Count > listed.Length
                ? [$"  These are the worst {listed.Length}: lows, and then the largest falls. --json lists all."]
                : []);
        }

        run.Print(Summary.Section(
            "What this cannot show", [AuditText.Limit, AuditText.Strength(study), AuditText.NoDoses]));
    }

    private static string Next(LogAudit audit, string file, string log) => audit.Passes
        ? $"To keep this with the study's evidence: gstc certify {Shell.Quote(file)} --audit {Shell.Quote(log)} "
            + "--out evidence"
        : "No certificate for this study covers this person. Look at the episodes for exercise, missing insulin or a "
            + "faulty sensor, and then widen the study and certify it again.";
}

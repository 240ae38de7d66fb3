using System.CommandLine;
using Gstc.Evidence;
using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Cli;

/// <summary><c>gstc margins</c>.</summary>
internal sealed class MarginsCommand : GstcCommand
{
    private readonly Argument<string> studyFile = SharedOptions.Study();
    private readonly Option<SearchEffort> effort = SharedOptions.Effort("How much work each proof may take");
    private readonly Option<TimeSpan> timeout = SharedOptions.Timeout(600);

    public MarginsCommand()
        : base("margins", "Keep the gains or the guard, and find how far meals, sensor error and spread can grow.") =>
        Accept(studyFile, effort, timeout);

    public override int Run(Invocation run)
    {
        var path = run.Input(studyFile);
        var study = Study.Load(path);
        MarginReport report;
        using (var progress = run.Progress())
        {
            report = Margins.Measure(study, new() { Effort = run.Get(effort), Timeout = run.Get(timeout), Progress = progress }, run.Cancellation);
        }

        run.Print($"MARGINS  {study.Name}".TrimEnd(), Tone.Bold);
        run.Print();
        run.Print($"How far each assumption can grow {(study.Device.Guard ? "behind a guard" : "with these gains")}:");
        run.Print();
        run.PrintFigures(report.Rows, indent: "  ");
        run.Print();
        if (report.DayRows.Any())
        {
            run.Print($"Simulated time in {Wording.CountedRange(study.GlucoseUnit)}, now and as certified:");
            run.Print();
            run.PrintFigures(report.DayRows.Prepend(["", "behind the guard", "basal insulin alone"]), indent: "  ");
            run.Print();
        }

        var violations = report.Margins
            .Where(margin => margin.Counterexample is not null)
            .Select(margin => Violation(margin, study.GlucoseUnit));
        string[] funnels = study.Required.Contains(Claim.Funnels) ? [$"The study requires its funnels: {TestReport.Meaning(study, Claim.Funnels)}."] : [];
        run.Print(Paragraph.Bullets(violations.Concat(funnels).Concat(report.Notes)));
        run.PrintNext(Next(report, path));
        run.Warn(report.Warnings);
        run.WriteJson(report.ToJson());
        return report.Cutoff == Cutoff.None ? ExitCode.Passed : ExitCode.Unknown;
    }

    private static string Violation(Margin margin, GlucoseUnit unit)
    {
        var article = margin.Assumption == Assumption.Uptake ? "an" : "a";
        var value = Ladder.Text(margin.Refuted!.Value, margin.Unit, unit);
        return $"With {article} {margin.Assumption.Label()} of {value}: {margin.Counterexample!.Summary}";
    }

    private static IEnumerable<string> Next(MarginReport report, string study)
    {
        var isCertified = report.Margins.Any(margin => margin.Certified >= margin.Current);
        var isDecided = isCertified || report.FailsAsItStands;
        if (!isDecided)
        {
            yield return (report.TimedOut ? "Not reached in time" : "Not reached for lack of memory")
                + ": whether the study holds as it stands.";
        }

        if (report.Cutoff != Cutoff.None)
        {
            yield return report.TimedOut
                ? "Allow more time with --timeout, or take less with --effort quick."
                : "Give gstc more memory, or take less with --effort quick.";
        }

        if (report.Margins.Any(margin => margin.Certified is not null))
        {
            yield return $"To rely on a certified value, put that one value in the study, then run: gstc certify {Shell.Quote(study)} --out DIR";
        }

        if (report.Study.Device.Guard && report.FailsAsItStands)
        {
            yield return $"It was not certified as it stands. For its verdict: gstc certify {Shell.Quote(study)}";
        }

        if (isDecided && !report.Study.Device.Guard)
        {
            var why = isCertified ? "Other gains may leave more room." : "The study as it stands was not certified.";
            yield return $"{why} {NextSteps.Tune(study)}";
        }
    }
}

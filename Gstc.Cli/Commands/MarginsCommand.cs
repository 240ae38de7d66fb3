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
        : base("margins", "Keep the gains, and find how far meals, sensor error and population spread can grow.")
    {
        Add(studyFile);
        Add(effort);
        Add(timeout);
    }

    public override int Run(Invocation run)
    {
        var study = Study.Load(run.Get(studyFile));
        MarginReport report;
        using (var progress = run.Progress())
        {
            report = Margins.Measure(study, new() { Effort = run.Get(effort), Timeout = run.Get(timeout), Progress = progress }, run.Cancellation);
        }

        run.Print($"MARGINS  {study.Name}".TrimEnd());
        run.Print();
        run.PrintTable(report.Rows, numbersFrom: 1, indent: "  ");
        run.Print();
        var violations = report.Margins
            .Where(margin => margin.Counterexample is not null)
            .Select(margin => $"With a {margin.Assumption.Label()} of {Ladder.Text(margin.Refuted!.Value, margin.Unit, study.GlucoseUnit)}: {margin.Counterexample!.Summary}");
        violations.Concat(report.Notes).SelectMany(note => Summary.Wrap("  - ", note)).ToList().ForEach(line => run.Print(line));
        run.Print();
        run.Print(Summary.NotForTherapy);
        report.Warnings.ToList().ForEach(run.Warn);
        run.WriteJson(report.ToJson());
        return report.TimedOut ? ExitCode.Unknown : ExitCode.Passed;
    }
}

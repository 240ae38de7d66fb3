using System.Text.RegularExpressions;
using Gstc.Evidence.Report;
using Gstc.Properties;

namespace Gstc.Evidence.Tests.Report;

/// <summary>A report is written after the time-out, so it leaves out what would take long, and says so.</summary>
public sealed class ReportWorkTests
{
    private static readonly Study Hurried = EditedExample.Load(
        "subject-1", ("sample_time = 5", "sample_time = 0.01"), ("[70, 270]", "[70, inf]"));

    [Fact]
    public void ALoopThatSamplesAllTheTimeGetsASmallTrialAndNoPlotOfAFortnight()
    {
        var fortnight = new Witness(new(Hurried.Population.Nominal, 14 * 1440), 0, 120);
        var findings = Results.Unproved(Hurried).Findings with { Lowest = fortnight, Highest = fortnight };
        var report = Reports.Render(new Certification(findings, new()));

        Assert.InRange(int.Parse(Regex.Match(report.Text("record"), @"--size (\d+)").Groups[1].Value), 1, 10);
        Assert.Contains("they are not drawn", report.Text("runs"));
        Assert.Contains("Time in range was not simulated", report.Text("summary"));
    }

    [Fact]
    public void ACohortThatTimedOutIsNotSearchedAgain()
    {
        var done = Reports.Cohort;
        var page = Reports.PageOf(new CohortCertification(done.Cohort, done.Groups, [null, null], Cutoff.Time));

        Assert.Contains("Lowest run", Reports.Html(Reports.OfCohort));
        Assert.DoesNotContain("Lowest run", page);
        Assert.Contains("no time to search for the worst runs", page);
        Assert.Contains("The invariant over the two estimates", page);
    }

    [Fact]
    public void DrawingARunCanBeCancelled()
    {
        var found = Reports.Of(Reports.Refuted).Result.Counterexample;

        Assert.Throws<OperationCanceledException>(() => RunPlots.Of(found, new(canceled: true)));
    }
}

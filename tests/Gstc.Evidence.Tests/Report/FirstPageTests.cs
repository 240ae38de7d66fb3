using System.Text.RegularExpressions;
using Gstc.Evidence.Report;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Evidence.Tests.Report;

/// <summary>What a reader must learn besides the verdict: the low, time in range, the funnels and the fit.</summary>
public sealed class FirstPageTests
{
    private static Rendered Fitted => Reports.Of(Reports.Fitted);

    [Fact]
    public void WithNoTopTheLowLeadsOnThePageAndTheScreen()
    {
        var result = Fitted.Result;
        var low = Invariant($"{Math.Floor(10 * result.ProvedGlucose.Value.Low) / 10:F1}");
        var high = Invariant($"{Math.Ceiling(10 * result.ProvedGlucose.Value.High) / 10:F1}");

        Assert.Contains($"certified | Proved to stay at or above {low} mg/dL", Fitted.Text("claims"));
        Assert.DoesNotContain(high, Fitted.Text("summary"));
        Assert.Contains($"Glucose  proved at least {low} mg/dL; witnessed down to ", result.ToString());
        Assert.Contains($"Highs    proved at most {high} mg/dL; witnessed up to ", result.ToString());
    }

    [Fact]
    public void WithNoTopTimeInRangeStandsBesideBasalInsulinAsTuningGivesIt()
    {
        var tuning = new ControlComparison(Fitted.Result.Study, new(), default);
        var summary = Fitted.Text("summary");

        Assert.Contains("Time in 70 to 180 mg/dL", summary);
        Assert.NotEqual(tuning.Tuned.Mean, tuning.Basal.Mean, 1.0);
        Assert.Contains($"This controller | {Cells(tuning.Tuned)}", summary);
        Assert.Contains($"Basal insulin alone | {Cells(tuning.Basal)}", summary);
        Assert.DoesNotContain("Time in range", Reports.Of(Reports.Certified).Text("summary"));

        static string Cells(DayFigures days) =>
            Invariant($"{days.TimeInRange:F1}% | {days.TimeBelow:F1}% | {days.Mean:F1}");
    }

    [Fact]
    public void WithNoTopTheRangesAndAFitAreDrawnAgainstTheTarget()
    {
        var result = Fitted.Result;
        var bars = RangeBars.Of(result.Study, new(75, 620), null, BundleScope.Population);
        var green = bars.Model.Annotations.OfType<OxyPlot.Annotations.RectangleAnnotation>().First();

        Assert.Equal((70, 180), (green.MinimumX, green.MaximumX));
        Assert.Equal(2, Regex.Count(Fitting.Logs.WeekFit.ToSvg(), "target 70 to 180"));
    }

    [Fact]
    public void AWarningThatTheTrialSharesStandsOnce()
    {
        var study = EditedExample.Load("kalman-filter", ("sample_time = 5", "sample_time = 30"));
        var report = Reports.Render(Results.Unproved(study));

        var warning = Assert.Single(Trial.Run(study, new() { Size = 1 }).Warnings);
        Assert.Equal(1, Regex.Count(report.Text("summary") + report.Text("trial"), Regex.Escape(warning)));
    }

    [Fact]
    public void FunnelsThatDoNotHoldAreOnTheFirstPageWithAPumpThatOnlySwitches()
    {
        var failing = Reports.Of(Reports.Certified).Result.Tests.FailingCases(Claim.Funnels);

        Assert.Contains("funnels do not hold", Fitted.Text("summary"));
        Assert.Contains("in all 10,000 random cases", Fitted.Text("funnels"));
        Assert.Matches(@"fully on or off for [89]\d% of", Fitted.Text("funnels"));
        Assert.Contains(Invariant($"in {failing:N0} of 10,000 random"), Reports.Of(Reports.Certified).Text("summary"));
        Assert.DoesNotContain("funnels do not hold", Reports.Of(Reports.Continuous).Html);
    }

    [Fact]
    public void ACohortIsToldOfItsFunnelsAndItsLowToo()
    {
        var page = Reports.Html(Reports.OfCohort);

        Assert.Contains("funnels do not hold", page);
        Assert.Contains("<td>at or above ", page);
    }

    [Theory]
    [InlineData(11.7, 30.1, 0, "Yes, on the days of this log")]
    [InlineData(16, 20, 0, "Yes, on the days of this log")]
    [InlineData(25, 40, 0, "Yes, on the days of this log")]
    [InlineData(11.7, 30.1, 3, "Only in part")]
    [InlineData(16.1, 20, 0, "No")]
    [InlineData(25.1, 40, 3, "No")]
    public void TheModelSuitsByTheRuleOfTheFit(double heldOut, double constant, int missed, string answer)
    {
        var record = Fitted.Result.Study.Evidence.Fit with
        {
            HeldOutError = heldOut,
            ConstantError = constant,
            MissedLows = missed,
        };

        Assert.Equal(answer, new FitSection(Fitted.Result, record).Answer);
        Assert.Equal("Not known", new FitSection(Fitted.Result, record with { Model = "other" }).Answer);
        Assert.Equal("Not known", new FitSection(Reports.Cohort, record).Answer);
    }

    [Fact]
    public void TheAnswerComesWithItsThresholds()
    {
        Assert.Contains("Does the model suit this person? Yes, on the days of this log.", Fitted.Text("summary"));
        Assert.Contains("erred by 11.7% and a constant by 30.1%. That passes", Fitted.Text("fit"));
        Assert.Contains("under 80% of the constant's, and of at most 25%", Fitted.Text("fit"));
    }
}

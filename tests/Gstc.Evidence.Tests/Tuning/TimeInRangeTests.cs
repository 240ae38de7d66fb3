using System.Text.Json;
using Gstc.Properties;
using Gstc.Trials;
using Gstc.Verify.Invariants;
using Gstc.Verify.Tuning;

namespace Gstc.Evidence.Tests;

public sealed class TimeInRangeTests
{
    private static readonly Study Subject = EditedExample.Load("subject-1");

    /// <summary>One lagged patient whose tables are small.</summary>
    private static readonly Study Small = Subject.With(
        new Population(0.004, 0.03, 2e-5, 0.014, 150, 11, 100) { InsulinLag = 20, GlucoseVolume = 250 },
        MealBound.Carbs(60) with { Bioavailability = 1 },
        gains: new(0.001, 2, Funnel.Constant(0.001), Funnel.Constant(5), new Bounds(120, 250))).WithoutUpperLimit();

    [Fact]
    public void Without_a_top_tuning_gives_far_more_time_in_range_than_timid_gains_that_certify()
    {
        var result = Tuner.Tune(Small, new() { Effort = SearchEffort.Quick });
        Assert.Equal((TuneGoal.TimeInRange, Verdict.Certified, false, false), (result.Goal, result.Verdict, result.KeptGains, result.Findings.FellBack));
        Assert.InRange(result.Certification.ProvedGlucose.Value.Low, 70, 80);

        var timid = new ControlComparison(Small, new(), default).Tuned;
        Assert.InRange(timid.TimeInRange, 0, 50);
        Assert.InRange(result.Control.Tuned.TimeInRange, 85, 100);
        Assert.InRange(result.Control.Basal.TimeInRange, 0, timid.TimeInRange);

        var json = JsonDocument.Parse(result.ToJson()).RootElement;
        Assert.Equal("time-in-range", json.GetProperty("goal").GetString());
        Assert.Equal(result.Control.Basal.TimeInRange, json.GetProperty("control").GetProperty("basal").GetProperty("time_in_range").GetDouble());
        Assert.Matches(FormattableString.Invariant($"time in 70 to 180 mg/dL +{result.Control.Tuned.TimeInRange:F1}% +{result.Control.Basal.TimeInRange:F1}%"), result.ToString());
    }

    [Fact]
    public void Gains_that_were_given_are_kept_only_if_they_certify_and_have_more_merit()
    {
        var tuned = Results.Of("nominal-70g");
        using var safe = new GivenGains(tuned.Study.With(gains: tuned.Study.Gains), new(), default);
        using var overdosed = new GivenGains(EditedExample.Load("too-aggressive"), new(), default);
        Assert.NotNull(safe.BetterThan(tuned, study => study == tuned.Study ? 0 : 1, default));
        Assert.Null(safe.BetterThan(tuned, study => study == tuned.Study ? 1 : 0, default));
        Assert.NotNull(safe.BetterThan(null, _ => 0, default));
        Assert.Null(overdosed.BetterThan(tuned, study => study == tuned.Study ? 0 : 1, default));
    }

    [Fact]
    public void Gains_that_were_tuned_for_the_margin_instead_say_so()
    {
        var certified = Results.Of("nominal-70g");
        var findings = new TuneFindings(certified.Study) { Goal = TuneGoal.TimeInRange, Certification = certified };
        var usual = TuneText.Caveats(new(findings)).ToList();
        Assert.Contains("funnels do not hold", Assert.Single(usual));
        var added = TuneText.Caveats(new(findings with { FellBack = true })).Except(usual);
        Assert.Contains("tuned for the margin", Assert.Single(added));
    }

    [Fact]
    public void The_goal_follows_the_range_and_a_continuous_study_has_no_time_in_range()
    {
        Assert.Equal(TuneGoal.Margin, new TuneOptions().GoalFor(Subject));
        Assert.Equal(TuneGoal.Margin, new TuneOptions { Goal = TuneGoal.Margin }.GoalFor(Small));
        Assert.Throws<InputException>(() => new TuneOptions { Goal = (TuneGoal)2 }.GoalFor(Small));
        Assert.Equal("device.sample_time", Assert.Throws<InputException>(() => Tuner.Tune(EditedExample.Load("funnels-40g"), new() { Goal = TuneGoal.TimeInRange })).Key);
    }

    [Fact]
    public void Time_in_range_comes_before_the_mean()
    {
        Assert.True(RangeClimb.Merit(new(91, 0, 170, 0)) > RangeClimb.Merit(new(90, 0, 100, 0)));
        Assert.True(RangeClimb.Merit(new(100, 0, 119, 0)) > RangeClimb.Merit(new(100, 0, 120, 0)));
    }

    [Fact]
    public void A_studys_own_days_keep_to_its_meals()
    {
        Assert.Equal([new(420, 42), new(720, 60), new Meal(1080, 51)], OrdinaryDays.ToReport(Subject, null, 1).Protocol.Meals.Take(3));
        var sparse = OrdinaryDays.ToReport(Subject.With(meals: Subject.Meals with { Spacing = 700 }), null, 1).Protocol.Meals;
        Assert.Equal([420, 1120, 1860, 2560, 3300, 4000], sparse.Select(meal => meal.At));
    }

    [Fact]
    public void The_figures_are_those_of_the_simulator_on_days_that_the_search_does_not_see()
    {
        var exact = Small.With(gains: Subject.Gains, device: Small.Device.With(sensorError: 0));
        var protocol = new Protocol(2880, [new(400, 55), new(1900, 30)]);
        foreach (var controller in new[] { ControllerKind.Gstc, ControllerKind.Basal })
        {
            var expected = Simulation.Run(exact, new() { Protocol = protocol, Controller = controller }).Runs[0].Metrics;
            var reported = OrdinaryDays.ToReport(exact, protocol, 1).Run(exact, controller, default);
            Assert.Equal(expected[Metric.TimeInRange], reported.TimeInRange, 0.1);
            Assert.Equal(expected[Metric.TimeLow] + expected[Metric.TimeVeryLow], reported.TimeBelow, 0.1);
            Assert.Equal(expected[Metric.Mean], reported.Mean, 0.01);
            Assert.Equal(expected[Metric.TotalInsulin] / 2, reported.InsulinPerDay, 0.01);
            Assert.NotEqual(reported.Mean, OrdinaryDays.ToSearch(exact, protocol, 1).Run(exact, controller, default).Mean, 0.01);
        }
    }

    [Fact]
    public void The_search_takes_a_week_of_a_long_protocol_from_its_first_meal()
    {
        var days = OrdinaryDays.ToSearch(Small, new(30 * 1440, [new((10 * 1440) + 400, 50), new(20 * 1440, 60)]), 1).Protocol;
        Assert.Equal((7 * 1440, new Meal(400, 50)), (days.Duration, Assert.Single(days.Meals)));
    }

    [Fact]
    public void Meals_that_the_certificate_does_not_cover_are_warned_of()
    {
        Assert.Contains("90 g against 60 g", new ControlComparison(Subject, new() { Protocol = new(600, [new(60, 90)]) }, default).Warning);
        Assert.Null(new ControlComparison(Subject, new() { Protocol = new(600, [new(60, 60)]) }, default).Warning);
    }

    [Fact]
    public void A_table_that_fails_softens_the_gains_by_as_much()
    {
        var space = new GainSpace(Small);
        var climb = new RangeClimb(Small, OrdinaryDays.ToSearch(Small, null, 1), ProofGap.Usual(Small), [.. space.CuttingStarts(1)], new(1), default);
        climb.Climb(2);
        var before = climb.Best;
        climb.Correct(Outlook.Of(Small, new(62, 400)), 5);
        Assert.True(climb.Best.Gains.Kappa1 < before.Gains.Kappa1 && climb.Best.Ramp.Low > before.Ramp.Low);
        Assert.InRange(Lowest(climb.Best) - Lowest(before), 3, 14);

        static double Lowest(Study study) => WorstCase.Search(study, new() { Effort = SearchEffort.Quick, Claims = [] }).Lowest.Glucose;
    }

    [Fact]
    public void Slow_plasma_insulin_is_proved_to_fall_when_the_pump_is_cut()
    {
        var slow = Small.With(
            new Population(0.0022, 0.024, 5.9e-6, 0.003, 132, 15, 464) { InsulinLag = 16, GlucoseVolume = 474 },
            gains: new(0.0103, 24.6, Funnel.Constant(0.00594), Funnel.Constant(4.07), new Bounds(18, 273)));
        Assert.InRange(Rehearsal.Floor(slow, default), 0, 45);
        Assert.InRange(SampledProof.Estimate(slow, 2).Value.Lo, 55, 100);
    }
}

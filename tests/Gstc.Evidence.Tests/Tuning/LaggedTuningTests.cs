using Gstc.Properties;
using Gstc.Verify.Tuning;

namespace Gstc.Evidence.Tests;

/// <summary>Margins and tuning with lags, meals that keep a distance, and a range with no top.</summary>
public sealed class LaggedTuningTests
{
    private static readonly Study Subject = EditedExample.Load("subject-1");

    private static readonly Study WithEveryKey = Subject.With(
        Subject.Population with { InsulinLag = new(45, 49), Uptake = 0.1 },
        Subject.Meals with { PeakTime = new(30, 50), Grazing = 2 },
        Subject.Device.With(pumpError: 1) with { RelativeSensorError = 0.1 }).WithoutUpperLimit();

    [Fact]
    public void A_ladder_or_an_eased_assumption_changes_its_own_keys_and_no_others()
    {
        string[] spread = ["s_g", "p2", "p3", "g_b", "i_b", "insulin_lag"];
        Assert.Equal(["max_carbs"], Changed(Ladder.OfMeals(WithEveryKey)[3]));
        Assert.Equal(["sensor_error"], Changed(Ladder.OfSensorError(WithEveryKey)[3]));
        Assert.Equal(spread, Changed(Ladder.OfSpread(WithEveryKey)[3]));
        Assert.Equal(
            [spread, ["sensor_error", "sensor_error_relative"], ["pump_error"], ["sample_time"], ["insulin_lag"], ["uptake"], ["pump_max"]],
            Relaxation.Variants(WithEveryKey).Select(variant => Changed(variant.Study)));

        static string[] Changed(Study other) => [.. WithEveryKey.ToToml().Split('\n').Except(other.ToToml().Split('\n')).Select(line => line.Split(' ')[0])];
    }

    [Fact]
    public void A_ladder_of_rates_counts_grazing_once()
    {
        var study = Subject.With(meals: MealBound.Rate(2) with { Grazing = 6 });
        var ladder = Ladder.OfMeals(study);
        Assert.Equal((2, study.Meals), (ladder.Value(ladder.Own), ladder[ladder.Own].Meals));
        Assert.Equal(2, new MealChartPoint(0, study, null).Certified);
    }

    [Fact]
    public void No_controller_can_only_if_meals_that_keep_their_distance_beat_the_pump()
    {
        var patient = Subject.Population.WithIntervals([.. Subject.Population.Intervals.Select(bounds => (Bounds)bounds.Nominal)]);
        var weak = Subject.With(patient, device: Subject.Device.With(pumpMax: 25));
        Assert.NotNull(PumpCeiling.Breach(weak.With(meals: weak.Meals with { Spacing = null, Grazing = 8 }), default));
        Assert.Null(PumpCeiling.Breach(weak.With(meals: weak.Meals with { Grazing = 8 }), default));

        var feasting = weak.With(meals: weak.Meals.WithSize(160) with { PeakTime = new(30, 50), Grazing = 5 });
        var breach = PumpCeiling.Breach(feasting, default);
        Assert.All(breach.Scenario.Meals.Index(), meal => Assert.Equal((240.0 * meal.Index, 160.0), (meal.Item.At, meal.Item.Carbs)));
        Assert.True(Simulator.Run(feasting, breach.Scenario).Glucose.Max >= breach.Value);
        Assert.Null(PumpCeiling.Breach(feasting.WithoutUpperLimit(), default));
    }

    [Fact]
    public void Without_a_top_a_low_proved_top_beats_giving_no_insulin_but_never_a_margin_at_the_bottom()
    {
        Assert.Equal(6, Outlook.Of(WithEveryKey, new(76, 900)).Least);
        Assert.True(Score(76, 260) > Score(110, 340));
        Assert.True(Score(76, 260) > Score(71, 240));
        Assert.True(Score(71, 600) > Score(60, 200));

        static double Score(double low, double high) => Outlook.Of(WithEveryKey, new(low, high)).Score;
    }

    [Fact]
    public void Without_a_top_the_search_finds_gains_that_hold_a_lagged_patient_as_well_as_the_examples()
    {
        var study = Subject.WithoutUpperLimit();
        var search = new GainSearch(1, 1, null, default);
        var found = search.Explore(study, ownGains: false, 3);
        Assert.InRange(found.Low, 4, 12);
        Assert.True(found.High > Rehearsal.Of(study, default).High - 10);
        Assert.True(search.Best(study).Ramp.High < 500);
    }

    [Fact]
    public void A_rehearsal_tells_an_overdose()
    {
        Assert.InRange(Rehearsal.Of(Subject, default).Least, 0, 12);
        Assert.True(Rehearsal.Of(EditedExample.Load("subject-1-overdosed"), default).Low < -10);

        // These keep 100 mg/dL in the runs, and are proved to keep only 58.
        var eager = new Gains(0.00735, 196, Funnel.Constant(0.00356), Funnel.Constant(49.2), new Bounds(89, 273));
        Assert.True(Rehearsal.Of(Subject.With(gains: eager), default).Low < 0);
    }

    [Fact]
    public void A_start_below_a_range_with_no_top_does_not_show_a_top()
    {
        var result = Tuner.TuneText(EditedExample.Text("subject-1", ("[70, 270]", "[118, inf]"), ("kappa1 =", "# kappa1 =")), new() { Effort = SearchEffort.Quick });
        Assert.Contains("safe range of 118 mg/dL or more", string.Join(' ', result.ToString().Split().Where(word => word.Length > 0)));
    }
}

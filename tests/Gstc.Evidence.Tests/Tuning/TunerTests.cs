using System.Text.Json;
using Gstc.Properties;
using Gstc.Verify.Tuning;

namespace Gstc.Evidence.Tests;

public sealed class TunerTests
{
    /// <summary>Unlike every example in its patient, pump, unit and sample time, and without gains.</summary>
    private const string Child = """
        # A comment that must survive.
        format = 1
        name = "child"
        glucose_unit = "mmol/L"
        [safety]
        glucose = [3.9, 10]
        [population]
        s_g = 0.035   # and this one
        p2 = 0.04
        p3 = 4e-5
        n = 0.12
        g_b = 5.5
        i_b = 8
        v = 5
        [meals]
        max_carbs = 70
        [device]
        sample_time = 10
        pump_max = 40
        [estimator]
        kind = "observer"

        """;

    private static readonly TuneOptions Quick = new() { Effort = SearchEffort.Quick };

    /// <summary>No time to search, and enough to sum up on any machine.</summary>
    private static readonly TuneOptions Hurried =
        Quick with { Timeout = TimeSpan.FromMilliseconds(1), Grace = TimeSpan.FromMinutes(10) };

    [Fact]
    public void From_no_gains_it_writes_a_certified_study_and_changes_nothing_else()
    {
        var result = Tuner.TuneText(Child, Quick);
        Assert.Equal(Verdict.Certified, result.Verdict);
        Assert.StartsWith(Child, result.Text);
        Assert.Empty(result.Certification.Warnings);
        Assert.Null(result.Binding);

        using var temporary = new TemporaryDirectory();
        result.Save(temporary["tuned.toml"]);
        var saved = Study.Load(temporary["tuned.toml"]);
        Assert.Equal(result.Certification.Study.ToToml(), saved.ToToml());
        Assert.All([saved.Gains.Kappa1, saved.Gains.Kappa2, saved.Gains.FunnelX.Q, saved.Gains.FunnelI.Q], gain => Assert.InRange($"{gain}".Replace(".", "").Trim('0').Length, 1, 3));
    }

    [Fact]
    public void Where_the_full_rate_fails_it_says_that_no_controller_can_and_gives_a_smaller_meal_that_is_certified()
    {
        var result = Tuner.TuneText(Child.Replace("pump_max = 40", "pump_max = 8"), Quick);
        Assert.Equal((Verdict.Refuted, Assumption.PumpLimit), (result.Verdict, result.Binding));
        Assert.Contains("no controller can", result.ToString());
        Assert.True(result.FullRate.Replay(ClosedLoop.Of(result.FullRate.Study, (_, _) => 8)).StillBreaks);
        Assert.InRange(result.LargestMeal.Meals.MaxCarbs.Value.ToDouble(), 45, result.Findings.Ceiling.Value - 1);
        Assert.Equal(Verdict.Certified, Certifier.Certify(result.LargestMeal).Verdict);
        Assert.Throws<InvalidOperationException>(() => result.Save("never.toml"));
        Assert.Equal("pump-limit", JsonElement.Parse(result.ToJson()).GetProperty("binding").GetString());
    }

    [Fact]
    public void The_ceiling_is_where_the_full_rate_stops_holding_and_no_other_commands_do_better()
    {
        var meals = Ladder.OfMeals(EditedExample.Load("population-50g", ("pump_max = 144", "pump_max = 60\npump_error = 2")));
        var ceiling = PumpCeiling.Rung(meals, default);
        Assert.InRange(ceiling, 50, meals.Top - 1);
        Assert.Null(PumpCeiling.Breach(meals[ceiling], default));
        var breach = PumpCeiling.Breach(meals[ceiling + 1], default);
        var random = new SeededRandom(3);
        for (var trial = 0; trial < 20; trial++)
        {
            var other = ClosedLoop.Of(breach.Study, (_, _) => random.NextDouble() < 0.9 ? 60 : random.Uniform(0, 60));
            Assert.True(other.Run(breach.Scenario, 8).Glucose.Max >= breach.Value - 1e-4);
        }
    }

    [Fact]
    public void A_population_that_is_too_wide_is_the_assumption_that_binds()
    {
        var result = Tuner.TuneText(Child.Replace("max_carbs = 70", "max_carbs = 45").Replace("g_b = 5.5", "g_b = [4, 7]").Replace("p3 = 4e-5", "p3 = [2e-5, 6e-5]"), Quick);
        Assert.Equal((Verdict.Unknown, Assumption.Spread), (result.Verdict, result.Binding));
        Assert.Null(result.FullRate);
        Assert.Null(result.Text);
        Assert.InRange(result.LargestMeal.Meals.MaxCarbs.Value.ToDouble(), 10, 44);
        Assert.Contains("largest meal that could be certified", result.ToString());
    }

    [Fact]
    public void Patients_who_rest_outside_the_range_cannot_be_helped()
    {
        var result = Tuner.TuneText(Child.Replace("g_b = 5.5", "g_b = [3.5, 5.5]"));
        Assert.Equal((Verdict.Refuted, Assumption.BasalGlucose, null), (result.Verdict, result.Binding, result.LargestMeal));
    }

    [Fact]
    public void Gains_are_found_for_the_Kalman_filter()
    {
        var study = EditedExample.Load("too-weak", ("\"observer\"", "\"ekf\""), ("max_carbs = 50", "max_carbs = 45"));
        Assert.Equal(Verdict.Certified, Tuner.Tune(study, new() { Effort = SearchEffort.Quick }).Verdict);
    }

    [Fact]
    public void A_time_out_is_unknown_and_a_cancellation_throws()
    {
        var result = Tuner.TuneText(Child, new() { Timeout = TimeSpan.FromMilliseconds(1) });
        Assert.Equal((Verdict.Unknown, true, null), (result.Verdict, result.TimedOut, result.Binding));
        Assert.ThrowsAny<OperationCanceledException>(() => Tuner.TuneText(Child, null, new CancellationToken(true)));
    }

    [Theory]
    [InlineData("population-50g")]
    [InlineData("funnels-40g")]
    public void No_time_out_loses_gains_that_are_easy_to_prove(string example)
    {
        var text = EditedExample.Text(example);
        var result = Tuner.TuneText(text, Hurried);
        Assert.Equal((Verdict.Certified, true, true), (result.Verdict, result.KeptGains, result.TimedOut));
        Assert.Equal(text, result.Text);
        Assert.True(JsonElement.Parse(result.ToJson()).GetProperty("kept_gains").GetBoolean());
    }

    /// <summary>From the first gains, a quick search with this seed ends at others that prove less at both ends of the range.</summary>
    [Theory]
    [InlineData("kappa1 = 0.0329\nkappa2 = 71.1\nfunnel_x = 0.0214\nfunnel_i = 105\nramp = [2.2, 12]", true)]
    [InlineData("kappa1 = 0.018\nkappa2 = 60\nfunnel_x = 0.008\nfunnel_i = 87\nramp = [4, 12]", false)]
    public void Gains_that_certify_are_replaced_only_by_ones_with_more_margin(string gains, bool kept)
    {
        var text = $"{Child}[controller]\n{gains}\n";
        var result = Tuner.TuneText(text, Quick with { Seed = 2 });
        Assert.Equal((Verdict.Certified, kept, kept), (result.Verdict, result.KeptGains, result.Text == text));
        Assert.Equal(Verdict.Certified, Certifier.Certify(Study.Parse(text)).Verdict);
    }

    [Fact]
    public void The_gains_given_are_tried_on_larger_meals_than_the_search_reached()
    {
        var study = EditedExample.Load("nominal-70g");
        var (finder, meals) = (new GainFinder(study, Quick, default), Ladder.OfMeals(study));
        var largest = finder.LargestWithGivenGains(meals, 70, 72);
        Assert.Equal((MealBound.Carbs(72), study.Gains), (largest.Meals, largest.Gains));
        Assert.Null(finder.LargestWithGivenGains(meals, 120, 130));
    }

    [Fact]
    public void No_time_out_leaves_the_chart_below_the_gains_given()
    {
        var study = EditedExample.Load("population-50g");
        var chart = Tuner.ChartMeals(study, Hurried);
        Assert.Equal(Enumerable.Repeat<double?>(50, 7), chart.Points.Select(point => point.Certified));
        Assert.Equal(Verdict.Certified, Certifier.Certify(chart.Points[3].LargestMeal).Verdict);
        Assert.Empty(Tuner.ChartMeals(EditedExample.Load("too-weak"), Hurried).Points);
    }

    [Fact]
    public void A_proof_at_one_spread_raises_the_narrower_ones_and_no_wider_one()
    {
        var spreads = Ladder.OfSpread(EditedExample.Load("population-50g"));
        var points = new ChartPoints(spreads, [0, 5, 10, 20]);
        foreach (var (rung, grams) in new[] { (0, 60), (5, 17), (10, 19), (20, 12) })
        {
            points.Add(rung, spreads[rung].With(meals: MealBound.Carbs(grams)), 100 - rung);
        }

        Assert.Equal([60, 19, 19, 12], points.ToList().Select(point => point.Certified.Value));
        Assert.Equal([100, 95, 90, 80], points.ToList().Select(point => point.Impossible.Value));
        Assert.Equal(spreads[5].Population, points.ToList()[1].LargestMeal.Population);
    }

    [Fact]
    public void The_search_finds_the_same_gains_on_any_number_of_threads_and_others_with_another_seed()
    {
        var study = EditedExample.Load("funnels-40g");
        Assert.Equal(Gains(1, 1), Gains(1, 3));
        Assert.NotEqual(Gains(1, 1), Gains(2, 1));

        Gains Gains(ulong seed, int threads)
        {
            var search = new GainSearch(seed, threads, null, default);
            search.Explore(study, false, 1);
            return search.Best(study).Gains;
        }
    }

    [Fact]
    public void Evolution_climbs_a_narrow_slanted_ridge()
    {
        var evolution = new Evolution([3, -2, 1], 0.5, new(1));
        for (var generation = 0; generation < 150; generation++)
        {
            evolution.Advance(points => [.. points.Select(x => -(100 * Math.Abs(x[0] - x[1])) - Math.Abs(x[0] + x[1] - 2) - Math.Abs(x[2]))]);
        }

        Assert.Equal([1, 1, 0], evolution.Mean, (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Fact]
    public void A_margin_at_the_bottom_must_be_twice_that_at_the_top() => Assert.True(new Outlook(8, 4).Score > Math.Max(new Outlook(6, 6).Score, new Outlook(9, 3).Score));

    [Fact]
    public void The_chart_has_a_proved_point_for_each_spread_below_what_no_controller_can()
    {
        var chart = Tuner.ChartMeals(Study.ParseForTuning(Child.Replace("p2 = 0.04", "p2 = { nominal = 0.04, spread = 0.005 }").Replace("child", "<b>&")).Study, Quick);
        Assert.Equal([0, 0.5], chart.Points.Select(point => point.Spread));
        Assert.All(chart.Points, point => Assert.InRange(point.Certified.Value, 45, point.Impossible.Value));
        Assert.Contains("<b>&", System.Xml.Linq.XElement.Parse(chart.ToSvg()).Value);
        Assert.Equal(2, JsonElement.Parse(chart.ToJson()).GetProperty("points").GetArrayLength());
    }
}

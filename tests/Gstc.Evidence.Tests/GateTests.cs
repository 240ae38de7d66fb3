using System.Xml.Linq;

namespace Gstc.Evidence.Tests;

public class GateTests
{
    [Theory]
    [InlineData("population-50g", "[70, 180]", "[70, 190]", "safety.glucose")]
    [InlineData("population-50g", "[70, 180]", "[65, 175]", "safety.glucose")]
    [InlineData("population-50g", "[safety]", "[safety]\nrequire = [\"glucose\"]", "safety.require")]
    [InlineData("population-50g", "0.028, spread = 0.1", "0.028, spread = 0.05", "population.s_g")]
    [InlineData("population-50g", "nominal = 100", "nominal = 101", "population.g_b")]
    [InlineData("population-50g", "v = 12", "v = 13", "population.v")]
    [InlineData("population-50g", "\"over-time\"", "\"between-patients\"", "population.varies")]
    [InlineData("population-50g", "max_carbs = 50", "max_carbs = 49", "meals.max_carbs")]
    [InlineData("population-50g", "max_carbs = 50", "max_rate = 3", "meals.max_rate")]
    [InlineData("population-50g", "sample_time = 5", "sample_time = 1", "device.sample_time")]
    [InlineData("population-50g", "sensor_error = 10", "sensor_error = 9", "device.sensor_error")]
    [InlineData("population-50g", "pump_max = 144", "pump_max = 150", "device.pump_max")]
    [InlineData("population-50g", "\"observer\"", "\"ekf\"", "estimator.kind")]
    [InlineData("funnels-40g", "error_x = 1e-4", "error_x = 0", "estimator.error_x")]
    [InlineData("funnels-40g", "error_i = 0.1", "error_i = 0", "estimator.error_i")]
    [InlineData("population-50g", "[70, 180]", "[70, inf]", "safety.glucose")]
    [InlineData("population-50g", "[meals]", "[meals]\nspacing = 240", "meals.spacing")]
    [InlineData("population-50g", "[meals]", "[meals]\npeak_time = 50", "meals.peak_time")]
    [InlineData("population-50g", "[meals]", "[meals]\nbioavailability = 0.7", "meals.bioavailability")]
    [InlineData("population-50g", "[population]", "[population]\nv_g = 130", "population.v_g")]
    [InlineData("population-50g", "[population]", "[population]\ninsulin_lag = 20", "population.insulin_lag")]
    [InlineData("population-50g", "[device]", "[device]\nsensor_lag = 5", "device.sensor_lag")]
    [InlineData("subject-1", "insulin_lag = 47", "insulin_lag = [30, 46]", "population.insulin_lag")]
    [InlineData("subject-1", "insulin_lag = 47", "insulin_lag = [48, 60]", "population.insulin_lag")]
    [InlineData("subject-1", "insulin_lag = 47", "", "population.insulin_lag")]
    [InlineData("subject-1", "sensor_lag = 10", "sensor_lag = 9", "device.sensor_lag")]
    [InlineData("subject-1", "sensor_lag = 10", "sensor_lag = 11", "device.sensor_lag")]
    [InlineData("subject-1", "v_g = 253", "v_g = 253.001", "population.v_g")]
    [InlineData("subject-1", "max_carbs = 60", "max_carbs = 59.999", "meals.max_carbs")]
    [InlineData("subject-1", "spacing = 240", "spacing = 241", "meals.spacing")]
    [InlineData("subject-1", "spacing = 240", "", "meals.spacing")]
    [InlineData("subject-1", "peak_time = 40", "peak_time = [20, 39]", "meals.peak_time")]
    [InlineData("subject-1", "bioavailability = 1", "", "meals.bioavailability")]
    public void A_weakened_assumption_is_named(string example, string old, string weaker, string key) =>
        Assert.Equal(key, Assert.Single(Weakened(EditedExample.Load(example), EditedExample.Load(example, (old, weaker)))).Key);

    [Theory]
    [InlineData("[70, inf]", "[70, 270]", "[70, 270]", null)]
    [InlineData("[70, inf]", "[69, inf]", "[70, 270]", "safety.glucose")]
    [InlineData("[70, 10000]", "[70, inf]", "[70, 270]", "safety.glucose")]
    [InlineData("[population]\nuptake = 0.2", "[population]\nuptake = 0.1", "[population]", "population.uptake")]
    [InlineData("[device]\nsensor_error_relative = 0.1", "[device]", "[device]", "device.sensor_error_relative")]
    [InlineData("[meals]\ngrazing = 5", "[meals]\ngrazing = 4", "[meals]", "meals.grazing")]
    [InlineData("insulin_lag = 47", "insulin_lag = [40, 55]", "insulin_lag = 47", null)]
    [InlineData("peak_time = 40", "peak_time = [30, 60]", "peak_time = 40", null)]
    [InlineData("spacing = 240", "spacing = 180", "spacing = 240", null)]
    [InlineData("v_g = 253", "v_g = 200", "v_g = 253", null)]
    [InlineData("max_carbs = 60\nspacing = 240", "max_carbs = 70", "max_carbs = 60\nspacing = 240", null)]
    [InlineData("max_carbs = 60\nspacing = 240", "max_rate = 2.2", "max_carbs = 60\nspacing = 240", "meals.max_rate")]
    [InlineData("max_carbs = 60\nspacing = 240", "max_rate = 2.3", "max_carbs = 60\nspacing = 240", null)]
    [InlineData("max_rate = 1", "max_carbs = 200\nspacing = 240", "max_carbs = 60\nspacing = 240", "meals.spacing")]
    [InlineData("max_rate = 1", "max_rate = 0.9", "max_carbs = 60\nspacing = 240", "meals.max_rate")]
    public void A_change_to_a_real_subject_is_named_only_if_it_allows_less(string before, string now, string inPlaceOf, string key)
    {
        var found = Weakened(EditedExample.Load("subject-1", (inPlaceOf, before)), EditedExample.Load("subject-1", (inPlaceOf, now)));
        Assert.Equal(key is null ? [] : [key], found.Select(regression => regression.Key));
    }

    [Fact]
    public void More_grams_make_up_for_less_bioavailability_but_not_for_the_grazing()
    {
        (string, string)[] diluted = [("max_carbs = 60", "max_carbs = 75"), ("bioavailability = 1", "bioavailability = 0.8")];
        var grazing = ("[meals]", "[meals]\ngrazing = 5");
        Assert.Empty(Weakened(EditedExample.Load("subject-1"), EditedExample.Load("subject-1", diluted)));
        Assert.Equal("meals.bioavailability", Assert.Single(Weakened(EditedExample.Load("subject-1", grazing), EditedExample.Load("subject-1", [grazing, .. diluted]))).Key);
    }

    [Fact]
    public void A_recorded_result_keeps_the_keys_and_has_no_margin_to_a_missing_top()
    {
        var open = Results.Of("nominal-70g", ("[70, 180]", "[70, inf]"));
        var closed = Results.Of("nominal-70g");
        Assert.DoesNotContain(Baseline.Of(open).Compare(closed), regression => regression.Key is "glucose.proved.high" or "safety.glucose");
        Assert.Contains(
            "safety.glucose: the safe range was 70 to 180 mg/dL and is now 70 mg/dL or more, which allows more",
            Baseline.Of(closed).Compare(open).Select(regression => regression.ToString()));

        var lagged = Baseline.Of(Results.Unproved(EditedExample.Load("subject-1").With(meals: MealBound.Carbs(60) with { Spacing = 240, Grazing = 3 })));
        Assert.Equal(
            ["meals.grazing", "device.sensor_lag", "population.insulin_lag"],
            lagged.Compare(Results.Unproved(EditedExample.Load("subject-1", ("sensor_lag = 10", ""), ("insulin_lag = 47", "")))).Select(regression => regression.Key));
    }

    /// <summary>50 g peak at 3.066 mg/dL/min in the study's 120 dL, and at 3.679 in 100 dL.</summary>
    [Theory]
    [InlineData("max_carbs = 50", "a,110,0.01", "patients.a.v_g")]
    [InlineData("max_carbs = 50", "a,100,0", "patients.a.uptake")]
    [InlineData("max_rate = 3.1", "a,100,0.01", "patients.a.meals.max_rate")]
    public void A_cohorts_row_is_held_to_its_own_volume_and_uptake(string meals, string row, string key)
    {
        const string Header = "id,v_g,uptake\n";
        var before = Cohort.Parse(Header + "a,100,0.01", EditedExample.Load("nominal-70g", ("max_carbs = 70", "max_carbs = 50"))).Certify();
        var now = Cohort.Parse(Header + row, EditedExample.Load("nominal-70g", ("max_carbs = 70", meals))).Certify();
        Assert.Empty(WeakenedAssumptions.OfLoop(before.Cohort.Study, now.Cohort.Study));
        Assert.Equal(key, Assert.Single(CohortRegressions.Between(before.Cohort, RecordedResult.Of(before).Cohort, now)).Key);
    }

    [Fact]
    public void A_harder_study_with_other_gains_weakens_nothing()
    {
        var before = EditedExample.Load("population-50g");
        var harder = EditedExample.Load(
            "population-50g", ("[70, 180]", "[72, 179]"), ("spread = 0.1", "spread = 0.2"), ("carbs = 50", "carbs = 60"), ("[device]", "[device]\npump_error = 1"), ("127", "120"));
        Assert.Empty(Weakened(before, harder));
        Assert.Contains(Weakened(harder, before), regression => regression.Key == "device.pump_error");
    }

    [Fact]
    public void A_shrunk_margin_or_a_lost_claim_is_named()
    {
        var sampled = Baseline.Of(Results.Of("nominal-70g"));
        Assert.Empty(sampled.Compare(Results.Of("nominal-70g")));
        Assert.Contains("glucose.proved.high", sampled.Compare(Results.Of("nominal-70g", ("[70, 180]", "[70, 179]"))).Select(regression => regression.Key));
        Assert.Equal(["claims.glucose"], Baseline.Of(Results.Of("population-50g")).Compare(Results.Of("too-weak")).Select(regression => regression.Key));

        var continuous = Baseline.Of(Results.Of("funnels-40g"));
        Assert.Contains("conditions.G-upper: it held and now fails", continuous.Compare(Results.Of("funnels-overloaded")).Select(regression => regression.ToString()));
        Assert.Contains(
            continuous.Compare(Results.Of("funnels-40g", ("max_carbs = 40", "max_carbs = 40.1"))),
            regression => regression.ToString().StartsWith("conditions.G-upper: the margin shrank"));
    }

    [Fact]
    public void The_outcome_is_the_worst_of_the_studies()
    {
        GateEntry[] worseAndWorse =
        [
            new("a") { Result = Results.Of("nominal-70g") },
            new("b") { Result = Results.TimedOut },
            new("c") { Result = Results.Of("too-weak") },
            new("d") { Error = new InputException(null, "it is wrong", "Mend it.") },
            new("e") { Error = new ContradictionException("they differ") },
        ];
        Assert.Equal([0, 2, 1, 3, 4], Enumerable.Range(1, 5).Select(count => (int)new GateResult(worseAndWorse[..count]).Outcome));
        Assert.Equal(GateOutcome.ToolFailed, new GateResult([.. Enumerable.Reverse(worseAndWorse)]).Outcome);

        var suite = XDocument.Parse(new GateResult(worseAndWorse).ToJUnit()).Root.Element("testsuite");
        Assert.Equal((5, 2, 2), ((int)suite.Attribute("tests"), (int)suite.Attribute("failures"), (int)suite.Attribute("errors")));
        Assert.Equal(["system-out", "failure", "failure", "error", "error"], suite.Elements("testcase").Select(test => test.Elements().First().Name.LocalName));
    }

    [Fact]
    public void Users_text_stays_text_in_XML_and_Markdown()
    {
        const string File = "a|b <img src=x> [link](y) `c` ]]> \u001b[31m\n# \uFFFF\ud800 \U0001F600.toml";
        var result = new GateResult([new(File) { Result = Results.Of("too-weak") }]);
        Assert.Equal(
            "a|b <img src=x> [link](y) `c` ]]>  [31m # \uFFFD\uFFFD \U0001F600.toml", XDocument.Parse(result.ToJUnit()).Descendants("testcase").Single().Attribute("file").Value);
        Assert.Contains(@"| a\|b &lt;img src=x&gt; \[link\](y) \`c\` \]\]&gt;  \[31m \# ", result.ToMarkdown());
    }

    [Fact]
    public void Every_study_gets_a_directory_of_its_own() =>
        Assert.Equal(["a", "A-2", "a-3", "study"], Gate.DirectoryNames(["x/a.toml", "y/A.toml", "a.txt", "...toml"]));

    private static Regression[] Weakened(Study before, Study now) =>
        [
            .. WeakenedAssumptions.OfLoop(before, now),
            .. WeakenedAssumptions.Between(before.Population, now.Population, "population", now),
        ];
}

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
    public void A_weakened_assumption_is_named(string example, string old, string weaker, string key) =>
        Assert.Equal(key, Assert.Single(Weakened(EditedExample.Load(example), EditedExample.Load(example, (old, weaker)))).Key);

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
        [.. WeakenedAssumptions.OfLoop(before, now), .. WeakenedAssumptions.Between(before.Population, now.Population, "population", now.GlucoseUnit)];
}

using System.Text.Json.Nodes;
using Gstc.Evidence.Tests.Report;
using Gstc.Verify;

namespace Gstc.Evidence.Tests;

/// <summary>What results say of lags, uptake, meals in grams and a range with no top.</summary>
public class RealLoopTextTests
{
    private static readonly (string, string) NoTop = ("[70, 180]", "[70, inf]");

    private static readonly Lazy<Rendered> Subject = new(() => Reports.Render(Results.Unproved(EditedExample.Load(
        "subject-1",
        ("[population]", "[population]\nuptake = 0.1"),
        ("[meals]", "[meals]\ngrazing = 2"),
        ("[device]", "[device]\nsensor_error_relative = 0.15")))));

    [Theory]
    [InlineData("from under the skin with a time constant of 47 min")]
    [InlineData("as in exercise, by up to 0.1 mg/dL/min")]
    [InlineData("up to 60 g of carbohydrate and start at least 240 min apart, day and night. Up to 2 g an hour")]
    [InlineData("peaks after 40 min. Of what is eaten, 100% reaches a glucose volume of 253 dL")]
    [InlineData("within the larger of 10 mg/dL and 15% of the glucose under the skin, which follows true glucose with a time constant of 10 min")]
    public void The_assumptions_tell_each_key(string words)
    {
        Assert.Contains(Subject.Value.Result.Assumptions, assumption => assumption.Contains(words));
        Assert.Contains(words, Subject.Value.Text("summary"));
    }

    [Fact]
    public void The_report_gives_the_lagged_model_and_its_own_limits()
    {
        var (lagged, plain) = (Subject.Value, Reports.Of(Reports.Certified));
        foreach (var words in new[] { "− A·g + D", "A′ = (X − A)/τ", "s′ = (g − s)/τs", "at least H apart", "from −U", "| 47 | 47 | fixed | 0 |" })
        {
            Assert.Contains(words, lagged.Text("model"));
            Assert.DoesNotContain(words, plain.Text("model"));
        }

        Assert.All([lagged, plain], report => Assert.Matches(@"Insulin distribution volume \| (\S+) \| \1 \| fixed \| \1 \|", report.Text("model")));
        Assert.DoesNotMatch("straight into plasma|a sensor's lag|vein|for ever", lagged.Text("limits") + lagged.Text("summary"));
        Assert.Matches("straight into plasma.*a sensor's lag", plain.Text("limits"));
        Assert.Matches("may last for ever, but two overlapping meals can exceed it.*into a vein", plain.Text("summary"));
        Assert.Contains("they are not applicable", lagged.Text("aside"));
    }

    [Theory]
    [InlineData("[population]", "[population]\ninsulin_lag = 30", "lags")]
    [InlineData("[device]", "[device]\nsensor_lag = 10", "lags")]
    [InlineData("[meals]", "[meals]\nspacing = 240", "a spacing of meals")]
    [InlineData("[population]", "[population]\nuptake = 0.1", "uptake")]
    [InlineData("[70, 180]", "[70, inf]", "a range with no top")]
    public void The_papers_conditions_are_not_solved_where_they_say_nothing(string old, string edit, string feature)
    {
        var report = Conditions.Prove(EditedExample.Load("nominal-70g", (old, edit)));
        Assert.Equal(Results.Of("nominal-70g").Conditions.Select(condition => condition.Id), report.All.Select(condition => condition.Id));
        Assert.All(report.Published.Concat(report.Side), condition =>
        {
            Assert.Equal((false, null, null), (condition.Applies, condition.Holds, condition.Margin));
            Assert.Equal($"{condition.Id} is not applicable, as the paper says nothing of {feature}", condition.ToString());
        });
        Assert.True(report.Proves(Claim.Pump));
        Assert.Equal(report.Pump.Queries, report.Queries);
        Assert.DoesNotContain(report.Queries, query => query.Text.Contains("10000"));
        Assert.Equal(double.NaN, report.Rates.Glucose);
    }

    [Fact]
    public void With_no_top_only_the_bottom_is_claimed_and_the_proved_top_is_reported()
    {
        var result = Results.Of("nominal-70g", NoTop);
        var report = Reports.Render(result);
        var json = JsonNode.Parse(ResultJson.Of(result));
        var markdown = new GateResult([new("a.toml") { Result = result }]).ToMarkdown();

        Assert.Equal((Verdict.Certified, "glucose never falls below 70 mg/dL"), (result.Verdict, result[Claim.Glucose].Statement));
        Assert.Equal("[70,null]", json["glucose"]["limits"].ToJsonString());
        Assert.InRange((double)json["glucose"]["proved"][1], 173, 400);
        Assert.Contains("| 70 mg/dL or more |", markdown);
        Assert.Contains("inside | none is claimed", report.Text("proof"));
        Assert.DoesNotContain("high limit 1", report.Html);
        Assert.DoesNotMatch(@"hyperglycaemia\)[ |]*Glucose never", report.Text("trace"));
        Assert.Contains("causes no low", Assert.Single(result.Warnings));
        Assert.All([result.ToString(), markdown, report.Text("summary"), report.Text("proof")], text => Assert.DoesNotMatch("10,?000(?! random)|high limit \\d", text));

        using var directory = new TemporaryDirectory();
        Bundle.Write(result, directory.Root);
        var check = Bundle.Check(directory.Root);
        Assert.Empty(check.Problems);
        Assert.Equal([BundleAudit.NeverCompared], check.NotCompared);
    }

    [Fact]
    public void A_run_is_told_once_that_insulin_goes_into_a_vein()
    {
        Certification[] results = [Results.Of("nominal-70g"), Results.Of("too-weak"), Subject.Value.Result, Results.Of("funnels-40g")];
        var gate = new GateResult([.. results.Select(result => new GateEntry("a.toml") { Result = result })]);
        Assert.EndsWith("into a vein. That concerns 2 of the 4 studies.", Assert.Single(gate.Notes));
        Assert.All([gate.ToMarkdown(), gate.ToJUnit(), results[0].ToString(), ResultJson.Of(results[0])], text => Assert.Equal(2, text.Split("vein").Length));
    }

    /// <summary>S_G = 0.028 and G_b = 80: uptake takes 10 mg/dL at 0.28, and a 70 g meal adds 153 for ever, or 117 if it comes alone.</summary>
    [Theory]
    [InlineData("[70, inf]", "", "", true)]
    [InlineData("[81, inf]", "", "", false)]
    [InlineData("[70, inf]", "uptake = 0.28", "", true)]
    [InlineData("[70, inf]", "uptake = 0.29", "", false)]
    [InlineData("[70, 240]", "insulin_lag = 40", "", true)]
    [InlineData("[70, 240]", "v_g = 100", "", false)]
    [InlineData("[70, 215]", "", "", false)]
    [InlineData("[70, 215]", "", "spacing = 600", true)]
    [InlineData("[70, 195]", "", "spacing = 600", false)]
    [InlineData("[70, 215]", "", "spacing = 120", false)]
    [InlineData("[70, 215]", "", "spacing = 600\ngrazing = 5", false)]
    public void Basal_insulin_passes_only_where_it_would(string range, string population, string meals, bool passes) => Assert.Equal(
        passes,
        BasalInsulin.WouldPass(EditedExample.Load("nominal-70g", ("[70, 180]", range), ("[population]", $"[population]\n{population}"), ("[meals]", $"[meals]\n{meals}"))));
}

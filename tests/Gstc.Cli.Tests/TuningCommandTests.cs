namespace Gstc.Cli.Tests;

public sealed class TuningCommandTests : IDisposable
{
    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Fact]
    public void Tune_mends_a_refuted_continuous_study_in_place()
    {
        var before = EditedExample.Text("funnels-overloaded");
        var study = temporary.Write("study.toml", before);
        var json = GstcRun.Of("tune", study, "--out", study, "--effort", "quick", "--json").Exits(0).Json;
        Assert.Equal("certified", json.GetProperty("certification").GetProperty("verdict").GetString());
        Assert.Equal(Study.Load(study).Gains.Kappa1.ToDouble(), json.GetProperty("controller").GetProperty("kappa1").GetDouble());
        Assert.StartsWith(before[..before.IndexOf("[controller]")], File.ReadAllText(study));
        GstcRun.Of("certify", study).Exits(0);
    }

    [Fact]
    public void Tune_leaves_its_output_alone_when_it_fails()
    {
        var study = temporary.Write("study.toml", EditedExample.Text("nominal-70g", ("g_b = 80", "g_b = 190")));
        Assert.StartsWith("NO CONTROLLER CAN", GstcRun.Of("tune", study, "--out", temporary.Write("old.toml", "old")).Exits(1).Out);
        Assert.Contains("time-out", GstcRun.Of("tune", Repository.ExamplePath("too-weak"), "--out", temporary["old.toml"], "--timeout", "0.001").Exits(2).Out);
        Assert.Equal("old", File.ReadAllText(temporary["old.toml"]));
    }

    [Fact]
    public void Margins_of_an_overloaded_continuous_study_lie_below_its_meals()
    {
        var margins = GstcRun.Of("margins", Repository.ExamplePath("funnels-overloaded"), "--effort", "quick", "--json").Exits(0).Json.GetProperty("margins");
        Assert.Equal(["meals", "spread"], margins.EnumerateArray().Select(margin => margin.GetProperty("assumption").GetString()));
        Assert.InRange(margins[0].GetProperty("certified").GetDouble(), 2.45, margins[0].GetProperty("refuted").GetDouble() - 0.005);
        Assert.InRange(margins[0].GetProperty("refuted").GetDouble(), 2.45, 2.8);
    }

    [Fact]
    public void A_cohort_is_summarised_listed_bundled_and_replayable()
    {
        var rows = Enumerable.Range(0, 30).Select(k => $"p{k},0.0{(k == 29 ? 1 : 3)},0.025,1.3e-5,0.092,{100 + (k % 3)},15");
        var cohort = temporary.Write("cohort.csv", string.Join('\n', rows.Prepend("id,s_g,p2,p3,n,g_b,i_b")));
        var run = GstcRun.Of("certify", Repository.ExamplePath("population-50g"), "--cohort", cohort, "--csv", temporary["list.csv"], "--out", temporary["bundle"]).Exits(1);
        Assert.Contains("30 patients: 29 certified and 1 refuted", run.Prose);
        Assert.Contains("Not listed: 29 certified", run.Out);
        Assert.StartsWith("p29,refuted", File.ReadAllLines(temporary["list.csv"])[30]);
        GstcRun.Of("check", temporary["bundle"]).Exits(0);
        GstcRun.Of("replay", temporary["bundle/counterexamples/30.json"]).Exits(1);
    }

    [Theory]
    [InlineData("tune STUDY --out a.toml --chart a.svg", "not both")]
    [InlineData("tune STUDY --chart a.png", ".svg")]
    [InlineData("tune STUDY --out .", "directory")]
    [InlineData("certify STUDY --csv a.csv", "--cohort")]
    [InlineData("certify STUDY STUDY --cohort TABLE", "one study")]
    [InlineData("certify STUDY --cohort TABLE --csv TABLE", "already reads")]
    [InlineData("certify STUDY --cohort TABLE", "cohort.csv")]
    public void Bad_usage_is_named(string line, string cause)
    {
        var table = temporary.Write("cohort.csv", "id,s_g\n");
        var arguments = line.Split(' ').Select(word => word switch { "STUDY" => Repository.ExamplePath("nominal-70g"), "TABLE" => table, _ => word });
        Assert.Contains(cause, GstcRun.Of([.. arguments]).Exits(3).Error);
    }
}

namespace Gstc.Cli.Tests;

public sealed class CheckCommandTests : IDisposable
{
    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Fact]
    public void A_bundle_does_not_stand_for_those_inside_its_directory()
    {
        GstcRun.Of("certify", Repository.ExamplePath("too-weak"), "--out", temporary["e"]).Exits(1);
        temporary.Write("e/inner/result.json", "{}");
        var json = GstcRun.Of("check", temporary["e"], "--json").Exits(1).Json;
        Assert.Equal(("refuted", false, 2), (json.GetProperty("verdict").GetString(), json.GetProperty("stands").GetBoolean(), json.GetProperty("bundles").GetArrayLength()));
    }

    [Fact]
    public void A_refuted_cohort_keeps_its_pump_claim_and_is_told_how_to_tune()
    {
        var table = temporary.Write("one.csv", "id,p3,g_b\nsensitive,4e-5,90");
        var screen = GstcRun.Of("certify", Repository.ExamplePath("population-50g"), "--cohort", table).Exits(1).Prose;
        Assert.Contains("pump certified", screen);
        Assert.Matches(@"gstc tune .*population-50g\.toml'? --cohort .*one\.csv'? --out tuned", screen);
    }

    [Fact]
    public void A_certified_cohort_does_not_pass_for_its_refuted_population()
    {
        var study = temporary.Write("study.toml", EditedExample.Text("nominal-70g", ("g_b = 80", "g_b = [80, 170]"), ("\"observer\"", "\"observer\"\ng_b = 80")));
        GstcRun.Of("certify", study, "--out", temporary["all"]).Exits(1);
        GstcRun.Of("certify", study, "--cohort", temporary.Write("one.csv", "id,g_b\na,80"), "--out", temporary["one"]).Exits(0);

        var text = GstcRun.Of("check", temporary["one"]).Exits(0).Out;
        Assert.Contains("\"certified\" for the cohort of 1 patient only", text.ReplaceLineEndings(" "));
        Assert.Matches("Not compared\\s+- The text of report.html", text);
        Assert.Matches("glucose +certified +glucose stays within 70 to 180", text);
        Assert.Equal(["certified", "cohort", "1"], Fields("one"));
        Assert.Equal(["refuted", "population", ""], Fields("all"));

        string[] Fields(string bundle)
        {
            var json = GstcRun.Of("check", temporary[bundle], "--json").Exits(0).Json;
            return [.. new[] { "verdict", "scope", "cohort_size" }.Select(name => json.GetProperty(name).ToString())];
        }
    }
}

using System.Xml.Linq;

namespace Gstc.Cli.Tests;

public sealed class CertifyCommandTests : IDisposable
{
    private static readonly string Safe = Repository.ExamplePath("nominal-70g"), Unsafe = Repository.ExamplePath("too-weak");
    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Fact]
    public void The_verdict_fits_a_screen_in_the_studys_unit_with_its_name_kept_as_text()
    {
        var study = temporary.Write("a.toml", EditedExample.Text(
            "nominal-70g",
            ("name = \"", "glucose_unit = \"mmol/L\"\nname = \"\\u001b[2J\\n"),
            ("[70, 180]", "[3.9, 10]"),
            ("g_b = 80", "g_b = 4.44"),
            ("[125, 180]", "[6.94, 10]")));
        var run = GstcRun.Of("certify", study).Exits(0);
        Assert.Matches(@"(?s)^CERTIFIED +\[2J Population.*within 3.9 to 10 mmol/L.*144 mU/min \(8.64 U/h\).*proved 4\.\d\d to 9\.\d\d mmol/L; witnessed 4\.", run.Out);
        Assert.Matches(@"(?s)Command +proved at most.*Assumed.*Add --out DIR.*gstc margins.*not for therapy", run.Prose);
        Assert.DoesNotMatch("refuted|funnel|none holds|e_X", run.Out);
        Assert.DoesNotContain("mg/dL", run.Out);
        Assert.DoesNotContain('\e', run.Out + run.Error);
        Assert.InRange(run.Out[..run.Out.IndexOf("What to do next")].Count(c => c == '\n'), 10, 24);
    }

    [Fact]
    public void Several_studies_with_no_lag_are_told_once_that_insulin_goes_into_a_vein()
    {
        var run = GstcRun.Of("certify", Safe, Unsafe).Exits(1);
        Assert.Single(run.Out.Split('\n'), line => line == "Note: With no insulin_lag, the model describes insulin given into a vein.");
        Assert.DoesNotContain("vein", run.Error);
    }

    [Fact]
    public void Json_has_the_promised_fields_and_is_the_bundles_result()
    {
        var run = GstcRun.Of("certify", Repository.ExamplePath("published-conditions"), "--json", "--out", temporary["out"], "--seed", "7").Exits(0);
        var (result, condition) = (run.Json, run.Json.GetProperty("conditions")[0]);
        Assert.Equal((1, "certified", 7), (result.GetProperty("format").GetInt32(), result.GetProperty("verdict").GetString(), result.GetProperty("seed").GetInt32()));
        Assert.Equal(["glucose", "True", "certified", "boundary-conditions"], new[] { "id", "required", "verdict", "method" }.Select(name => $"{result.GetProperty("claims")[0].GetProperty(name)}"));
        Assert.All(["proved", "witnessed"], name => Assert.Equal(2, result.GetProperty("glucose").GetProperty(name).GetArrayLength()));
        Assert.Equal(("FC1a", true), (condition.GetProperty("id").GetString(), condition.GetProperty("holds").GetBoolean()));
        Assert.Equal(0.019, condition.GetProperty("margin").GetDouble(), 9);
        Assert.Contains($"warning: {result.GetProperty("warnings")[0]}", run.Error);
        Assert.Equal(run.Out, File.ReadAllText(temporary["out/result.json"]));
    }

    [Fact]
    public void A_refuted_study_exits_1_and_its_bundle_replays_and_checks_until_it_is_changed()
    {
        Assert.Matches("(?s)^REFUTED.*Counterexample.*above the limit of 180.*gstc replay.*gstc tune", GstcRun.Of("certify", Unsafe, "--out", temporary["out"]).Exits(1).Out);
        GstcRun.Of("replay", temporary["out/counterexample.json"]).Exits(1);
        Assert.Matches("(?s)^REFUTED.*glucose +refuted +glucose stays.*pump +certified.*STANDS", GstcRun.Of("check", temporary["out"]).Exits(0).Out);
        var claims = GstcRun.Of("check", temporary["out"], "--json").Exits(0).Json.GetProperty("claims").EnumerateArray();
        Assert.Equal(["refuted", "certified"], claims.Take(2).Select(claim => claim.GetProperty("verdict").GetString()));

        File.Delete(temporary["out/counterexample.json"]);
        Assert.Matches("(?s)^DOES NOT STAND.*counterexample.json is missing", GstcRun.Of("check", temporary["out"]).Exits(1).Out);
        Assert.False(GstcRun.Of("check", temporary["out"], "--json").Exits(1).Json.GetProperty("stands").GetBoolean());
    }

    [Fact]
    public void A_time_out_exits_2_and_says_what_to_try() =>
        Assert.Matches("(?s)^UNKNOWN.*What to try.*--timeout", GstcRun.Of("certify", Repository.ExamplePath("population-30pct"), "--timeout", "0.01").Exits(2).Out);

    [Fact]
    public void A_bad_study_is_named_by_file_line_and_key()
    {
        var study = temporary.Write("a.toml", EditedExample.Text("nominal-70g", ("kappa2", "kapa2")));
        var error = GstcRun.Of("certify", study, "--json").Exits(3).Json.GetProperty("error");
        Assert.Equal((study, "controller.kapa2"), (error.GetProperty("file").GetString(), error.GetProperty("key").GetString()));
        Assert.StartsWith("kapa2", File.ReadAllLines(study)[error.GetProperty("line").GetInt32() - 1]);
    }

    [Fact]
    public void Many_studies_all_run_and_give_the_worst_outcome()
    {
        var run = GstcRun.Of(
            "certify", temporary["missing.toml"], Unsafe, Safe, "--json", "--out", temporary["out"], "--junit", temporary["out/junit.xml"], "--markdown", temporary["a.md"]);
        Assert.Equal([3, 1, 0], run.Exits(3).Json.GetProperty("studies").EnumerateArray().Select(study => study.GetProperty("exit_code").GetInt32()));
        Assert.Equal(3, XDocument.Load(temporary["out/junit.xml"]).Descendants("testcase").Count());
        Assert.Contains("| **refuted** |", File.ReadAllText(temporary["a.md"]));
        Assert.Equal("certified", GstcRun.Of("check", temporary["out/nominal-70g"], "--json").Exits(0).Json.GetProperty("verdict").GetString());
        Assert.Matches("(?s)CERTIFIED.*nominal-70g.*REFUTED.*too-weak.*2 of 2 bundles stand", GstcRun.Of("check", temporary["out"]).Exits(0).Out);
        File.AppendAllText(temporary["out/too-weak/report.html"], " ");
        var bundles = GstcRun.Of("check", temporary["out"], "--json").Exits(1).Json.GetProperty("bundles").EnumerateArray();
        Assert.Equal([true, false], bundles.Select(bundle => bundle.GetProperty("stands").GetBoolean()));

        var eased = temporary.Write("nominal-70g.toml", EditedExample.Text("nominal-70g", ("max_carbs = 70", "max_carbs = 65")));
        var again = GstcRun.Of("certify", eased, temporary.Write("new.toml", File.ReadAllText(Safe)), "--baseline", temporary["out"]).Exits(1);
        Assert.Matches("(?s)^CERTIFIED, WORSE THAN BASELINE.*meals.max_carbs: it fell from 70 g to 65 g.*2 studies", again.Out);
        Assert.Contains("new.toml: It has no baseline", again.Error);
    }

    [Fact]
    public void A_baseline_passes_the_same_study_and_fails_an_easier_one()
    {
        var baseline = temporary.Write("baseline.json", GstcRun.Of("certify", Safe, "--json").Exits(0).Out);
        Assert.Contains("No worse than the baseline", GstcRun.Of("certify", Safe, "--baseline", baseline).Exits(0).Out);

        var eased = temporary.Write("a.toml", EditedExample.Text("nominal-70g", ("[70, 180]", "[70, 200]")));
        var result = GstcRun.Of("certify", eased, "--baseline", baseline, "--json").Exits(1).Json;
        Assert.Equal("safety.glucose", result.GetProperty("regressions")[0].GetProperty("key").GetString());

        Assert.Contains("no baseline here", GstcRun.Of("certify", Safe, "--baseline", temporary["missing.json"]).Exits(3).Error);
        Assert.Contains("not the result of certifying", GstcRun.Of("certify", Safe, "--baseline", Safe).Exits(3).Error);
    }

    [Theory]
    [InlineData("--junit", "other.toml")]
    [InlineData("--markdown", "study.toml")]
    [InlineData("--out", "study.toml")]
    [InlineData("--out", "")]
    public void No_output_replaces_a_study(string option, string name)
    {
        var study = temporary.Write("study.toml", File.ReadAllText(Safe));
        GstcRun.Of("certify", study, option, temporary[name]).Exits(3);
        Assert.Equal([study], Directory.GetFileSystemEntries(temporary.Root));
        Assert.Equal(File.ReadAllText(Safe), File.ReadAllText(study));
    }
}

using System.Xml.Linq;

namespace Gstc.Cli.Tests;

public sealed class BaselineTests : IDisposable
{
    private const string Table = "id,s_g,g_b\na,0.028,80\nb,0.029,81\n";

    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Theory]
    [InlineData("e", "e")]
    [InlineData("e/result.json", "./e/")]
    [InlineData("e", "link")]
    [InlineData("e", "e/study")]
    public void A_run_that_fails_its_baseline_fails_again(string baseline, string output)
    {
        GstcRun.Of("certify", Study("study.toml", 70), "--out", temporary["e"]).Exits(0);
        if (output == "link")
        {
            Directory.CreateSymbolicLink(temporary["link"], temporary["e"]);
        }

        string[] command = ["certify", Study("study.toml", 65), "--baseline", temporary[baseline], "--out", temporary[output]];
        Assert.Contains("No bundle was written", GstcRun.Of(command).Exits(1).Error);
        GstcRun.Of(command).Exits(1);

        Study("study.toml", 70);
        GstcRun.Of(command).Exits(0);
    }

    [Fact]
    public void Studies_with_one_file_name_each_find_their_own_baseline()
    {
        var (adults, kids) = (Study("adults/study.toml", 60, "Adults"), Study("kids/study.toml", 70, "Kids"));
        GstcRun.Of("certify", adults, kids, "--out", temporary["e"]).Exits(0);
        GstcRun.Of("certify", kids, adults, "--baseline", temporary["e"], "--out", temporary["e"]).Exits(0);
        Assert.Contains("Adults", File.ReadAllText(temporary["e/study/study.toml"]));

        var result = GstcRun.Of("certify", Study("kids/study.toml", 60, "Kids"), "--baseline", temporary["e"], "--json").Exits(1).Json;
        Assert.Equal(temporary[Path.Combine("e", "study-2", "result.json")], result.GetProperty("baseline").GetString());
    }

    [Fact]
    public void Studies_with_one_name_too_are_told_apart_by_their_paths_or_must_all_be_given_in_order()
    {
        var (adults, kids) = (Study("adults/study.toml", 60), Study("kids/study.toml", 70));
        GstcRun.Of("certify", adults, kids, "--out", temporary["e"]).Exits(0);
        GstcRun.Of("certify", kids, "--baseline", temporary["e"], "--out", temporary["e"]).Exits(0);

        // Each is now what the other was.
        Study("adults/study.toml", 70);
        Study("kids/study.toml", 60);
        GstcRun.Of("certify", kids, adults, "--baseline", temporary["e"]).Exits(1);
        Assert.Contains("it fell from 70 g to 60 g", GstcRun.Of("certify", kids, "--baseline", temporary["e"]).Exits(1).Prose);

        Array.ForEach(["e/study/provenance.json", "e/study-2/provenance.json"], name => File.Delete(temporary[name]));
        Assert.Contains("not clear which", GstcRun.Of("certify", kids, "--baseline", temporary["e"]).Exits(3).Error);
        GstcRun.Of("certify", adults, kids, "--baseline", temporary["e"]).Exits(1);
    }

    [Fact]
    public void A_renamed_study_and_the_baseline_that_it_left_are_named_everywhere_and_can_fail()
    {
        var kept = Study("kept.toml", 60, "Kept");
        GstcRun.Of("certify", kept, Study("before.toml", 70), "--out", temporary["e"]).Exits(0);
        string[] command = ["certify", kept, Study("after.toml", 65), "--baseline", temporary["e"], "--junit", temporary["j.xml"], "--markdown", temporary["m.md"]];
        var leftOut = Path.Combine("before", "result.json");

        var lenient = GstcRun.Of([.. command, "--json"]).Exits(0);
        Assert.EndsWith("after.toml", lenient.Json.GetProperty("without_baseline").EnumerateArray().Single().GetString());
        Assert.EndsWith(leftOut, lenient.Json.GetProperty("left_out").EnumerateArray().Single().GetString());
        Assert.All([lenient.Error, File.ReadAllText(temporary["j.xml"]), File.ReadAllText(temporary["m.md"])], text => Assert.Matches("(?s)after.toml.*no baseline.*before.*left out", text));

        string[] strict = [.. command, "--strict-baseline", "--out", temporary["e"]];
        Assert.Matches("(?s)NO BASELINE.*LEFT OUT", GstcRun.Of(strict).Exits(1).Out);
        Assert.Equal(2, XDocument.Load(temporary["j.xml"]).Descendants("failure").Count());
        Directory.Delete(temporary["e/before"], recursive: true);
        GstcRun.Of(strict).Exits(1);
        GstcRun.Of("certify", kept, "--strict-baseline").Exits(3);
    }

    [Fact]
    public void A_proof_that_is_lost_fails_though_its_claim_is_not_required()
    {
        var text = EditedExample.Text("population-50g", ("[safety]", "[safety]\nrequire = [\"pump\"]"));
        GstcRun.Of("certify", temporary.Write("a.toml", text), "--out", temporary["e"]).Exits(0);
        var run = GstcRun.Of("certify", temporary.Write("a.toml", text.Replace("kappa1 = 0.0167", "kappa1 = 0.06")), "--baseline", temporary["e"]).Exits(1);
        Assert.Contains("claims.glucose: it was certified and is now refuted", run.Out);
    }

    [Theory]
    [InlineData("id,s_g,g_b\nb,0.029,81\nc,0.0285,80\na,0.028,80\n", 70, null)]
    [InlineData("id,s_g,g_b\na,0.028,80\n", 70, "patients.b")]
    [InlineData("id,s_g,g_b\na,0.028,80\nb,0.028,81\n", 70, "patients.b.s_g")]
    [InlineData(Table, 65, "meals.max_carbs")]
    [InlineData(null, 70, "scope")]
    public void A_cohort_is_held_against_its_baseline_patient_by_patient(string table, int carbs, string key)
    {
        var baseline = GstcRun.Of("certify", Study("a.toml", 70), "--cohort", temporary.Write("a.csv", Table), "--json").Exits(0).Out;
        string[] cohort = table is null ? [] : ["--cohort", temporary.Write("a.csv", table)];
        var run = GstcRun.Of(["certify", Study("a.toml", carbs), .. cohort, "--baseline", temporary.Write("b.json", baseline), "--junit", temporary["j.xml"], "--json"]);
        var keys = run.Exits(key is null ? 0 : 1).Json.GetProperty("regressions").EnumerateArray().Select(regression => regression.GetProperty("key").GetString());
        Assert.Equal(key, keys.FirstOrDefault());
        Assert.Equal(key is null ? 0 : 1, XDocument.Load(temporary["j.xml"]).Descendants("failure").Count());
    }

    [Theory]
    [InlineData("--cohort", "missing.csv")]
    [InlineData("--baseline", "missing")]
    [InlineData("--timeout", "soon")]
    [InlineData("--", "*.none")]
    public void No_error_leaves_the_last_green_reports(string option, string value)
    {
        string[] command = ["certify", Study("a.toml", 70), "--junit", temporary["j.xml"], "--markdown", temporary["m.md"], "--csv", temporary["v.csv"]];
        string[] cohort = ["--cohort", temporary.Write("a.csv", "id,s_g\na,0.028\n")];
        GstcRun.Of([.. command, .. cohort]).Exits(0);
        Assert.All(["j.xml", "m.md"], name => Assert.DoesNotContain("error:", File.ReadAllText(temporary[name])));

        GstcRun.Of([.. command, .. option == "--cohort" ? [] : cohort, option, temporary[value]]).Exits(3);
        Assert.Contains(value, XDocument.Load(temporary["j.xml"]).Descendants("error").Single().Value);
        Assert.Contains("**error**", File.ReadAllText(temporary["m.md"]));
        Assert.StartsWith(",error,", File.ReadAllLines(temporary["v.csv"])[1]);
    }

    [Fact]
    public void A_cohorts_warnings_reach_every_output()
    {
        var table = temporary.Write("a.csv", "id,s_g,age\na,0.028,44\n");
        var run = GstcRun.Of("certify", Study("a.toml", 70), "--cohort", table, "--junit", temporary["j.xml"], "--markdown", temporary["m.md"], "--out", temporary["e"]).Exits(0);
        var check = GstcRun.Of("check", temporary["e"]).Exits(0);
        string[] files = ["j.xml", "m.md", "e/result.json", "e/report.html"];
        Assert.All([run.Error, check.Error, .. files.Select(name => File.ReadAllText(temporary[name]))], text => Assert.Matches(@"(?is)warning.*\bage\b", text));
    }

    private string Study(string file, int carbs, string name = "Alike") =>
        temporary.Write(file, EditedExample.Text("nominal-70g", ("max_carbs = 70", $"max_carbs = {carbs}"), ("name = \"", $"name = \"{name}: ")));
}

using System.Text.Json;

namespace Gstc.Cli.Tests;

public sealed class TestAndReplayTests : IDisposable
{
    private readonly TemporaryDirectory folder = new();

    private string Saved => folder["counterexample.json"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void SafeGainsPassWithCoverageAndNoClaimOfACertificate()
    {
        var run = Test("nominal-70g", "--out", Saved).Exits(0);

        Assert.StartsWith("NOTHING BROKE", run.Out);
        Assert.Contains("square wave", run.Prose);
        Assert.Contains("never certify", run.Prose);
        Assert.DoesNotContain("broken", run.Out.Split("Not required by the study")[0]);
        Assert.DoesNotContain("Counterexample", run.Out);
        Assert.False(File.Exists(Saved));
    }

    [Fact]
    public void AFailureIsSavedReplaysAndGoesAwayWithMendedGains()
    {
        Assert.Contains("above the limit of 180", Test("too-weak", "--out", Saved).Exits(1).Prose);

        Assert.StartsWith("STILL BREAKS", GstcRun.Of("replay", Saved).Exits(1).Out);
        Assert.True(GstcRun.Of("replay", folder.Root, "--json").Exits(1).Json.GetProperty("value").GetDouble() > 180);
        Assert.False(GstcRun.Of("replay", Saved, "--study", Repository.ExamplePath("population-50g"), "--json").Exits(0).Json.GetProperty("still_breaks").GetBoolean());
        Assert.Matches(
            @"^DOES NOT BREAK .* This run Glucose rises to 1[0-7].* Old violation Glucose rises to 18.* What to do next .* gstc certify .*population-50g",
            GstcRun.Of("replay", Saved, "--study", Repository.ExamplePath("population-50g")).Exits(0).Prose);
        Assert.DoesNotContain("Old violation", GstcRun.Of("replay", Saved).Out);
        Assert.Contains("outside the study's assumptions", GstcRun.Of("replay", Saved, "--study", Repository.ExamplePath("nominal-70g")).Exits(3).Error);
    }

    [Fact]
    public void TheJsonHoldsCounterexamplesThatReplay()
    {
        var json = Test("sensitive-patient", "--json", "--seed", "9").Exits(1).Json;
        File.WriteAllText(Saved, json.GetProperty("counterexamples")[0].GetRawText());

        Assert.Equal((9, 200, false), (json.GetProperty("seed").GetInt32(), json.GetProperty("cases").GetInt32(), json.GetProperty("passed").GetBoolean()));
        Assert.Equal(57.09, json.GetProperty("glucose").GetProperty("witnessed")[0].GetDouble(), 0.5);
        Assert.Equal([true, false, true], json.GetProperty("claims").EnumerateArray().Select(claim => claim.GetProperty("broken").GetBoolean()));
        GstcRun.Of("replay", Saved).Exits(1);
    }

    [Fact]
    public void StressIsReportedApartAndLeavesTheExitCodeAlone()
    {
        var json = Test("nominal-70g", "--stress", "--no-search", "--json").Exits(0).Json;

        Assert.Equal(JsonValueKind.Null, json.GetProperty("glucose").GetProperty("searched").ValueKind);
        Assert.Equal(
            ["sensor-outage", "stuck-sensor", "sensor-delay", "pump-steps", "occlusion", "large-meal"],
            json.GetProperty("stress").GetProperty("faults").EnumerateArray().Where(fault => fault.GetProperty("breaks_at").GetDouble() > 0).Select(fault => fault.GetProperty("id").GetString()));
    }

    [Fact]
    public void ABaselinesCounterexampleReplaysOnlyWhenItsControllerIsNamed()
    {
        Assert.Contains("--controller basal", Test("nominal-70g", "--controller", "basal", "--out", Saved).Exits(1).Prose);

        Assert.Contains("--controller", GstcRun.Of("replay", Saved).Exits(3).Error);
        Assert.Contains("Did you mean basal?", GstcRun.Of("replay", Saved, "--controller", "basel").Exits(3).Error);
        GstcRun.Of("replay", Saved, "--controller", "basal").Exits(1);
        GstcRun.Of("replay", Saved, "--controller", "gstc").Exits(0);
    }

    [Fact]
    public void TheFilterIsMeasured()
    {
        var path = folder["ekf.toml"];
        File.WriteAllText(path, Study.Load(Repository.ExamplePath("nominal-70g")).With(estimator: new EkfEstimator()).ToToml());

        Assert.Contains("3-sigma figures are not bounds", GstcRun.Of("test", path, "--cases", "16", "--no-search").Prose);
    }

    [Fact]
    public void BadInputExitsWithThreeAndOverwritesNothing()
    {
        var study = folder["study.toml"];
        File.Copy(Repository.ExamplePath("too-weak"), study);

        Assert.Contains("--cases", GstcRun.Of("test", study, "--cases", "0").Exits(3).Error);
        Assert.Contains("--effort", GstcRun.Of("test", study, "--effort", "1").Exits(3).Error);
        Assert.Contains("already reads", GstcRun.Of("test", study, "--out", study).Exits(3).Error);
        Assert.Contains("not a counterexample", GstcRun.Of("replay", study).Exits(3).Error);
        Assert.Contains("holds no bundle and no counterexample", GstcRun.Of("replay", folder.Root).Exits(3).Error);
    }

    private static GstcRun Test(string example, params string[] options) =>
        GstcRun.Of(["test", Repository.ExamplePath(example), "--cases", "200", "--effort", "quick", .. options]);
}

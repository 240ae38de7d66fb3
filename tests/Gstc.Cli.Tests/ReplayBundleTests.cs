namespace Gstc.Cli.Tests;

/// <summary>A directory with no one counterexample to run: replay says what it holds, and gives a command that works.</summary>
public sealed class ReplayBundleTests : IDisposable
{
    private readonly TemporaryDirectory temporary = new();

    private string Bundle => temporary["bundle"];

    public void Dispose() => temporary.Dispose();

    [Fact]
    public void A_certified_bundle_has_nothing_to_replay()
    {
        GstcRun.Of("certify", Repository.ExamplePath("funnels-40g"), "--out", Bundle).Exits(0);
        Assert.StartsWith("check", Follow(Bundle, "says certified", 0));
        Follow(Path.Combine(Bundle, "counterexample.json"), "nothing to replay", 0);
        Follow(temporary.Root, "none says refuted", null);
    }

    [Fact]
    public void A_counterexample_to_a_claim_that_is_not_required_is_offered()
    {
        GstcRun.Of("certify", Repository.ExamplePath("nominal-70g"), "--out", Bundle).Exits(0);
        var command = Follow(Bundle, "only for funnels, which the study does not require", 1);
        Assert.Contains("Nothing needs mending", GstcRun.Of(command.Split(' ')).Prose);
    }

    [Fact]
    public void An_unknown_bundle_points_to_its_report()
    {
        GstcRun.Of("certify", Repository.ExamplePath("population-50g"), "--out", Bundle, "--timeout", "0.001").Exits(2);
        Assert.Matches("says unknown.*report.html", GstcRun.Of("replay", Bundle).Exits(3).Error);
    }

    [Fact]
    public void A_cohorts_bundle_names_its_refuted_patients()
    {
        var cohort = temporary.Write("cohort.csv", "id,s_g,p2,p3,n,g_b,i_b\nAda,0.01,0.025,1.3e-5,0.092,100,15\n");
        GstcRun.Of("certify", Repository.ExamplePath("population-50g"), "--cohort", cohort, "--out", Bundle).Exits(1);
        Follow(Bundle, "\"Ada\" in counterexamples/1.json", 1);
    }

    [Fact]
    public void A_directory_of_several_names_the_refuted_ones_and_a_damaged_bundle_is_called_so()
    {
        GstcRun.Of("certify", Repository.ExamplePath("funnels-40g"), Repository.ExamplePath("too-weak"), "--out", Bundle).Exits(1);
        Follow(Bundle, "holds 2 bundles, and replay runs one at a time. Refuted: too-weak.", 1);

        File.Delete(Path.Combine(Bundle, "too-weak", "counterexample.json"));
        Follow(Path.Combine(Bundle, "too-weak"), "damaged", 1);
    }

    /// <summary>Runs the command that the refusal ends with, if an <paramref name="exitCode"/> is expected of it.</summary>
    private static string Follow(string path, string message, int? exitCode)
    {
        var error = GstcRun.Of("replay", path).Exits(3).Error;
        Assert.Contains(message, error);
        var command = error.Split(": gstc ")[1].TrimEnd();
        if (exitCode is { } expected)
        {
            GstcRun.Of(command.Split(' ')).Exits(expected);
        }

        return command;
    }
}

using System.Globalization;

namespace Gstc.Cli.Tests;

public sealed class TuneCohortTests : IDisposable
{
    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Fact]
    public void A_patient_gets_a_study_of_their_own_though_another_has_no_gains()
    {
        var text = EditedExample.Text("nominal-70g", ("max_carbs = 70", "max_carbs = 40"));
        var study = temporary.Write("study.toml", text[..text.IndexOf("[controller]")]);
        var table = temporary.Write("table.csv", "id,g_b,v\nAnn,100,13\nBob,190,");
        var run = GstcRun.Of("tune", study, "--cohort", table, "--out", temporary["out"], "--for", "time-in-range", "--effort", "quick").Exits(1);
        Assert.Contains("Patient \"Bob\": Basal glucose", run.Prose);
        Assert.False(File.Exists(temporary["out/Bob.toml"]));

        var own = Study.Load(temporary["out/Ann.toml"]);
        Assert.Equal(((Bounds)100, (Exact)13), (own.Population.GB, own.Population.V));

        var figures = File.ReadAllLines(temporary["out/summary.csv"])[1].Split(',')[2..6].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray();
        Assert.InRange(figures[0], 70, 100);
        Assert.InRange(figures[1], figures[2], 100);
        Assert.Contains(FormattableString.Invariant($"Ann certified {Math.Floor(10 * figures[0]) / 10:F1} mg/dL {figures[1]:F1}% {figures[2]:F1}% {figures[3]:F1} U"), run.Prose);
    }

    [Fact]
    public void A_patient_with_no_basal_rate_is_bad_input_and_a_time_out_is_unknown()
    {
        const string rows = "id,ci,tau1,tau2,vg,p2,egp,gezi,si\nAnn,2010,49,47,253,0.0106,1.33,0.0022,0.000811";
        string[] command = ["tune", Repository.PathOf("examples", "tuning", "kanderian.toml"), "--timeout", "0.001", "--json", "--cohort"];
        GstcRun.Of([.. command, temporary.Write("table.csv", rows)]).Exits(2);

        var run = GstcRun.Of([.. command, temporary.Write("table.csv", rows + "\nBob,2010,49,47,253,0.0106,0.6,0.006,0.000811")]).Exits(3);
        Assert.Contains("table.csv:3: for patient \"Bob\", no basal rate exists", run.Error);
        Assert.Equal(["unknown", "error"], run.Json.GetProperty("patients").EnumerateArray().Select(patient => patient.GetProperty("verdict").GetString()));
    }

    [Fact]
    public void A_goal_that_fits_no_patient_moves_no_file()
    {
        var earlier = temporary.Write("out/a.toml", "earlier");
        var table = temporary.Write("table.csv", "id,g_b\na,80");
        GstcRun.Of("tune", Repository.ExamplePath("funnels-40g"), "--cohort", table, "--for", "time-in-range", "--out", temporary["out"]).Exits(3);
        Assert.Equal([earlier], Directory.GetFileSystemEntries(temporary["out"]));
    }

    [Theory]
    [InlineData("--chart", "a.svg", "not both")]
    [InlineData("--out", "tuned.toml", "Name a directory")]
    [InlineData("--out", "table.csv", "is not a folder")]
    public void Bad_usage_is_named(string option, string name, string cause)
    {
        var table = temporary.Write("table.csv", "id,g_b\na,80");
        Assert.Contains(cause, GstcRun.Of("tune", Repository.ExamplePath("nominal-70g"), "--cohort", table, option, temporary[name]).Exits(3).Error);
    }
}

using System.Globalization;
using System.Xml.Linq;

namespace Gstc.Cli.Tests;

public sealed class SimulateCommandTests : IDisposable
{
    private static readonly string Nominal = Repository.ExamplePath("nominal-70g"), Padova = Repository.ExamplePath("paper/uva-padova");

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gstc-simulate-");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void It_says_what_the_default_protocol_is()
    {
        var run = GstcRun.Of("simulate", Nominal).Exits(0);
        Assert.Contains("24 h, 40 g, 60 g, 40 g at minutes 420, 720, 1080 (the default)", run.Out);
        Assert.Contains("stayed in the safe range", run.Out);
    }

    [Fact]
    public void The_csv_has_a_row_a_minute_that_agrees_with_the_json()
    {
        var protocol = Write("meal.toml", "format = 1\nduration = 300\nmeals = [{ at = 10, carbs = 70 }]");
        var json = GstcRun.Of("simulate", Nominal, "--protocol", protocol, "--controller", "basal", "--csv", At("run.csv"), "--json").Exits(0).Json;
        var rows = File.ReadLines(At("run.csv")).Select(line => line.Split(',')).ToList();
        Assert.Equal(["patient", "minute", "glucose", "insulin"], rows[0][..4]);
        Assert.Equal(["nominal", "0", "80", "16.666667"], rows[1][..4]);
        Assert.Equal((302, "70"), (rows.Count, rows[11][5]));

        var (patient, glucose) = (json.GetProperty("patients")[0], rows.Skip(1).Select(row => double.Parse(row[2], CultureInfo.InvariantCulture)).ToList());
        Assert.Equal(glucose.Max(), patient.GetProperty("metrics").GetProperty("maximum").GetDouble(), 1e-6);
        Assert.Equal(glucose.FindIndex(value => value > 180), patient.GetProperty("left_safe_range_at").GetInt32());
    }

    [Fact]
    public void Every_patient_is_reported_by_group_and_names_stay_text()
    {
        var patients = Write("patients.csv", PadovaTable.Of("child#1", "adult#1", "child#2", "=1+<b>\e[31m"));
        var run = GstcRun.Of("simulate", Padova, "--patients", patients, "--csv", At("run.csv"), "--plot", At("run.svg")).Exits(0);
        Assert.Matches(@"(?s)child#1.*child#2.*mean, child \(2\).*adult#1.*mean, all \(4\).*No proof covers", run.Out);
        Assert.DoesNotContain('\e', run.Out);
        Assert.StartsWith("'=1+<b>", File.ReadLines(At("run.csv")).Last());
        Assert.Contains("=1+<b>", XElement.Load(At("run.svg")).Value);
    }

    [Fact]
    public void Glucose_that_reaches_zero_is_a_failure()
    {
        var gains = new Gains(0.5, 2000, Funnel.Constant(0.003), Funnel.Constant(100), new Bounds(35, 40));
        var overdose = Study.Load(Padova).With(device: new(3, 2000), gains: gains).ToToml();
        string[] arguments = ["simulate", Write("overdose.toml", overdose), "--plant", "uva-padova", "--plot", At("run.svg")];
        Assert.Contains("FAILED: glucose reached zero in adult#average", GstcRun.Of(arguments).Exits(1).Out);
        Assert.True(GstcRun.Of([.. arguments, "--json"]).Exits(1).Json.GetProperty("patients")[0].GetProperty("failed").GetBoolean());
        Assert.Contains("FAILED", GstcRun.Of([.. arguments[..2], "--paper"]).Exits(1).Out);
    }

    [Fact]
    public void The_papers_table_stands_beside_ours()
    {
        Assert.Matches(@"(?s)Ours.*adult#average.*The paper's.*99\.65.*93\.40.*No proof covers", GstcRun.Of("simulate", Padova, "--paper").Exits(0).Out);
        var json = GstcRun.Of("simulate", Padova, "--paper", "--json").Exits(0).Json;
        var alone = GstcRun.Of("simulate", Padova, "--plant", "uva-padova", "--sensor", "cgm", "--json").Exits(0).Json;
        Assert.True(System.Text.Json.JsonElement.DeepEquals(alone, json.GetProperty("three_meals")));
    }

    [Theory]
    [InlineData("uva-padova", "--plant", "padova")]
    [InlineData("pid-cbf", "--controller", "pid")]
    [InlineData("SVG", "--plot", "plot.png")]
    [InlineData("--paper", "--paper", "--plant", "bergman")]
    [InlineData("--paper", "--paper", "--csv", "run.csv")]
    [InlineData("absent.csv", "--patients", "absent.csv")]
    public void Bad_usage_names_its_remedy(string expected, params string[] options) =>
        Assert.Contains(expected, GstcRun.Of(["simulate", Nominal, .. options]).Exits(3).Error);

    [Fact]
    public void An_input_is_never_written_over()
    {
        var patients = Write("patients.csv", PadovaTable.Of("a"));
        GstcRun.Of("simulate", Padova, "--patients", patients, "--csv", Path.Combine(folder.FullName, ".", "patients.csv")).Exits(3);
        Assert.Equal(PadovaTable.Of("a"), File.ReadAllText(patients));
    }

    private string At(string name) => Path.Combine(folder.FullName, name);

    private string Write(string name, string text)
    {
        File.WriteAllText(At(name), text);
        return At(name);
    }
}

namespace Gstc.Cli.Tests;

public sealed class SimulateLogTests : IDisposable
{
    private static readonly string Subject = Repository.ExamplePath("subject-1");

    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Fact]
    public void A_study_without_gains_gives_a_log_in_its_own_unit()
    {
        var text = EditedExample.Text(
            "subject-1", ("[safety]", "glucose_unit = \"mmol/L\"\n[safety]"), ("[70, 270]", "[3.9, 15]"), ("nominal = 120", "nominal = 6.7"), ("sensor_error = 10", "sensor_error = 0.5"));
        var study = temporary.Write("study.toml", text[..text.IndexOf("[controller]", StringComparison.Ordinal)]);
        var run = GstcRun.Of("simulate", study, "--log", temporary["log.csv"], "--days", "2").Exits(0);
        Assert.Matches("cgm noise.*2 days, seed 1.*gstc fit", run.Prose);

        var log = PumpLog.Load(temporary["log.csv"]);
        Assert.Equal((GlucoseUnit.MmolPerL, 576), (log.GlucoseUnit, log.Rows.Count));
        Assert.InRange(log.Rows[0].Glucose.Value, 90, 150);
    }

    [Fact]
    public void Patient_picks_one_row_for_either_kind_of_run()
    {
        string[] chosen = ["simulate", Subject, "--patients", Patients(), "--patient", "b#2", "--json"];
        var closed = GstcRun.Of(chosen).Exits(0).Json.GetProperty("patients");
        Assert.Equal("b#2", Assert.Single(closed.EnumerateArray()).GetProperty("name").GetString());

        var logged = GstcRun.Of([.. chosen, "--log", temporary["log.csv"], "--days", "1"]).Exits(0).Json;
        Assert.Equal(("b#2", 20, 288), (logged.GetProperty("patient").GetString(), logged.GetProperty("basal_rate").GetDouble(), logged.GetProperty("rows").GetInt32()));
    }

    [Fact]
    public void A_patient_who_reaches_zero_leaves_no_log()
    {
        // This one uses 30 mg/kg/min whatever the insulin, where the liver makes 2.5.
        var patients = temporary.Write("drained.csv", PadovaTable.Of("drained").Replace("0.008,1,4.5", "0.008,30,4.5"));
        var run = GstcRun.Of("simulate", Subject, "--patients", patients, "--log", temporary["log.csv"]).Exits(1);
        Assert.Matches("glucose reached zero in drained at minute [0-9]+, so no log was written", run.Prose);
        Assert.False(File.Exists(temporary["log.csv"]));
    }

    [Theory]
    [InlineData("--log LOG --patients CSV", "Add --patient with \"a#1\" or \"b#2\"")]
    [InlineData("--patients CSV --patient c#3", "no patient is named \"c#3\". Give \"a#1\" or \"b#2\"")]
    [InlineData("--patient a#1", "Add --patients")]
    [InlineData("--log LOG --patients CSV --patient a#1 --plant bergman", "for the UVA/Padova plant")]
    [InlineData("--days 3", "only with --log")]
    [InlineData("--log LOG --days 367", "from 1 to 366")]
    [InlineData("--log LOG --days 3 --protocol CSV", "--days: it does not go with --protocol")]
    [InlineData("--log LOG --controller basal", "--controller: it does not go with --log")]
    [InlineData("--log LOG --paper", "--log: it does not go with --paper")]
    [InlineData("--log CSV --patients CSV", "already reads or writes that file")]
    public void Options_that_do_not_fit_are_refused(string options, string expected)
    {
        var arguments = options.Split(' ').Select(word => word == "LOG" ? temporary["log.csv"] : word == "CSV" ? Patients() : word);
        Assert.Contains(expected, GstcRun.Of(["simulate", Subject, .. arguments]).Exits(3).Error);
        Assert.False(File.Exists(temporary["log.csv"]));
    }

    private string Patients() => temporary.Write("patients.csv", PadovaTable.Of("a#1", "b#2"));
}

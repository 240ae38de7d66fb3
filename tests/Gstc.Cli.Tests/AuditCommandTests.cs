using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using static System.FormattableString;

namespace Gstc.Cli.Tests;

/// <summary><c>init --log</c>, <c>audit</c> and <c>certify --audit</c>.</summary>
public sealed class AuditCommandTests : IDisposable
{
    private const string NoDoses = "Nothing here is for choosing a person's doses";

    private readonly TemporaryDirectory directory = new();

    private string Made => directory["made.toml"];

    public void Dispose() => directory.Dispose();

    [Fact]
    public void Init_follows_the_rule_and_says_where_the_strength_came_from()
    {
        var run = GstcRun.Of("init", Made, "--log", Log("Jane Roe.csv")).Exits(0);

        var (text, study) = (File.ReadAllText(Made), Study.Load(Made));
        var (p, basal) = (study.Population, study.AssumedPatient.BasalRate);
        Assert.Equal(1800 / 36.0, 150_000 * (p.P3.Nominal / (p.P2.Nominal * p.N.Nominal * p.V)).ToDouble(), 1.0);
        Assert.Equal(1000 / 60.0, basal, 0.05);
        Assert.Equal(
            (true, 80, 25, 120), (study.Device.Guard, study.SafeRange.Low, study.Device.SensorError, p.GB.Nominal));
        Assert.Contains("came from a rule of thumb: 1800 / 36 U a day", text);
        Assert.Contains("Nothing here is for choosing", text);
        Assert.DoesNotContain("Jane", text);
        Assert.Contains("came from a rule of thumb, 1800 over 36 U a day", run.Prose);
        Assert.Contains("with which 0% of the readings", run.Prose);
        Assert.Contains(NoDoses, run.Prose);
        Assert.Equal(study.Evidence.Insulin, Study.Parse(study.ToToml()).Evidence.Insulin);
        Assert.Contains("exists already", GstcRun.Of("init", Made, "--log", Log()).Exits(3).Error);
        Assert.Equal(text, File.ReadAllText(Made));
    }

    [Fact]
    public void An_isf_is_used_and_named_until_somebody_edits_the_strength()
    {
        var json = GstcRun.Of("init", Made, "--log", Log(), "--isf", "25", "--json").Exits(0).Json;
        var given = GstcRun.Of("audit", Made, Log()).Exits(0).Prose;
        File.WriteAllText(Made, File.ReadAllText(Made).Replace("v = 100", "v = 50"));

        Assert.Equal(25, json.GetProperty("isf").GetDouble());
        Assert.Contains("far weaker than the 50 mg/dL", json.GetProperty("warnings").ToString());
        Assert.Contains("25 mg/dL for one unit in the nominal patient, came from the user", given);
        Assert.Contains(
            "50 mg/dL for one unit in the nominal patient, came from whoever", GstcRun.Of("audit", Made, Log()).Prose);
    }

    [Fact]
    public void A_pump_that_gives_only_micro_boluses_gives_the_same_strength_and_basal_rate()
    {
        GstcRun.Of("init", directory["rate.toml"], "--log", Log()).Exits(0);

        var run = GstcRun.Of("init", Made, "--log", Log(isPulsed: true)).Exits(0);

        // The three pulses a day that share a row with a meal's bolus are not seen.
        var (rate, pulsed) = (Study.Load(directory["rate.toml"]), Study.Load(Made));
        Assert.Equal(rate.Population.P3, pulsed.Population.P3);
        Assert.InRange(pulsed.AssumedPatient.BasalRate / rate.AssumedPatient.BasalRate, 0.98, 1);
        Assert.Contains("median", run.Error);
    }

    [Fact]
    public void High_readings_and_nights_without_rows_do_not_make_a_study_bolder()
    {
        var lines = File.ReadLines(Log()).Where(line => !Regex.IsMatch(line, "T0[0-5]"));
        var log = directory.Write("days.csv", string.Join('\n', lines).Replace(",120,", ",240,"));

        var run = GstcRun.Of("init", Made, "--log", log, "--json").Exits(0);

        Assert.Equal(140, Study.Load(Made).Population.GB.Nominal);
        Assert.Contains("capped at 140", run.Error);
        Assert.Equal(36, run.Json.GetProperty("daily_units").GetDouble(), 0.1);
    }

    [Fact]
    public void A_log_of_which_hardly_anything_counts_gets_no_pass()
    {
        var lines = File.ReadLines(Log(hasLows: true)).Select((line, k) => k is 0 or > 815 ? line : line[..^3] + ",");
        var log = directory.Write("late.csv", string.Join('\n', lines));

        Assert.Contains("shows nothing", GstcRun.Of("audit", Repository.ExamplePath("subject-1"), log).Exits(3).Error);
    }

    [Fact]
    public void A_log_that_needs_more_uptake_than_a_guard_can_hold_gets_it_with_a_warning()
    {
        var log = Log(hasLows: true);

        var json = GstcRun.Of("init", Made, "--log", log, "--isf", "10", "--json").Exits(0).Json;

        Assert.InRange(json.GetProperty("uptake").GetDouble(), 0.25, 5);
        Assert.Contains("will not be certified", json.GetProperty("warnings").ToString());
        GstcRun.Of("audit", Made, log, "--allow", "0.5").Exits(0);
    }

    [Fact]
    public void An_audit_lists_and_draws_the_episodes_and_fails_beyond_its_allowance()
    {
        GstcRun.Of("init", Made, "--log", Log()).Exits(0);
        var log = Log(hasLows: true);

        var screen = GstcRun.At(80, "audit", Made, log, "--plot", directory["audit.svg"]).Exits(1);
        var json = GstcRun.Of("audit", Made, log, "--json").Exits(1).Json;

        Assert.StartsWith("CONTRADICTED", screen.Out);
        Assert.Matches(@"2026-01-06 02:[0-5]\d +\d+ +[\d.]+ mg/dL +45 mg/dL +low", screen.Out);
        Assert.All([NoDoses, "cannot confirm", "a rule of thumb"], words => Assert.Contains(words, screen.Prose));
        Assert.Contains("Contradicts the study", XDocument.Load(directory["audit.svg"]).ToString());
        Assert.Equal(3, json.GetProperty("episodes").GetArrayLength());
        Assert.InRange(json.GetProperty("contradicted").GetDouble(), 1.01, 20);
        Assert.InRange(json.GetProperty("uptake").GetDouble(), 0.01, json.GetProperty("uptake_for_all").GetDouble());
        Assert.StartsWith("NOT CONTRADICTED", GstcRun.Of("audit", Made, log, "--allow", "20").Exits(0).Out);
    }

    [Fact]
    public void A_contradicted_study_keeps_its_verdict_and_fails_the_gate_with_a_bundle_that_has_no_name_or_date()
    {
        GstcRun.Of("init", Made, "--log", Log()).Exits(0);
        var (log, bundle, junit) = (Log("Jane Roe.csv", hasLows: true), directory["evidence"], directory["gate.xml"]);

        var run = GstcRun.Of("certify", Made, "--audit", log, "--out", bundle, "--junit", junit).Exits(1);

        Assert.StartsWith("CERTIFIED, CONTRADICTED BY THE LOG", run.Out);
        Assert.Contains("fell faster", XDocument.Load(junit).Descendants("failure").Single().ToString());
        Assert.StartsWith("CERTIFIED, CONTRADICTED BY THE LOG", GstcRun.Of("check", bundle).Exits(0).Out);
        Assert.Contains("NOT CHECKED", GstcRun.Of("check", bundle, "--exec", "true").Exits(1).Out);
        Assert.All(
            Directory.GetFiles(bundle).Select(File.ReadAllText),
            text => Assert.DoesNotMatch("Jane|2026-01-0[5-7]", text));
        Assert.Contains("a rule of thumb", File.ReadAllText(Path.Combine(bundle, "report.html")));

        var lax = GstcRun.Of("certify", Made, "--audit", log, "--allow", "20", "--baseline", bundle, "--json")
            .Exits(1).Json;
        Assert.Equal(JsonValueKind.True, lax.GetProperty("audit").GetProperty("passes").ValueKind);
        Assert.Equal(
            "audit.allow", lax.GetProperty("regressions").EnumerateArray().Single().GetProperty("key").GetString());
        Assert.Contains("audit: the study was held", GstcRun.Of("certify", Made, "--baseline", bundle).Exits(1).Prose);
    }

    [Theory]
    [InlineData("init NEW --isf 40", "no log")]
    [InlineData("init NEW --log LOG --isf 2.8", "mmol/L")]
    [InlineData("init NEW --log LOG --isf nan", "--isf takes")]
    [InlineData("init NEW --log SHORT", "less than a day")]
    [InlineData("audit STUDY LOG --allow 100", "--allow takes")]
    [InlineData("audit STUDY LOG --plot LOG", "already reads")]
    [InlineData("certify STUDY --allow 2", "no log")]
    [InlineData("certify STUDY --audit LOG --cohort LOG", "one person's")]
    public void Bad_input_names_its_cause(string line, string cause)
    {
        var run = GstcRun.Of([.. line.Split(' ').Select(word => word switch
        {
            "NEW" => Made,
            "LOG" => Log(),
            "SHORT" => Log("short.csv", hours: 20),
            "STUDY" => Repository.ExamplePath("subject-1"),
            _ => word,
        })]).Exits(3);

        Assert.Contains(cause, run.Error);
        Assert.False(File.Exists(Made));
    }

    /// <summary>1 U/h and three boluses of 4 U a day, with no carbs. The lows come at night.</summary>
    private string Log(string name = "log.csv", bool isPulsed = false, bool hasLows = false, int hours = 72) =>
        directory.Write(name, "time,glucose (mg/dL),basal (U/h),bolus (U)\n" + string.Concat(
            from k in Enumerable.Range(0, (12 * hours) + 1)
            let minute = (5 * k) + 720
            let glucose = hasLows && minute % 1440 is >= 120 and < 240
                ? Math.Max(45, 120 - (3 * ((minute % 1440) - 120)))
                : 120
            let bolus = (minute % 1440 is 420 or 780 or 1140 ? 4 : 0) + (isPulsed ? 1.0 / 12 : 0)
            let time = new DateTime(2026, 1, 5).AddMinutes(minute)
            select Invariant($"{time:s},{glucose},{(isPulsed ? 0 : 1)},{bolus}\n")));
}

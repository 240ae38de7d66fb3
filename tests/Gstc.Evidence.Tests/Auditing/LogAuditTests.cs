using FsCheck;
using FsCheck.Fluent;
using Gstc.Properties;
using Gstc.Trials;

namespace Gstc.Evidence.Tests.Auditing;

public class LogAuditTests
{
    private static readonly Study Subject = EditedExample.Load("subject-1");

    /// <summary>With no spread and an exact sensor, the shadow has no slack to hide a fault in.</summary>
    private static readonly Study Tight = Subject.With(
        Subject.Population.With(0.011, 0.0106, 8.6e-6, gB: 120, iB: 11), device: Subject.Device.With(sensorError: 0));

    public static TheoryData<string> Kinds => ["subject-1", "tight", "no lags", "errors and uptake"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void No_patient_of_a_study_contradicts_it_whatever_the_boluses(string kind)
    {
        var study = kind switch
        {
            "subject-1" => Subject,
            "tight" => Tight,
            "no lags" => EditedExample.Load("population-50g"),
            _ => Subject.With(
                Subject.Population with { Uptake = 0.2, InsulinLag = new(0.5, 30) },
                device: Subject.Device.With(pumpError: 3) with { RelativeSensorError = 0.2, MissedReadings = true }),
        };
        var scenarios = Generators.Scenarios(study).Generator.Sample(60, new Rnd(21), size: 100);

        var audits = scenarios.Select((scenario, k) => Audit(study, Logged(study, scenario, units: k % 4 * 12)));

        var readings = audits.SelectMany(audit => audit.Readings).ToList();
        Assert.DoesNotContain(readings, reading => reading.Excess > 0);
        Assert.Contains(readings, reading => reading.Shadow > reading.Glucose - 3);
    }

    [Fact]
    public void A_fall_beyond_the_study_is_an_episode_and_the_uptake_that_it_gives_is_the_least_that_covers_it()
    {
        var exercise = Signal.Steps([new(0, 0), new(600, -1.5), new(660, 0), new(1000, -0.6), new(1030, 0)]);
        var rows = Logged(Tight, new(Tight.Population.Nominal, 1440) { Disturbance = exercise }, units: 0);

        var audit = Audit(Tight, rows, allow: 0);

        Assert.Equal([true, false], audit.Episodes.Select(episode => episode.IsLow));
        Assert.InRange(audit.Episodes[0].Start, 605, 610);
        Assert.InRange(audit.Episodes[0].End, 660, 720);
        Assert.Equal(rows.Min(row => row.Glucose), audit.Episodes[0].Lowest);
        Assert.Equal(100.0 * audit.Episodes.Sum(episode => episode.Readings) / (289 - 36), audit.Contradicted, 9);
        Assert.InRange(audit.Uptake.Value, 1.3, 1.5);
        Assert.True(Audit(WithUptake(audit.Uptake.Value), rows, allow: 0).Passes);
        Assert.False(Audit(WithUptake(Math.Round(audit.Uptake.Value - 0.01, 2)), rows, allow: 0).Passes);
        Assert.Equal((true, 0), (Audit(Tight, rows, allow: 20).Passes, Audit(Tight, rows, allow: 20).Uptake));

        static Study WithUptake(double uptake) => Tight.With(Tight.Population with { Uptake = uptake });
    }

    [Fact]
    public void A_bolus_in_the_log_explains_its_fall_and_one_that_it_lacks_does_not()
    {
        var rows = Logged(Tight, new(Tight.Population.Nominal, 1440), units: 3);
        var basal = Tight.AssumedPatient.BasalRate;

        // The run took each bolus over five minutes, and a log gives it at once.
        var atOnce = rows.ConvertAll(row => row with { Basal = basal, Bolus = 5 * (row.Basal.Value - basal) });

        Assert.Empty(Audit(Tight, atOnce).Episodes);
        Assert.InRange(Audit(Tight, atOnce.ConvertAll(row => row with { Bolus = 0 })).Contradicted, 10, 100);
    }

    [Fact]
    public void Readings_count_only_after_three_hours_of_known_insulin()
    {
        var rows = Steady(1440, minute => minute is >= 600 and < 700 ? 45 : 120)
            .ConvertAll(row => row.Minute is >= 500 and < 600 ? row with { Basal = null } : row);

        var audit = Audit(Subject, rows);

        Assert.Equal((0, 36 + 20 + 36), (audit.Contradicted, audit.LeftOut));
        Assert.Contains("no reading counts", Assert.Throws<InputException>(() => Audit(Subject, rows[..30])).Message);
    }

    [Fact]
    public void A_reading_at_the_top_of_a_sensors_range_has_no_upper_bound()
    {
        var stopped = Subject.With(Subject.Population.With(sG: 0));

        Assert.Equal(0, Audit(stopped, Off(400)).Contradicted);
        Assert.InRange(Audit(stopped, Off(380)).Contradicted, 50, 100);

        static List<LogRow> Off(double reading) => Steady(900, _ => reading).ConvertAll(row => row with { Basal = 0 });
    }

    [Fact]
    public void A_fall_that_no_uptake_covers_has_none()
    {
        var audit = Audit(Subject, Steady(600, minute => minute % 60 < 30 ? 350 : 60));

        Assert.Null(audit.Uptake);
        Assert.Contains("Not even an uptake of 5 mg/dL/min", AuditText.Remedy(audit));
    }

    [Theory]
    [InlineData("guarded-uva-padova", "Bergman")]
    [InlineData("funnels-40g", "sampled")]
    public void Other_kinds_of_study_are_refused(string name, string cause) => Assert.Contains(
        cause, Assert.Throws<InputException>(() => Audit(EditedExample.Load(name), Steady(600, _ => 120))).Message);

    [SkippableFact]
    public void Nearly_every_real_log_gives_a_proved_guard_that_its_last_third_bears_out()
    {
        var logs = Directory.GetFiles(Path.GetDirectoryName(ReferenceData.PathOf("logs", "real", "uom-2301.csv")));

        var borneOut = logs.Count(path =>
        {
            var rows = PumpLog.Load(path).Rows;
            var isEarly = rows.ToLookup(row => row.Minute < rows[^1].Minute * 2 / 3);
            var study = new DoseStudy([.. isEarly[true]], GlucoseUnit.MgPerDl, null, default).Audit.Study;
            return Audit(study, [.. isEarly[false]], allow: 2).Passes
                && Verify.Conditions.Prove(study).Proves(Claim.Glucose);
        });

        Assert.InRange(borneOut, logs.Length - 2, logs.Length);
    }

    private static LogAudit Audit(Study study, List<LogRow> rows, double allow = 1) => new(study, rows, allow, default);

    private static List<LogRow> Steady(int minutes, Func<int, double> reading) =>
        [.. Enumerable.Range(0, minutes / 5).Select(k => new LogRow(5 * k, reading(5 * k), 22, 0, 0))];

    /// <summary>Basal insulin, with so many more units every seven hours and a stop after each.</summary>
    private static List<LogRow> Logged(Study study, Scenario scenario, double units)
    {
        List<LogRow> rows = [];
        ClosedLoop.Of(study, (minute, reading) =>
        {
            var isStopped = units > 10 && minute % 420 is > 300 and < 400;
            var rate = isStopped ? 0 : study.AssumedPatient.BasalRate + (minute % 420 == 240 ? 200 * units : 0);
            rows.Add(new(minute, double.IsNaN(reading) ? null : reading, rate, 0, 0));
            return rate;
        }).Run(scenario);
        return rows;
    }
}

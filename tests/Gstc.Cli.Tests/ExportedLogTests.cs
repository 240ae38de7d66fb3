using System.Text.Json;

namespace Gstc.Cli.Tests;

public sealed class ExportedLogTests : IDisposable
{
    private static readonly TimeSpan Offset = TimeSpan.FromHours(5.5);

    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Fact]
    public void A_simulated_week_gives_the_same_rows_and_study_in_all_three_formats()
    {
        GstcRun.Of("simulate", Repository.ExamplePath("subject-1"), "--log", temporary["week.csv"]).Exits(0);
        var week = PumpLog.Load(temporary["week.csv"]);
        var study = StudyOf(temporary["week.csv"]);
        Assert.Contains(week.Rows, row => row.Glucose is null);

        foreach (var path in new[] { AsNightscout(week), AsTidepool(week) })
        {
            var log = PumpLog.Load(path);
            Assert.Equal(week.Rows.Select(Rounded), log.Rows.Select(Rounded));
            Assert.Equal(week.Start, log.Start);
            Assert.Equal(study, StudyOf(path));
        }

        static LogRow Rounded(LogRow row) => row with { Basal = Math.Round(row.Basal.Value, 9) };
    }

    [Fact]
    public void Local_times_that_are_marked_as_UTC_get_a_warning()
    {
        GstcRun.Of("simulate", Repository.ExamplePath("subject-1"), "--log", temporary["week.csv"]).Exits(0);
        var path = AsTidepool(PumpLog.Load(temporary["week.csv"]));
        Assert.Empty(PumpLog.Load(path).Warnings);

        var mistimed = PumpLog.Parse(File.ReadAllText(path).Replace("+05:30", "Z"));
        Assert.Contains(mistimed.Warnings, warning => warning.Contains("clocks of the pump and the sensor"));
    }

    private static DateTimeOffset TimeOf(PumpLog log, LogRow row) => new(log.ClockAt(row.Minute).Value, Offset);

    /// <summary>Rows in which the rate stays the same, by U/h, with their length in minutes.</summary>
    private static IEnumerable<(LogRow Row, double Rate, double Minutes)> Runs(PumpLog log, Func<LogRow, object> key)
    {
        var starts = log.Rows.Where((row, k) => k == 0 || !key(row).Equals(key(log.Rows[k - 1]))).ToList();
        var ends = starts.Skip(1).Select(row => row.Minute).Append(log.Rows[^1].Minute + 5);
        return starts.Zip(ends, (row, end) => (row, Math.Round(row.Basal.Value * 0.06, 3), end - row.Minute));
    }

    private string StudyOf(string log)
    {
        var path = temporary[$"{Path.GetFileName(log)}.toml"];
        GstcRun.Of("init", path, "--log", log).Exits(0);
        return File.ReadAllText(path);
    }

    private string Write(string name, IEnumerable<object> records) =>
        temporary.Write(name, JsonSerializer.Serialize(records.Reverse()));

    /// <summary>The schedule has half the usual rate from 22:00 to 04:00, and temporary rates make it good.</summary>
    private string AsNightscout(PumpLog log)
    {
        var usual = Math.Round(log.Rows[0].Basal.Value * 0.06, 3);
        object[] basal =
        [
            new { time = "00:00", value = usual / 2 },
            new { time = "04:00", value = usual },
            new { time = "22:00", value = usual / 2 },
        ];
        var store = new { Usual = new { timezone = "Asia/Kolkata", units = "mg/dl", basal } };
        Write("site/profile.json", [new { startDate = "2025-12-01T00:00:00Z", defaultProfile = "Usual", store }]);
        Write("site/entries.json", log.Rows.Where(row => row.Glucose is not null).Select(
            row => new { type = "sgv", sgv = row.Glucose, date = TimeOf(log, row).ToUnixTimeMilliseconds() }));

        var runs = Runs(log, row => (row.Basal, Scheduled(row)));
        var temps = runs.Where(run => run.Rate != Scheduled(run.Row)).Select(run => new
        {
            eventType = "Temp Basal",
            created_at = TimeOf(log, run.Row).UtcDateTime,
            duration = run.Minutes,
            percent = run.Rate == usual ? 100 : default(int?),
            absolute = run.Rate == usual ? default(double?) : run.Rate,
        });
        var doses = log.Rows.Where(row => row.Bolus + row.Carbs > 0).Select(row => new
        {
            eventType = "Meal Bolus",
            created_at = TimeOf(log, row),
            insulin = row.Bolus / 1000,
            carbs = row.Carbs,
        });
        Write("site/treatments.json", [.. temps, .. doses]);
        return temporary["site"];

        double Scheduled(LogRow row) => TimeOf(log, row).Hour is >= 4 and < 22 ? usual : usual / 2;
    }

    private string AsTidepool(PumpLog log)
    {
        var readings = log.Rows.Where(row => row.Glucose is not null).Select(row => new
        {
            type = "cbg",
            time = TimeOf(log, row).UtcDateTime,
            units = "mmol/L",
            value = Math.Round(row.Glucose.Value / 18.01559, 5),
        });
        var basals = Runs(log, row => (row.Basal, TimeOf(log, row).Date)).Select(run => new
        {
            type = "basal",
            deliveryType = run.Row.Basal == log.Rows[0].Basal ? "scheduled" : "temp",
            time = TimeOf(log, run.Row).UtcDateTime,
            timezoneOffset = Offset.TotalMinutes,
            rate = run.Rate,
            duration = run.Minutes * 60_000,
        });
        var doses = log.Rows.Where(row => row.Bolus + row.Carbs > 0).SelectMany(row => new object[]
        {
            new { type = "wizard", time = TimeOf(log, row), carbInput = row.Carbs, bolus = $"{row.Minute}" },
            new { type = "bolus", time = TimeOf(log, row), normal = row.Bolus / 1000, id = $"{row.Minute}" },
        });
        return Write("tidepool.json", [.. readings, .. basals, .. doses]);
    }
}

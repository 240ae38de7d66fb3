using System.Globalization;
using System.Text;
using static System.FormattableString;
using static Gstc.Model.Tests.LogText;

namespace Gstc.Model.Tests;

/// <summary>Ordinary slips in a log, none of which may give other doses or readings in silence.</summary>
public class LogSlipTests
{
    private const string Titles = "time,glucose (mg/dL),basal (U/h),bolus (U),carbs (g)";
    private const int Day = 288, Week = 7 * Day;

    private static readonly DateTime Start = new(2026, 1, 5);

    /// <summary>The rows at which meals are eaten: three a day, at times that wander.</summary>
    private static readonly int[] Meals =
        [.. Enumerable.Range(0, 21).Select(k => (k / 3 * Day) + 84 + (k % 3 * 66) + (k * 7 % 19))];

    private static readonly PumpLog Clean = Log(Row);

    [Fact]
    public void The_clean_log_has_no_warning() => Assert.Empty(Clean.Warnings);

    [Theory]
    [InlineData(0, true)]
    [InlineData(2, true)]
    [InlineData(2, false)]
    [InlineData(60, true)]
    [InlineData(120, false)]
    public void A_dose_that_is_logged_twice_counts_once(int seconds, bool isBolus)
    {
        var log = Log(k => Row(k) + (Meals.Contains(k) ? Again(k, seconds, isBolus) : ""));
        Assert.Equal(Clean.Rows, log.Rows);
        Assert.Contains($"same {(isBolus ? "bolus" : "carbs")}, which counts once", Assert.Single(log.Warnings));
    }

    [Fact]
    public void Repeats_do_not_make_small_boluses_pass_for_micro_boluses()
    {
        var log = Log(k => $"{Time(k)},99,0.3,{(k % 20 == 0 ? $"0.5,|{Time(k, 60)},,,0.5" : "")},|");
        Assert.Equal(101 * 500, log.Rows.Sum(row => row.Bolus));
    }

    [Fact]
    public void A_bolus_that_is_logged_at_its_start_and_its_end_counts_once()
    {
        var log = Log(k => Row(k) + (Meals.Contains(k) ? Again(k, 40 * Bolus(k), isBolus: true) : ""));
        Assert.Equal(Clean.Rows, log.Rows);
        Assert.Contains(log.Warnings, warning => warning.Contains("where it starts and where it ends"));
    }

    [Fact]
    public void Boluses_that_are_split_by_habit_both_count()
    {
        var log = Log(k => Row(k) + (Meals.Contains(k) ? Again(k, 270, isBolus: true) : ""));
        Assert.Equal(2 * Clean.Rows.Sum(row => row.Bolus), log.Rows.Sum(row => row.Bolus));
        Assert.Contains("both count", Assert.Single(log.Warnings));
    }

    [Theory]
    [InlineData(12, 1, 0)]
    [InlineData(1, 4, 0)]
    [InlineData(6, 1, 0.04)]
    public void Twins_that_are_late_few_or_rounded_get_a_warning(int lag, int every, double off)
    {
        int[] doubled = [.. Meals.Where((_, k) => k % every == 0)];
        var log = Log(k => Row(k)
            + (doubled.Contains(k - lag) ? Invariant($"{Time(k, 30)},,,{Bolus(k - lag) + off},|") : ""));
        Assert.Contains(log.Warnings, warning => warning.Contains("both count"));
    }

    [Fact]
    public void Micro_boluses_with_an_echo_get_a_warning() => Assert.Contains(
        Log(k => $"{Time(k)},99,0,0.1,|{Time(k, 60)},,,0.1,|").Warnings, warning => warning.Contains("both count"));

    [Fact]
    public void Days_of_meals_with_no_bolus_get_a_warning() => Assert.Contains(
        Log(k => k < 4 * Day ? Row(k) : $"{Time(k)},99,1,0,{(Meals.Contains(k) ? 50 : 0)}|").Warnings,
        warning => warning.Contains("have no bolus"));

    [Fact]
    public void Zeros_in_the_sensors_rows_of_a_merged_log_are_refused() => Assert.Contains(
        "ambiguous",
        Assert.Throws<InputException>(() => Log(k => $"{Time(k)},99,0,0,0|{Time(k, 60)},,1.2,0,0|")).Message);

    [Theory]
    [InlineData("corr", "2")]
    [InlineData("Korrektur", "2")]
    [InlineData("auto", "2")]
    [InlineData("target correction (U)", "2")]
    [InlineData("temp basal ratio", "1.5")]
    [InlineData("multiplier", "1.5")]
    [InlineData("mode", "SUSP")]
    public void A_column_that_changes_the_insulin_away_from_other_doses_is_refused(string title, string cell) =>
        Assert.Contains(title.Split(" (")[0], Refusal($"{Titles},{title}|0,99,1,,,|5,99,,,,{cell}|10,99,,,,|"));

    [Theory]
    [InlineData(300, 1)]
    [InlineData(60, 1)]
    [InlineData(60, 7)]
    public void Equal_micro_boluses_all_count_unless_they_come_again_at_once(int seconds, int sizes)
    {
        var rows = Enumerable.Range(0, 210)
            .Select(k => (Time: k * seconds, Units: 0.05 * (1 + (k / 2 % sizes))))
            .ToList();
        var log = Read(Text(rows));
        Assert.Equal(rows.Sum(row => 1000 * row.Units), log.Rows.Sum(row => row.Bolus), 1e-6);
        Assert.Empty(log.Warnings);

        var twice = Read(Text(rows.SelectMany(row => new[] { row, row with { Time = row.Time + 2 } })));
        Assert.Equal(log.Rows.Sum(row => row.Bolus), twice.Rows.Sum(row => row.Bolus));

        static string Text(IEnumerable<(int Time, double Units)> some) =>
            "time (s),glucose,basal,bolus|"
                + string.Concat(some.Select(row => Invariant($"{row.Time},99,0,{row.Units:F2}|")));
    }

    [Theory]
    [InlineData("basal (U/min),bolus,cho", "0.02", "bolus: the column has no unit, and may be per minute")]
    [InlineData("basal (mU/min),bolus,cho", "20", "bolus: the column has no unit, and may be per minute")]
    [InlineData("basal,bolus,cho", "0.02 U/min", "bolus: the column has no unit, and may be per minute")]
    [InlineData("basal (U/min),bolus (U/min),cho", "0.02", "multiply each by the minutes")]
    public void Beside_a_rate_per_minute_the_boluses_need_their_unit(string titles, string rate, string expected) =>
        Assert.Contains(expected, Refusal($"t,glucose,{titles}|0,99,{rate},0.5,8"));

    [Fact]
    public void Beside_a_rate_per_minute_the_carbs_need_their_unit() =>
        Assert.Contains("may be per minute", FitRefusal("t,glucose,basal (U/min),bolus (U),cho|0,99,0.02,0.5,8"));

    [Theory]
    [InlineData("extended")]
    [InlineData("Normal")]
    [InlineData("square")]
    [InlineData("absolute")]
    [InlineData("amount")]
    [InlineData("temp")]
    [InlineData("percent")]
    [InlineData("temp (%)")]
    public void A_title_that_names_part_of_a_dose_is_refused(string title) =>
        Assert.Contains($"\"{title}\" may hold insulin", Refusal($"{Titles},{title}|0,99,1,,,50|5,99,1,,,50"));

    [Theory]
    [InlineData("0,99,1,,,|5,99,,2,,1.5|10,99,,,,")]
    [InlineData("0,99,1,0,0,0|5,99,1,2,0,1.5|10,99,1,0,0,0")]
    [InlineData("0,99,1,,,|5,99,2,,,|10,99,1,2,,1.5|15,99,2,,,")]
    [InlineData("0,99,1,,,100|5,99,,,,|10,,1,,,50")]
    public void Any_column_with_numbers_only_beside_doses_is_refused(string rows)
    {
        Assert.Contains("\"jatkettu\" may hold insulin", Refusal($"{Titles},jatkettu|{rows}"));
        Assert.Contains("was ignored", Assert.Single(Read($"{Titles},BG input|{rows}").Warnings));
    }

    [Theory]
    [InlineData("suspended", "false", "true")]
    [InlineData("isPaused", "", "x")]
    [InlineData("pump running", "yes", "no")]
    [InlineData("state", "NORMAL_PUMPING", "USER_SUSPEND")]
    [InlineData("event", "", "Pump stopped")]
    public void Words_that_stop_the_pump_are_refused_unless_the_rate_agrees(string title, string on, string off)
    {
        var text = $"{Titles},{title}|0,99,1,,,{on}|5,99,RATE,,,{off}|10,99,,,,{off}|15,99,1,,,{on}|30,99,,,,{on}";
        Assert.Contains($"\"{title}\" may hold insulin", Refusal(text.Replace("RATE", "1")));
        Assert.Contains("was ignored", Assert.Single(Read(text.Replace("RATE", "0")).Warnings));
    }

    [Theory]
    [InlineData("skin temp")]
    [InlineData("battery (%)")]
    [InlineData("noise")]
    public void A_column_beside_the_readings_is_ignored(string title) =>
        Assert.Contains(
            "was ignored", Assert.Single(Read($"{Titles},{title}|0,99,1,,,33|5,99,,2,,34|10,99,,,,33").Warnings));

    [Fact]
    public void All_doubtful_columns_are_named_at_once_by_their_whole_titles()
    {
        Assert.Matches(
            @"""Correction \(U\)"" and ""FoodDelivered"" may hold.*Remove a column that is part of a total",
            Refusal($"{Titles},Correction (U),FoodDelivered|0,99,1,4,30,1,3"));

        const string TwoUnits = "time,glucose,basal,bolus,Carbs (grams),Carbs (servings)|0,99,1,2,30,";
        Assert.Equal(30, Read(TwoUnits).Rows[0].Carbs);
        Assert.Equal(["The column \"Carbs (servings)\" was ignored."], Read(TwoUnits).Warnings);
        Assert.Contains("\"Carbs (grams)\" and \"Carbs (servings)\" may both", FitRefusal(TwoUnits + "3"));
    }

    [Fact]
    public void The_units_of_each_row_under_a_title_of_rates_get_a_warning() =>
        Assert.Contains("as in basal (U/5min)", Assert.Single(Log(k => Row(k, "0.1")).Warnings));

    [Theory]
    [InlineData("Basal Rate (U/5min)", "0.1")]
    [InlineData("basal [units per 15 minutes]", "0.3")]
    [InlineData("basal_u_per_5min", "0.1")]
    [InlineData("basal (mU/5 min)", "100")]
    [InlineData("basal", "0.6 U/30min")]
    public void A_rate_may_be_the_units_of_so_many_minutes(string title, string cell) =>
        Assert.Equal(20, Read($"time,glucose,{title},bolus,carbs|0,99,{cell},,").Rows[0].Basal.Value, 1e-9);

    [Fact]
    public void Zeros_that_may_mean_no_change_are_refused()
    {
        Assert.Contains(":3: basal: the zeros", Refusal(Text(k => Row(k, k % Day == 0 ? "1.2" : "0"))));
        Assert.Contains("ambiguous", Refusal(Text(k => Row(k, k % 3 == 0 ? "1.2" : "0"))));
        Assert.Contains("ambiguous", Refusal(Text(k => Row(k, Meals.Contains(k) ? "0" : k % 36 == 0 ? "1.2" : ""))));
        Assert.Empty(Log(k => Row(k, k % Day < 80 ? "0" : "1.2")).Warnings);
    }

    [Theory]
    [InlineData(12, "60 minutes before")]
    [InlineData(-12, "60 minutes after")]
    [InlineData(60, "300 minutes before")]
    public void A_pump_on_another_clock_gets_a_warning(int rowsLate, string expected)
    {
        var text = Text(k => Invariant($"{Time(k)},{Glucose(k)},1.2,{Doses(k - rowsLate)}|"));
        Assert.Matches($"{expected} the logged meals, so the clocks", Assert.Single(Read(text).Warnings));
        Assert.Matches($"{expected} the logged boluses", Read(text.Replace("carbs (g)", "kcal")).Warnings[^1]);
    }

    [Theory]
    [InlineData(6 * Day, Week, "")]
    [InlineData(6 * Day, Week, "0")]
    [InlineData(Week - 48, Week, "")]
    [InlineData(0, Day, "")]
    [InlineData(2 * Day, 3 * Day, "")]
    public void Readings_with_no_data_from_the_pump_are_left_out(int from, int to, string filler)
    {
        var log = Log(k => k >= from && k < to ? $"{Time(k)},{Glucose(k)},{filler},{filler},{filler}|" : Row(k));
        Assert.Equal(Enumerable.Range(from, to - from), LeftOut(log));
        Assert.StartsWith($"Line {from + 2}: the pump's data is missing", Assert.Single(log.Warnings));
    }

    [Fact]
    public void Where_rates_are_seldom_given_the_pumps_data_ends_at_its_last_dose()
    {
        Assert.Empty(Log(k => Row(k, k == 0 ? "1.2" : "")).Warnings);
        var log = Log(k => k < 6 * Day ? Row(k, k == 0 ? "1.2" : "") : $"{Time(k)},{Glucose(k)},,,|");
        Assert.Equal(Enumerable.Range(Meals[17] + 1, Week - Meals[17] - 1), LeftOut(log));
    }

    [Fact]
    public void Micro_boluses_that_start_late_or_end_early_leave_the_rest_out()
    {
        var log = Log(k => $"{Time(k)},99,0,{(k is >= 60 and < 1900 ? "0.05" : "0")},|");
        Assert.Equal([.. Enumerable.Range(0, 60), .. Enumerable.Range(1900, Week - 1900)], LeftOut(log));
    }

    [Theory]
    [InlineData("mg/dL", "107 38 38 102", "107 - - 102")]
    [InlineData("mg/dL", "107 5 10 102", "107 - - 102")]
    [InlineData("mg/dL", "107 110 108 1", "107 110 108 -")]
    [InlineData("mmol/L", "6 2.1 0.3 6", "108 - - 108")]
    [InlineData("mg/dL", "107 52 38 38 49", "107 52 38 38 49")]
    [InlineData("mg/dL", "90 38 33 37 90", "90 38 33 37 90")]
    [InlineData("mg/dL", "107 25 25 102", "107 - - 102")]
    [InlineData("mg/dL", "99 38 38 38 38 38 38 38 38 99", "99 - - - - - - - - 99")]
    [InlineData("mg/dL", "99 25 25 25 25 25 25 25 25 99", "99 25 25 25 25 25 25 25 25 99")]
    [InlineData("mg/dL", "107 39 39 102", "107 39 39 102")]
    public void An_error_code_is_no_reading_and_a_low_stays(string unit, string cells, string expected)
    {
        var log = Read(Readings(unit, cells));
        Assert.Equal(
            expected,
            string.Join(' ', log.Rows.Select(row => row.Glucose?.ToString("F0", CultureInfo.InvariantCulture) ?? "-")));
        Assert.Equal(expected.Contains('-'), log.Warnings.Any(warning => warning.Contains("error code")));
    }

    [Theory]
    [InlineData("mmol/L", "5 4 3.1 2.6 0.1 0.1 2.6 3.9 5.5")]
    [InlineData("mg/dL", "90 72 56 Low 2 Low 70 99")]
    public void A_number_that_stands_for_a_low_is_refused_with_an_offer_of_Low(string unit, string cells) =>
        Assert.Contains("write Low", Refusal(Readings(unit, cells)));

    [Theory]
    [InlineData(0)]
    [InlineData(70)]
    public void A_repeated_hour_in_a_sorted_file_is_named_and_left_out(int seconds)
    {
        var hours = Series("2024-10-27T00:00", 24, 100)
            + Series($"{new DateTime(2024, 10, 27, 1, 0, 0).AddSeconds(seconds):s}", 24, 124);
        var log = Read(Header + string.Join('|', hours.Split('|').Order(StringComparer.Ordinal)));
        Assert.Contains("the clock is put back", Assert.Single(log.Warnings));
        Assert.All(log.Rows, row => Assert.Equal(row.Minute is >= 60 and < 120, row.Basal is null));
    }

    [Fact]
    public void Times_are_told_as_the_clock_showed_them()
    {
        var zoned = Read(At("2024-03-31T01:55+01:00", "2024-03-31T03:00+02:00", "2024-03-31T02:05+01:00"));
        Assert.Equal(["01:55", "03:00", "02:05"], zoned.Rows.Select(row => zoned.TimeOf(row.Minute)[^5..]));

        var putBack = Read(Header + Series("2024-10-27T00:00", 24, 100) + Series("2024-10-27T01:00", 24, 124));
        Assert.Equal(
            ["01:55", "01:00", "02:55"],
            new[] { 115, 120, 235 }.Select(minute => putBack.TimeOf(minute)[^5..]));

        var mixed = Read(At([.. Enumerable.Range(10, 20)
            .Select(k => k % 2 == 0 ? $"2024-01-05T07:{k}Z" : $"2024-01-05T08:{k}+01:00")]));
        Assert.Equal([new(0, new(2024, 1, 5, 8, 10, 0))], mixed.Content.Clocks);
    }

    [Theory]
    [InlineData("time (yyyy-dd-mm)", "2026-03-02 07:30")]
    [InlineData("time (YYYY/DD/MM hh:mm)", "2026/03/02 07:30")]
    [InlineData("time (yy-mm-dd)", "26-02-03 07:30")]
    [InlineData("time (yyyy-mm-dd)", "2026-02-03 07:30")]
    [InlineData("date (ms)", "1770103800000")]
    [InlineData("timestamp_ms", "1770103800000")]
    [InlineData("unix time (s)", "1770103800")]
    [InlineData("epoch", "1770103800")]
    public void A_title_may_say_how_times_are_written(string title, string cell) =>
        Assert.Equal(new DateTime(2026, 2, 3, 7, 30, 0), Read(At(cell).Replace("time", title)).Start);

    [Fact]
    public void Milliseconds_from_any_start_are_no_dates() =>
        Assert.Equal(
            [0, 5], Read(At("1700000000", "1700300000").Replace("time", "time (ms)")).Rows.Select(row => row.Minute));

    [Theory]
    [InlineData("[|  {|    \"date\": 1767571200000,|\"sgv\": 120}]", "JSON")]
    [InlineData("{\"time\":0,\"glucose\":99}|{\"time\":5,\"glucose\":99}", "JSON")]
    [InlineData("<patient id=\"1\">|<event ts=\"05-01-2026\" value=\"120\"/>", "XML")]
    [InlineData("\uFEFF<?xml version=\"1.0\"?><a/>", "XML")]
    [InlineData("|<!DOCTYPE html><p>time,glucose", "an HTML page")]
    [InlineData("%PDF-1.7", "a PDF document")]
    public void Another_kind_of_text_is_named(string text, string kind) => Assert.StartsWith(
        $"this is {kind},",
        Assert.Throws<InputException>(() => CsvLog.Read(text.Replace('|', '\n'), new(), null)).Problem);

    [Theory]
    [InlineData("PK\u0003\u0004 xl/workbook.xml", "an Excel workbook")]
    [InlineData("PK\u0003\u0004 log.csv", "a zip archive")]
    [InlineData("\u001F\u008B\u0008", "a gzip archive")]
    [InlineData("%PDF-1.7\n\0", "a PDF document")]
    public void Another_kind_of_file_is_named(string bytes, string kind) => Assert.StartsWith(
        $"this is {kind}",
            Assert.Throws<InputException>(() => TextFile.Decode(Encoding.Latin1.GetBytes(bytes), null)).Problem);

    [Theory]
    [InlineData("Export for Jane Roe, SN 7654321|" + Header + "0,99,1,,|# Jane Roe|Checked by Jane")]
    [InlineData("name," + Header + "Jane,0,99,1,,|Roe,5,99,1,,")]
    [InlineData("7654321,99,Jane|" + Header + "0,99,1,,")]
    [InlineData(Header + "0,99,1,,,Jane")]
    [InlineData(Header + "0,99,1,,|5,99,1,,\"Jane")]
    [InlineData(Header + "2026-01-05 08:00,99,1,,|Jane Roe,7654321,,,")]
    [InlineData(Header + "2026-01-05 08:00 Jane,99,1,,")]
    [InlineData(Header + "0,99,1,2 U by Jane,")]
    [InlineData(Header + "0,99,1,2,Jane")]
    [InlineData(Header + "0,99,1,,|5,7654321,1,,|10,99,1,,")]
    [InlineData(Titles + ",Patient: Jane,SN 7654321|0,99,1,,,,")]
    public void No_message_holds_a_name_or_a_serial_number(string text)
    {
        var said = Record.Exception(() => Read(text))?.Message ?? string.Concat(Read(text).Warnings);
        Assert.NotEmpty(said);
        Assert.DoesNotMatch("Jane|Roe|7654321", said);
    }

    private static string Time(int k, int seconds = 0) => $"{Start.AddSeconds((300 * k) + seconds):s}";

    private static int Glucose(int k) =>
        100 + (k * k % 7) + Meals
            .Select(meal => k - meal)
            .Where(since => since is > 0 and < 45)
            .Sum(since => Math.Min(8 * since, 90 - (2 * since)));

    private static int Bolus(int k) => 2 + (k % 6);

    private static string Doses(int k) => Meals.Contains(k) ? Invariant($"{Bolus(k)},{10 * Bolus(k)}") : ",";

    private static string Row(int k) => Row(k, "1.2");

    private static string Row(int k, string basal) => Invariant($"{Time(k)},{Glucose(k)},{basal},{Doses(k)}|");

    private static string Again(int k, int seconds, bool isBolus) =>
        Time(k, seconds) + (isBolus ? Invariant($",,,{Bolus(k)},|") : Invariant($",,,,{10 * Bolus(k)}|"));

    private static string Text(Func<int, string> row) =>
        $"{Titles}|{string.Concat(Enumerable.Range(0, Week).Select(row))}";

    private static PumpLog Log(Func<int, string> row) => Read(Text(row));

    private static string Readings(string unit, string cells) =>
        $"time,glucose ({unit}),basal,bolus|"
            + string.Concat(cells.Split(' ').Select((cell, k) => Invariant($"{5 * k},{cell},1,|")));

    private static IEnumerable<int> LeftOut(PumpLog log) =>
        log.Rows.Index().Where(each => each.Item.Basal is null).Select(each => each.Index);
}

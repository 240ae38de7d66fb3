using static Gstc.Model.Tests.LogText;

namespace Gstc.Model.Tests;

public class LogTimeTests
{
    [Theory]
    [InlineData("2024-01-13T23:30", "2024-01-14T00:15")]
    [InlineData("2024-01-13 23:30:00.000", "2024/1/14 0:15:00")]
    [InlineData("2024-01-13T23:30:00Z", "2024-01-14T01:15:00+01:00")]
    [InlineData("2024-01-13T23:30-0500", "2024-01-14 05:15 UTC")]
    [InlineData("20240113T233000", "20240114T0015")]
    [InlineData("20240113T233000.000Z", "20240114T011500,0+0100")]
    [InlineData("1705188600", "1705191300.0")]
    [InlineData("1705188600000", "1705191300000")]
    [InlineData("1705188600000000000", "1705191300000000000")]
    [InlineData("13/01/2024 23:30", "14/01/2024 00:15")]
    [InlineData("13.1.24, 23:30", "14-01-24 00:15")]
    [InlineData("1/13/24 11:30 PM", "1/14/24 12:15 am")]
    [InlineData("13-Jan-24 23:30", "Sun, 14 January 2024 00:15")]
    [InlineData("Jan 13, 2024 at 11:30 p.m.", "January 14th 2024 00:15")]
    public void Dates_may_be_written_in_many_ways(string first, string second)
    {
        var log = Read(At(first, second));
        Assert.Equal((new DateTime(2024, 1, 13, 23, 30, 0), 45), (log.Start, log.Rows[1].Minute));
        Assert.Empty(log.Warnings);
    }

    [Fact]
    public void Seconds_count_and_midnight_may_lack_its_time()
    {
        Assert.Equal([0, 1.0125, 6.0125], Read(At("2024-01-13 23:58:59,25", "2024-01-14", "2024-01-14 00:05")).Rows.Select(row => row.Minute));
        Assert.Null(Read(At("0", "5")).Start);
    }

    [Fact]
    public void Date_and_time_may_have_a_column_each() => Assert.Equal(
        new DateTime(2024, 1, 13, 19, 5, 0), Read("time,glucose,basal,bolus,carbs,date|7:05 PM,99,1,,,2024-01-13 00:00:00").Start);

    [Fact]
    public void An_open_order_is_an_error_though_only_one_order_leaves_no_gap()
    {
        var text = At("08/01/2024 23:55", "09/01/2024 00:00");
        Assert.Matches("^log.csv:2: time: \"08/01/2024 23:55\".*--date-order day-first or --date-order month-first", Refusal(text));
        Assert.Equal(5, Read(text, new() { DateOrder = DateOrder.DayFirst }).Rows[1].Minute);
        Assert.Equal(5, Read(text.Replace("time", "time (dd/mm/yyyy hh:mm)")).Rows[1].Minute);

        var other = Read(text, new() { DateOrder = DateOrder.MonthFirst });
        Assert.Equal(new DateTime(2024, 8, 1, 23, 55, 0), other.Start);
        Assert.Contains("order of day and month", other.Warnings[^1]);
    }

    [Fact]
    public void Any_day_above_12_settles_the_order_and_the_option_may_not_contradict_it()
    {
        var text = At("01/12/2024 23:55", "01/13/2024 00:00");
        Assert.Equal(new DateTime(2024, 1, 12, 23, 55, 0), Read(text).Start);
        Assert.Contains("3: time: \"01/13/2024 00:00\" is month-first, against what --date-order says", Refusal(text, new() { DateOrder = DateOrder.DayFirst }));
        Assert.Equal(new DateTime(2024, 3, 3, 8, 0, 0), Read(At("03/03/2024 08:00")).Start);
    }

    [Theory]
    [InlineData("13/01/2024 08:00", "01/14/2024 08:00", "on line 2 is day-first")]
    [InlineData("2024-02-28 08:00", "2024-02-30 08:00", "no day of the calendar")]
    [InlineData("2024-02-28 08:00", "2024-02-28 25:00", "\"25:00\" is not a time of day")]
    [InlineData("2024-02-28 08:00", "2024-02-28 08:05 CET", "is not a time of day")]
    [InlineData("2024-02-28 08:00", "2024-02-28 08:05Z", "only one has an offset")]
    [InlineData("2024-02-28 08:00", "5", "\"5\" is not a date")]
    [InlineData("2024-02-28 08:00", "", "3: time: the cell is empty")]
    [InlineData("2024-02-28", "2024-02-29", "has no time of day")]
    [InlineData("24-02-13 23:55", "24-02-14 00:00", "A year that stands first needs four digits")]
    [InlineData("08:00", "08:05", "has no date")]
    [InlineData("0", "300", "step of 300 is unlikely in minutes")]
    [InlineData("45000.0", "45000.0035", "unlikely in minutes")]
    [InlineData("700000000", "700000300", "too large to be a minute")]
    public void A_time_that_could_be_misread_is_refused(string first, string second, string expected) => Assert.Contains(expected, Refusal(At(first, second)));

    [Fact]
    public void Rows_of_one_time_add_their_doses_and_average_their_readings()
    {
        var log = Read("time,glucose,basal (mU/min),bolus (U),carbs (g)|0,100,0,1,20|0,110,10,2,|0,,,,15");
        Assert.Equal([new(0, 105, 10, 3000, 35)], log.Rows);
        Assert.Collection(log.Warnings, first => Assert.Contains("their mean", first), second => Assert.Contains("the later row's holds", second));
    }

    [Fact]
    public void Overlapping_exports_do_not_double_a_dose()
    {
        var hour = Series("2024-01-13T08:00", 12, 100).Replace("103,1.2,,", "103,1.2,4,50");
        var log = Read(Header + hour + hour);
        Assert.Equal(Read(Header + hour).Rows, log.Rows);
        Assert.Contains(log.Warnings, warning => warning.StartsWith("Line 17: the row repeats another, and its bolus and carbs count once"));
    }

    [Fact]
    public void Equal_doses_in_rows_that_differ_count_once_with_a_warning()
    {
        var log = Read(Header + "0,100,1,2,|0,,,2,");
        Assert.Equal(2000, log.Rows[0].Bolus);
        Assert.Contains("counts once", Assert.Single(log.Warnings));
    }

    [Fact]
    public void The_order_of_the_rows_does_not_matter()
    {
        var sorted = Read(Header + "0,100,1,,|5,101,,2,|10,102,2,,|15,103,,,30").Rows;
        var newestFirst = Read(Header + "15,103,,,30|10,102,2,,|5,101,,2,|0,100,1,,");
        var stray = Read(Header + "0,100,1,,|10,102,2,,|5,101,,2,|15,103,,,30");
        Assert.Equal(sorted, newestFirst.Rows);
        Assert.Equal(sorted, stray.Rows);
        Assert.Empty(newestFirst.Warnings);
        Assert.Equal(["Line 4: time goes back, so the rows were sorted."], stray.Warnings);
    }

    [Fact]
    public void An_hour_that_the_clock_repeats_is_kept_twice()
    {
        var log = Read(Header + Series("2024-10-27T00:00", 24, 100) + Series("2024-10-27T01:00", 24, 124));
        Assert.Equal(Enumerable.Range(0, 48).Select(k => (5.0 * k, 100.0 + k)), log.Rows.Select(row => (row.Minute, row.Glucose.Value)));
        Assert.StartsWith("Line 26: the clock", Assert.Single(log.Warnings));
    }

    [Fact]
    public void Two_peoples_readings_are_not_woven_together()
    {
        var first = Series("2024-01-13T00:00", 40, 100);
        Assert.Contains("42: time: these readings cover the same hours as those from line 2", Refusal(Header + first + Series("2024-01-13T00:02", 40, 200)));

        var sorted = (first + Series("2024-01-13T00:00", 40, 200)).Split('|').Order(StringComparer.Ordinal);
        Assert.Contains("at 40 of 40 times", Refusal(Header + string.Join('|', sorted)));
    }

    [Fact]
    public void A_long_time_without_rows_gets_a_warning() =>
        Assert.StartsWith("Line 3: no row comes in the 6 hours", Assert.Single(Read(At("2024-01-13 08:00", "2024-01-13 18:00")).Warnings));
}

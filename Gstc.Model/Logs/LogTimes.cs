using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Gstc.Model;

/// <summary>A row's time, counted from any origin, and how far ahead of it the log's own clock stood.</summary>
internal readonly record struct LogStamp(TimeSpan Time, TimeSpan Offset)
{
    public DateTime OnWallClock => DateTime.MinValue + (Time + Offset);
}

/// <summary>The time of each row of a log.</summary>
/// <param name="Stamps">In the order of the file.</param>
/// <param name="AreDates">Whether they are dates, and not plain numbers.</param>
/// <param name="FollowsWallClock">Whether they are dates with no offset from UTC, which go back when clocks do.</param>
internal sealed partial record LogTimes(LogStamp[] Stamps, bool AreDates, bool FollowsWallClock)
{
    private const string Flag = "--date-order";
    private const string WriteIso = "Write it as in 2026-03-02T07:30. If the line is a note, remove it.";

    public static LogTimes Read(LogTable log, DateOrder? option)
    {
        var column = log.Columns.Date ?? log.Columns.Time;
        if (log.Rows.FirstOrDefault(row => IsBlank(row, column) || IsBlank(row, log.Columns.Time)) is { } blank)
        {
            throw log.Error(blank, LogTable.IsBlank(blank[column]) ? column : log.Columns.Time, "the cell is empty", "Give every row its date and time, or its minute.");
        }

        if (log.Rows.Any(row => WrittenDate.Starts(row[column])))
        {
            return OfDates(log, column, option);
        }

        var first = log.Rows[0];
        return first[column].Contains(':')
            ? throw log.Error(
                first,
                column,
                $"{LogTable.Shown(first[column])} has no date with day, month and year",
                "Write it as in 2026-03-02T07:30, or add a column of dates.")
            : OfNumbers(log, column);

        static bool IsBlank(CsvRow row, CsvColumn column) => LogTable.IsBlank(row.Cell(column.Index));
    }

    private static LogTimes OfNumbers(LogTable log, CsvColumn column)
    {
        const string NameTheUnit = "Name the unit in the title, as in time (min), time (s), time (h) or time (d), or write dates as in 2026-03-02T07:30.";
        const double LatestMinute = 1e9, LatestBareMinute = 1e7;
        var numbers = log
            .Numbers(column, Dimension.Time, "Give every row its minute. If the line is a note, remove it.")
            .ToArray();
        var isUnit = LogUnits.Spelled(Dimension.Time, column.Unit) is not null;
        var ofTitle = isUnit ? LogUnits.FactorOf(Dimension.Time, column.Unit) : 1;

        // Twelve days in milliseconds are as large a number as a Unix time in seconds.
        var mayBeUnix = !isUnit || (ofTitle < 1 && numbers[0]!.Value.Value * ofTitle > LatestBareMinute);
        if (mayBeUnix && Since1970(numbers) is { } stamps)
        {
            return new(stamps, true, false);
        }

        if (column.Unit.Length > 0 && !isUnit)
        {
            throw log.Error(null, column, $"{InputException.Quote(column.Unit)} is not a unit of time", NameTheUnit);
        }

        var minutes = Array.ConvertAll(numbers, number => number!.Value.Value * (number.Value.Factor ?? ofTitle));
        var isBare = column.Unit.Length == 0 && numbers[0]!.Value.Factor is null;
        if (Array.FindIndex(minutes, minute => Math.Abs(minute) > (isBare ? LatestBareMinute : LatestMinute)) is >= 0 and var wrong)
        {
            throw log.Error(
                log.Rows[wrong],
                column,
                $"{LogTable.Shown(log.Rows[wrong][column])} is too large to be a minute of a log",
                NameTheUnit);
        }

        // Seconds, hours and a spreadsheet's days are plain numbers too.
        var distinct = minutes.Distinct().Order().ToArray();
        var step = LogTable.Median(distinct.Skip(1).Zip(distinct, (later, earlier) => later - earlier));
        if (isBare && step is < 0.9 or >= 60)
        {
            throw log.Error(null, column, Invariant($"the column has no unit, and its usual step of {step:g3} is unlikely in minutes"), NameTheUnit);
        }

        return new(Array.ConvertAll(minutes, minute => new LogStamp(TimeSpan.FromMilliseconds(Math.Round(minute * 60_000)), default)), false, false);
    }

    /// <summary>
    /// Unix times, whose size tells seconds from their thousandths, millionths and billionths; null for other numbers.
    /// </summary>
    private static LogStamp[]? Since1970(LogNumber?[] numbers)
    {
        const double Year2001 = 1e9, Year2096 = 4e9;
        var stamps = new LogStamp[numbers.Length];
        for (var k = 0; k < stamps.Length; k++)
        {
            var (seconds, factor) = numbers[k]!.Value;
            for (var prefixes = 0; prefixes < 3 && seconds > Year2096; prefixes++)
            {
                seconds /= 1000;
            }

            if (factor is not null || seconds is < Year2001 or > Year2096)
            {
                return null;
            }

            stamps[k] = new(
                DateTime.UnixEpoch.AddMilliseconds(Math.Round(1000 * seconds)) - DateTime.MinValue, default);
        }

        return stamps;
    }

    private static LogTimes OfDates(LogTable log, CsvColumn column, DateOrder? option)
    {
        var (dates, lengths) = Dates(log, column);
        var clocks = Clocks(log, dates, k => log.Columns.Date is null
            ? log.Rows[k].Cell(column.Index)[lengths[k]..].ToString()
            : log.Rows[k][log.Columns.Time]);
        var order = OrderOf(log, column, dates, option);
        var stamps = new LogStamp[dates.Length];
        for (var k = 0; k < stamps.Length; k++)
        {
            var row = log.Rows[k];
            var day = dates[k].In(order)
                ?? throw log.Error(row, column, $"{LogTable.Shown(row[column])} is no day of the calendar", WriteIso);
            if (clocks[k].Offset.HasValue != clocks[0].Offset.HasValue)
            {
                throw log.Error(row, log.Columns.Time, Invariant($"of this time and that on line {log.Rows[0].Line}, only one has an offset from UTC"), "Give one to all times, or to none.");
            }

            var offset = clocks[k].Offset ?? default;
            stamps[k] = new(day - DateTime.MinValue + clocks[k].Time - offset, offset);
        }

        return new(stamps, true, clocks[0].Offset is null);
    }

    /// <summary>
    /// The date of each row without its clock, and how long it is written. A title such as <c>time (yyyy-dd-mm)</c>
    /// says how to read it.
    /// </summary>
    private static (WrittenDate[] Dates, int[] Lengths) Dates(LogTable log, CsvColumn column)
    {
        var yearFirst = TitleYearFirst().Match(column.Unit);
        var (dates, lengths) = (new WrittenDate[log.Rows.Count], new int[log.Rows.Count]);
        var (date, day) = (default(WrittenDate), "");
        foreach (var (k, row) in log.Rows.Index())
        {
            // Most rows have the day of the last, and the pattern of dates is slow.
            var cell = row.Cell(column.Index);
            var isSameDay = cell.StartsWith(day)
                && (cell.Length == day.Length || (day is [.., 'T' or ' '] && char.IsAsciiDigit(cell[day.Length])));
            if (!isSameDay)
            {
                var text = row[column];
                date = WrittenDate.Parse(text)
                    ?? throw log.Error(row, column, $"{LogTable.Shown(text)} is not a date", WriteIso);
                day = text[..^date.Clock.Length];
                var isInNumbers = !day.TrimEnd('T').Any(char.IsLetter);
                date = yearFirst.Success && isInNumbers ? date.WithYearFirst(yearFirst.Groups["day"].Success) : date;
            }

            (dates[k], lengths[k]) = (date with { Clock = "" }, day.Length);
        }

        return (dates, lengths);
    }

    private static WrittenClock[] Clocks(LogTable log, WrittenDate[] dates, Func<int, string> textOf)
    {
        var column = log.Columns.Time;

        // Spreadsheets and R leave out the time at midnight, which a day has once.
        var timeless = Enumerable.Range(0, dates.Length).Where(k => textOf(k).Length == 0).ToList();
        var misplaced = timeless.Count == dates.Length ? 0 : timeless.FirstOrDefault(IsWithinDay, -1);
        if (misplaced >= 0)
        {
            var row = log.Rows[misplaced];
            throw log.Error(
                row,
                column,
                $"{LogTable.Shown(row[column])} has no time of day",
                "Write it as in 2026-03-02T07:30, or add a column of times.");
        }

        var seen = new Dictionary<string, WrittenClock?> { [""] = default(WrittenClock) };
        return [.. Enumerable.Range(0, dates.Length).Select(k => Parse(textOf(k), log.Rows[k]))];

        bool IsWithinDay(int k) => k > 0 && k + 1 < dates.Length && IsTimedOnSameDay(k - 1, k) && IsTimedOnSameDay(k + 1, k);

        bool IsTimedOnSameDay(int other, int k) =>
            dates[other] == dates[k] && !(dates[other] with { Clock = textOf(other) }).IsMidnight;

        WrittenClock Parse(string text, CsvRow row) => WrittenClock.Parse(text, seen) ?? throw log.Error(
            row,
            column,
            $"{LogTable.Shown(text)} is not a time of day",
            "Write it as in 07:30, 7:30:15 PM or, with a zone, 07:30+01:00.");
    }

    /// <summary>The order is never guessed from which one leaves shorter gaps.</summary>
    private static DateOrder OrderOf(LogTable log, CsvColumn column, WrittenDate[] dates, DateOrder? option)
    {
        var open = Array.FindIndex(dates, date => date.HasOpenOrder && date.First != date.Second);
        if (open < 0)
        {
            return DateOrder.DayFirst;
        }

        var inTitle = TitleOrder().Match(column.Unit);
        DateOrder? named = !inTitle.Success ? null : inTitle.Groups["day"].Success ? DateOrder.DayFirst : DateOrder.MonthFirst;
        if (named is { } titled && option is { } given && titled != given)
        {
            throw log.Error(null, column, $"the title says {titled.Id()}, but {Flag} says {given.Id()}", $"Leave out {Flag}, or correct the title.");
        }

        var settling = Array.FindIndex(dates, date => date.Order is not null);
        if (settling < 0)
        {
            return named ?? option ?? throw log.Error(
                log.Rows[open],
                column,
                $"{Shown(open)} may have the day or the month first, and no day above 12 settles it",
                $"Give {Flag} day-first or {Flag} month-first.");
        }

        var order = dates[settling].Order!.Value;
        if (Array.FindIndex(dates, date => date.Order is { } own && own != order) is >= 0 and var other)
        {
            var problem = Invariant($"{Shown(other)} is {dates[other].Order!.Value.Id()}, but {Shown(settling)} on line {log.Rows[settling].Line} is {order.Id()}");
            throw log.Error(log.Rows[other], column, problem, "Write all dates in one order, best as in 2026-03-02.");
        }

        return (named ?? option ?? order) == order ? order : throw log.Error(
            log.Rows[settling],
            column,
            $"{Shown(settling)} is {order.Id()}, against what {(named is null ? Flag : "the title")} says",
            named is null ? $"Leave out {Flag}, or correct the date." : "Correct the title or the date.");

        string Shown(int k) => LogTable.Shown(log.Rows[k][column]);
    }

    [GeneratedRegex("^(?:(?<day>dd?[-/.]mm?)|mm?[-/.]dd?)[-/.]yy", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TitleOrder();

    [GeneratedRegex("^y{2,4}[-/.]?(?:(?<day>d)|m)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TitleYearFirst();
}

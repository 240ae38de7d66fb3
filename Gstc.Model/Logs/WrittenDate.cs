using System.Globalization;
using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>A date as it is written, and the text after it. The library's parsers would guess at 08/01/2024, or fill in a missing year.</summary>
/// <param name="Year">With its century.</param>
/// <param name="First">The day, unless the order is open and turns out to be month first.</param>
/// <param name="Second">The other of day and month.</param>
/// <param name="HasOpenOrder">Whether day and month are both numbers that stand before the year.</param>
/// <param name="Clock">What follows, which should be a time of day.</param>
internal readonly partial record struct WrittenDate(int Year, int First, int Second, bool HasOpenOrder, string Clock)
{
    /// <summary>Whether it has no time of day, or one of zeros, as a spreadsheet gives to a date.</summary>
    public bool IsMidnight => !Clock.AsSpan().ContainsAnyExcept("0:.Z") || Clock is "12:00 AM" or "12:00:00 AM";

    /// <summary>The one order in which it can be read, if its order is open and a number above 12 settles it.</summary>
    public DateOrder? Order => !HasOpenOrder || (First > 12) == (Second > 12) ? null : First > 12 ? DateOrder.DayFirst : DateOrder.MonthFirst;

    public static bool Starts(string text) => Pattern().IsMatch(text);

    /// <summary>Null unless the text starts with a date.</summary>
    public static WrittenDate? Parse(string text)
    {
        var match = Pattern().Match(text);
        if (!match.Success)
        {
            return null;
        }

        var written = Number("year");
        var year = written >= 100 ? written : written + (written < 70 ? 2000 : 1900);
        var clock = text[match.Length..];
        if (match.Groups["first"].Success)
        {
            return new(year, Number("first"), Number("second"), true, clock);
        }

        var month = match.Groups["name"] is { Success: true } name ? MonthNamed(name.Value) : Number("month");
        return new(year, Number("day"), month, false, clock);

        int Number(string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
    }

    /// <summary>The same numbers, where the year is known to stand first, with the day or the month next.</summary>
    public WrittenDate WithYearFirst(bool dayIsNext)
    {
        var (year, middle, last) = HasOpenOrder ? (2000 + First, Second, Year % 100) : (Year, Second, First);
        return dayIsNext ? new(year, middle, last, false, Clock) : new(year, last, middle, false, Clock);
    }

    /// <summary>Null if the calendar has no such day.</summary>
    public DateTime? In(DateOrder order)
    {
        var (day, month) = HasOpenOrder && order == DateOrder.MonthFirst ? (Second, First) : (First, Second);
        var exists = Year is >= 1900 and < 9000 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(Year, month);
        return exists ? new DateTime(Year, month, day) : null;
    }

    private static int MonthNamed(string name) =>
        1 + Array.FindIndex(CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase));

    [GeneratedRegex(
        """
        ^ '? ( (mon|tue|wed|thu|fri|sat|sun) [a-z]* [.,]* \s+ )?
        ( (?<year>[0-9]{4}) [-/.] (?<month>[0-9]{1,2}) [-/.] (?<day>[0-9]{1,2})
        | (?<year>[0-9]{4}) (?<month>[0-9]{2}) (?<day>[0-9]{2}) (?=[T\s])
        | (?<first>[0-9]{1,2}) [-/.] \s? (?<second>[0-9]{1,2}) [-/.] \s? (?<year>[0-9]{4}|[0-9]{2})
        | (?<year>[0-9]{4}) [-/.\s] (?<name>[a-z]{3,9}) [-/.\s] (?<day>[0-9]{1,2})
        | (?<day>[0-9]{1,2}) (st|nd|rd|th)? [-/.\s]* (?<name>[a-z]{3,9}) [-/.,\s]* (?<year>[0-9]{4}|[0-9]{2})
        | (?<name>(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*) [-/.\s]* (?<day>[0-9]{1,2}) (st|nd|rd|th)? [-/.,\s]+ (?<year>[0-9]{4}|[0-9]{2}) )
        (?![0-9:]) ( T | [\s,_]* (at\s+)? )
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}

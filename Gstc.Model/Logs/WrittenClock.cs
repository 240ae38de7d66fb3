using System.Globalization;
using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>A time of day, and its offset from UTC if it names one.</summary>
internal readonly partial record struct WrittenClock(TimeSpan Time, TimeSpan? Offset)
{
    /// <summary>
    /// Null unless the text is such a time. Each minute is parsed once and kept in <paramref name="seen"/>.
    /// </summary>
    public static WrittenClock? Parse(string text, Dictionary<string, WrittenClock?> seen)
    {
        var (minute, seconds) = (text, 0.0);
        foreach (var match in Seconds().EnumerateMatches(text))
        {
            minute = text.Remove(match.Index, match.Length);
            seconds = double.Parse(text.AsSpan(match.Index + 1, match.Length - 1), CultureInfo.InvariantCulture);
        }

        var clock = seen.TryGetValue(minute, out var known) ? known : seen[minute] = Parse(minute);
        return clock is var (time, offset)
            ? new(time + TimeSpan.FromMilliseconds(Math.Round(1000 * seconds)), offset)
            : null;
    }

    private static WrittenClock? Parse(string text)
    {
        var zone = Zone().Match(text);
        var clock = zone.Success ? text[..zone.Index] : text;
        try
        {
            var minutes = ClockTime.Minutes(WithoutColons().Replace(clock, WithColons).Replace(',', '.'))?.ToDouble();
            return minutes <= 1440 ? new(TimeSpan.FromMilliseconds(Math.Round(minutes.Value * 60_000)), zone.Success ? OffsetOf(zone) : null) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static string WithColons(Match clock) => string.Join(':', clock.Groups["part"].Captures);

    private static TimeSpan OffsetOf(Match zone)
    {
        var size = new TimeSpan(Number("hours"), Number("minutes"), 0);
        return zone.Groups["sign"].Value == "+" ? size : -size;

        int Number(string group) => zone.Groups[group].Success ? int.Parse(zone.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    [GeneratedRegex(
        @"(?: (?:UTC|GMT)? \s? (?<sign>[-+−]) (?<hours>0?[0-9]|1[0-4]) (?: :? (?<minutes>[0-5][0-9]) )? | Z | UTC | GMT ) \z",
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Zone();

    /// <summary>ISO's basic form.</summary>
    [GeneratedRegex(@"^(?<part>[0-9]{2}){2,3}(?=(?<=[0-9]{6})[.,][0-9]+\z|\z)")]
    private static partial Regex WithoutColons();

    [GeneratedRegex(@"(?<=^[0-9]{1,2}:[0-9]{2}):[0-5][0-9](?>(?:\.[0-9]+)?)(?![0-9:.,])")]
    private static partial Regex Seconds();
}

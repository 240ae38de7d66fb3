using System.Globalization;
using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>A time as a clock shows it: <c>07:30</c>, <c>7:30:15</c>, <c>7:30 pm</c> or <c>7h30</c>. Hours run on past 24 into later days.</summary>
internal static partial class ClockTime
{
    /// <summary>The minutes since the first midnight; null if the text is not meant as a clock time.</summary>
    public static Exact? Minutes(string text)
    {
        var match = Pattern().Match(text.Trim());
        if (!match.Success)
        {
            return text.Contains(':') || Date().IsMatch(text) ? throw Invalid(text) : default(Exact?);
        }

        var hour = int.Parse(match.Groups["hour"].ValueSpan, CultureInfo.InvariantCulture);
        if (match.Groups["half"] is { Success: true } half)
        {
            var isAfternoon = half.Value is "p" or "P";
            hour = hour is >= 1 and <= 12 ? (hour % 12) + (isAfternoon ? 12 : 0) : throw Invalid(text);
        }

        return (60 * (Exact)hour) + Part("minute") + (Part("second") / 60);

        Exact Part(string name) => match.Groups[name].Success ? WrittenNumber.Parse(match.Groups[name].Value).Value : 0;
    }

    private static InputException Invalid(string text) => new(
        null,
        $"{InputException.Quote(text)} is not a time on the run's clock",
        "Write hours and minutes with no date or zone, such as \"07:30\", or \"31:30\" for the second day.");

    [GeneratedRegex(
        """
        ^ (?<hour>[0-9]{1,4})
        (?: : (?<minute>[0-5][0-9]) (?: : (?<second>[0-5][0-9] (?:\.[0-9]+)?) )? \s* (?: h | (?<half>[ap]) \.?m\.? )?
          | (?: \. (?<minute>[0-5][0-9]) )? \s* (?<half>[ap]) \.?m\.?
          | \s* h \s* (?<minute>[0-5][0-9]) (?: \s* min )? ) \z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Pattern();

    [GeneratedRegex("^[0-9]{4}-[0-9]{2}-")]
    private static partial Regex Date();
}

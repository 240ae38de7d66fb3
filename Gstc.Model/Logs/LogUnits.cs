using System.Globalization;
using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>The units that only logs have: the insulin of so many minutes, and parts of a second.</summary>
internal static partial class LogUnits
{
    /// <inheritdoc cref="Dimension.UnitSpelled"/>
    public static string? Spelled(Dimension dimension, string letters) =>
        dimension.UnitSpelled(letters) ?? (Own(dimension, letters) is null ? null : letters);

    /// <inheritdoc cref="Dimension.FactorOf"/>
    public static double FactorOf(Dimension dimension, string unit) =>
        (Own(dimension, unit) ?? dimension.FactorOf(unit)).ToDouble();

    private static Exact? Own(Dimension dimension, string unit)
    {
        if (dimension == Dimension.Time)
        {
            return Milliseconds().IsMatch(unit) ? (Exact)1 / 60_000 : default(Exact?);
        }

        if (dimension != Dimension.PumpRate || DoseInTime().Match(unit) is not { Success: true } match)
        {
            return null;
        }

        var count = int.Parse(match.Groups["count"].ValueSpan, CultureInfo.InvariantCulture);
        return (Exact)(match.Groups["milli"].Success ? 1 : 1000) / (count * (match.Groups["hours"].Success ? 60 : 1));
    }

    [GeneratedRegex(@"^(?:ms|msec|mill(?:is?|s|iseconds?))\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Milliseconds();

    [GeneratedRegex(
        """
        ^ (?<milli>m)? (?: I?U | units? ) \s* (?: / | per )? \s* (?<count>[1-9][0-9]?) [\s-]*
        (?: m (?: ins? | inutes? )? | (?<hours> h (?: rs? | ours? )? ) ) \z
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex DoseInTime();
}

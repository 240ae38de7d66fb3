using System.Globalization;
using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>Tells data from prose by its look. It errs towards data, which is read or refused but never passed over.</summary>
internal static partial class CsvContent
{
    /// <summary>The usual separators, the likeliest first.</summary>
    public const string Separators = ",;\t|";

    /// <summary>Whether a cell is empty, or holds what R, pandas, a database or a spreadsheet writes for no value.</summary>
    public static bool IsMissing(string cell) => IsMissing(cell.AsSpan());

    /// <inheritdoc cref="IsMissing(string)"/>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (!char.IsAsciiDigit(cell[0]) && NoValue().IsMatch(cell));

    /// <summary>Whether a cell starts as a number, a quotient or an interval does, however badly it goes on. A date, a year or "12 patients" does not.</summary>
    public static bool IsValue(string cell) => Value().IsMatch(cell) && !DateOrTime().IsMatch(cell) && !IsUnit(cell);

    /// <summary>Whether a cell holds a unit alone.</summary>
    public static bool IsUnit(string cell) => Unit().IsMatch(cell);

    /// <summary>Whether a cell holds a unit alone, even one that may be a word or a letter in another place.</summary>
    public static bool MayBeUnit(string cell) => IsUnit(cell) || UnitName().IsMatch(cell);

    /// <summary>Whether a cell holds what people type for nothing: dashes, dots, a question mark or "n.a.".</summary>
    public static bool IsPlaceholder(string cell) => Placeholder().IsMatch(cell);

    public static bool IsCount(string cell) => cell.Length > 0 && cell.All(char.IsAsciiDigit);

    public static bool IsPlainNumber(string cell) => double.IsFinite(Magnitude(cell));

    /// <summary>A bare number's value, for judging a line and not for reading it; NaN for anything else.</summary>
    public static double Magnitude(string cell) =>
        double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

    /// <summary>Whether a line holds a value, even if it is commented out or has another separator than its table.</summary>
    public static bool HoldsValues(string line)
    {
        var text = line.TrimStart('#', ' ');
        if (Caption().IsMatch(text))
        {
            return false;
        }

        var splits = Separators.Select(separator => CsvRecords.Loosely(text, separator)).Where(cells => cells.Length > 1 || !text.Any(char.IsLetter));
        if (splits.Any(cells => cells.Any(cell => IsValue(cell) && !Phrase().IsMatch(cell))))
        {
            return true;
        }

        // A row may be spaced out, or be one quoted cell. A sentence has numbers too, but more words.
        var words = text.Split([' ', '"', .. Separators], StringSplitOptions.RemoveEmptyEntries);
        var values = words.Where(IsValue).ToList();
        return values.Count >= words.Length - 2 && (values.Count > 1 ? !values.All(IsCount) : values.Any(value => value.StartsWith("0.", StringComparison.Ordinal)));
    }

    [GeneratedRegex(@"^(?:NA|#?N/A|<NA>|NaN|NULL|None)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NoValue();

    [GeneratedRegex(
        """
        ^ (?: [\s\[({<>≤≥~≈='+\-−±] | nominal )*
        (?: [0-9]* [.,] [0-9]                                   # a decimal, whatever follows
          | [0-9]+ (?: e[+-]?[0-9] | \P{L}* \z                  # a whole number with no word after it
            | \P{L}* (?: \p{L}+/ | (?: to | x | per | [dm]?L | mM | mg\w* | mmol\w* | [muµμ]I?U\w* | min ) \b ) ) )
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Value();

    [GeneratedRegex(@"^\(?(?:(?:[0-9]{4}|[0-9]{1,2})([-./])[0-9]{1,2}\1[0-9]{1,4}(?![0-9.])|[0-9]{1,2}:[0-9]{2}|(?:[01][0-9][-./])?(?:19|20)[0-9]{2}(?:[-–/][0-9]{2,4})?[).]*\z)")]
    private static partial Regex DateOrTime();

    [GeneratedRegex(@"^[(\[]?(?:1?/(?:min|hr?)|(?:min|h)(?:\^?-1|⁻¹)|[dm]L|(?:mg|mmol|[muµμ]U|m?L)/\S+)[)\]]?\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unit();

    [GeneratedRegex(
        """
        ^ [(\[]? (?: in \s )? (?: (?: [x×] \s* )? 10 (?: \^ [-−]? [0-9] | ⁻ . ) \s* )?
        (?: (?: 1 \s* )? / \s* | per \s )?
        (?: s | sec | mins? | minutes? | h | hrs? | hours?
          | [dm]?L | lit(?:er|re)s? | [km]?g | mM | mmol | [muµμ]?I?U | % )
        (?: \s* [/·*^⁻] .* | \s per \s .* | -1 )? [)\]]? \z
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex UnitName();

    [GeneratedRegex(
        @"^[(\[]?(?:[\p{Pd}−_.…·?/*\s]*|n[./]?\s?[ad]\.?|x|none|unitless|dimensionless)[)\]]?(?<=.)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Placeholder();

    /// <summary>A word that is neither a unit nor in brackets, as in <c>5 min samples</c>.</summary>
    [GeneratedRegex(@"^[^(\[]*(?<!per)\s(?!mg|mmol|per\b)\p{L}{3,}(?![\p{L}/^⁻-])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Phrase();

    [GeneratedRegex(@"^""?table [0-9]+[.:] \p{L}", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Caption();
}

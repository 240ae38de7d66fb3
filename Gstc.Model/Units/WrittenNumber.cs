using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>A number as a person writes it, with its unit or an empty one.</summary>
internal readonly partial record struct WrittenNumber(Exact Value, string Unit)
{
    private const string Decimal = "[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?";

    /// <summary>Reads <c>8.64 U/h</c>, <c>5/54</c> or <c>3,9 mmol/L</c>. It refuses <c>1,234</c>, which may be either of two numbers.</summary>
    public static WrittenNumber Parse(string text)
    {
        var match = Pattern().Match(text.Trim().Replace('−', '-'));
        var (number, unit) = (match.Groups["number"].Value, match.Groups["unit"].Value);
        if (!match.Success || unit is ['.' or ',' or ':', ..])
        {
            throw new InputException(null, $"{InputException.Quote(text)} is not a finite number", "Write a decimal such as 0.028 or a quotient such as \"5/54\".");
        }

        if (number.Split('/').Any(part => part.Contains(',') && MayBeGrouped(part.Trim())))
        {
            throw new InputException(null, $"the comma in {InputException.Quote(text)} may mark decimals or thousands", "Write a decimal point, or no mark.");
        }

        return Exact.TryParse(number.Replace(',', '.'), out var value)
            ? new(value, unit)
            : throw new InputException(null, $"{InputException.Quote(text)} divides by 0 or is beyond the limits on exponents and digits", "Give a number of ordinary size.");
    }

    /// <summary>Whether the one mark in <paramref name="number"/> stands where a thousands separator could.</summary>
    public static bool MayBeGrouped(string number) => GroupedPattern().IsMatch(number);

    [GeneratedRegex($@"^(?<number>(?>{Decimal})(?:\s*/\s*{Decimal})?)\s*(?<unit>.*)\z", RegexOptions.Singleline)]
    private static partial Regex Pattern();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex GroupedPattern();
}

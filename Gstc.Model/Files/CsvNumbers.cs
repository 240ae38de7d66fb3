using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>Settles from the rest of a table whether the mark in <c>1,234</c> or <c>1.234</c> is a decimal mark.</summary>
internal sealed partial class CsvNumbers
{
    private readonly bool commaIsDecimal, pointIsDecimal;

    public CsvNumbers(char separator, IEnumerable<string> cells)
    {
        var (commas, points) = (false, false);
        foreach (var number in cells.Distinct().Select(cell => NumberPattern().Match(cell).Value).Where(number => !WrittenNumber.MayBeGrouped(number)))
        {
            (commas, points) = (commas || number.Contains(','), points || number.Contains('.'));
        }

        // Spreadsheets separate with semicolons where the comma is the decimal mark.
        commaIsDecimal = !points && (commas || separator == ';');
        pointIsDecimal = !commas && (points || separator != ';');
    }

    public WrittenNumber Parse(string cell)
    {
        var number = NumberPattern().Match(DigitGroups.Refuse(cell)).Value;
        if (WrittenNumber.MayBeGrouped(number) && !(number.Contains(',') ? commaIsDecimal : pointIsDecimal))
        {
            throw new InputException(
                null,
                $"the mark in {InputException.Quote(cell)} may stand for decimals or for thousands",
                "Use one decimal mark throughout the file, and no thousands separator.");
        }

        return WrittenNumber.Parse(number.Replace(',', '.') + cell[number.Length..]);
    }

    [GeneratedRegex(@"^[+-]?[0-9]*[.,][0-9]+(?:[eE][+-]?[0-9]+)?(?=\z|[\s\p{L}%/])")]
    private static partial Regex NumberPattern();
}

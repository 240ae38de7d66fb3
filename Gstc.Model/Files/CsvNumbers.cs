using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>Settles from the rest of a table whether the mark in <c>1,234</c> or <c>1.234</c> is a decimal mark.</summary>
internal sealed partial class CsvNumbers
{
    private readonly bool commaIsDecimal, pointIsDecimal;

    public CsvNumbers(char separator, IEnumerable<CsvRow> rows)
    {
        var (commas, points) = (false, false);
        foreach (var row in rows)
        {
            for (var k = 0; k < row.Count; k++)
            {
                var cell = row.Cell(k);
                commas = commas || HasDecimalMark(cell, ',');
                points = points || HasDecimalMark(cell, '.');
            }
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

    private static bool HasDecimalMark(ReadOnlySpan<char> cell, char mark) =>
        cell.Contains(mark)
        && NumberPattern().EnumerateMatches(cell) is var matches
        && matches.MoveNext()
        && cell[..matches.Current.Length].Contains(mark)
        && !WrittenNumber.MayBeGrouped(cell[..matches.Current.Length].ToString());

    [GeneratedRegex(@"^[+-]?[0-9]*[.,][0-9]+(?:[eE][+-]?[0-9]+)?(?=\z|[\s\p{L}%/])")]
    private static partial Regex NumberPattern();
}

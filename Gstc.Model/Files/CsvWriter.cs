using System.Globalization;

namespace Gstc.Model;

/// <summary>Writes comma-separated rows with LF line ends, the same in every culture.</summary>
internal sealed class CsvWriter(TextWriter writer)
{
    public void Row(params ReadOnlySpan<CsvCell> cells)
    {
        for (var k = 0; k < cells.Length; k++)
        {
            writer.Write(k == 0 ? "" : ",");
            writer.Write(cells[k].Written);
        }

        writer.Write('\n');
    }
}

/// <summary>Text or a number as it stands in a CSV file. Null is an empty cell.</summary>
internal readonly struct CsvCell
{
    private CsvCell(string written) => Written = written;

    public string? Written { get; }

    /// <summary>Text that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
    public static implicit operator CsvCell(string? text)
    {
        var kept = string.Concat((text ?? "").Select(character => char.IsControl(character) && character is not ('\n' or '\r' or '\t') ? '\uFFFD' : character));
        kept = kept.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + kept : kept;
        return new(kept.Any(",;\"\r\n\t".Contains) || kept != kept.Trim() ? $"\"{kept.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : kept);
    }

    /// <summary>The shortest text that reads back as <paramref name="number"/>; round it first for fewer digits.</summary>
    public static implicit operator CsvCell(double number) => new((number + 0.0).ToString("R", CultureInfo.InvariantCulture));

    public static implicit operator CsvCell(double? number) => number is { } known ? known : default(CsvCell);
}

using nietras.SeparatedValues;

namespace Gstc.Model;

/// <summary>One record as it is written, with the line on which it starts. Cells are trimmed.</summary>
internal sealed record CsvRow(int Line, string Text, string[] Cells)
{
    /// <summary>The cell under a column; empty if the row ends before it.</summary>
    public string this[CsvColumn column] => column.Index < Cells.Length ? Cells[column.Index] : "";

    public bool IsEmpty => Cells.All(cell => cell.Length == 0);
}

/// <summary>Cuts text into records and cells.</summary>
internal static class CsvRecords
{
    public const int MaxColumns = 1000;
    public const int MaxRowLength = 100_000;

    /// <summary>The records that are not empty, of a text that starts on <paramref name="line"/> and whose lines end in LF.</summary>
    public static IEnumerable<CsvRow> Read(string text, char separator, int line, string? file)
    {
        using var reader = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true }.FromText(text);
        while (reader.MoveNext())
        {
            var row = Record(reader.Current, line, file);
            line += 1 + reader.Current.Span.Count('\n');
            if (!row.IsEmpty)
            {
                yield return row;
            }
        }
    }

    /// <summary>The cells of a line that may be prose, in which a quotation mark need have no partner.</summary>
    public static string[] Loosely(string line, char separator)
    {
        var cells = new List<string>();
        var quotesPair = line.AsSpan().Count('"') % 2 == 0;
        var isQuoted = false;
        var start = 0;
        for (var k = 0; k <= line.Length; k++)
        {
            if (k == line.Length || (line[k] == separator && !isQuoted))
            {
                cells.Add(line[start..k].Trim().Trim('"').Trim());
                start = k + 1;
            }
            else if (line[k] == '"' && quotesPair)
            {
                isQuoted = !isQuoted;
            }
        }

        return [.. cells];
    }

    public static InputException TooLong(string? file, int line) => new(
        null,
        $"the row is beyond the limit of {MaxColumns} columns or {MaxRowLength} characters",
        "Look for a quotation mark without a partner, or remove what is not needed.",
        file,
        line);

    /// <summary>Quotes are taken off here because Sep's unescaping accepts a stray one, which would swallow the rows after it unseen.</summary>
    private static CsvRow Record(SepReader.Row row, int line, string? file)
    {
        if (row.ColCount > MaxColumns || row.Span.Length > MaxRowLength)
        {
            throw TooLong(file, line);
        }

        var cells = new string[row.ColCount];
        for (var k = 0; k < cells.Length; k++)
        {
            var cell = row[k].Span.Trim().ToString();
            var inner = cell is ['"', .. var quoted, '"'] ? quoted : null;
            if ((inner?.Replace("\"\"", "", StringComparison.Ordinal) ?? cell).Contains('"'))
            {
                throw new InputException(
                    null, $"a quotation mark in {InputException.Quote(cell)} has no partner", "Put quotes round the whole cell, and double those inside it.", file, line);
            }

            cells[k] = inner?.Replace("\"\"", "\"", StringComparison.Ordinal).Trim() ?? cell;
        }

        return new(line, row.Span.ToString(), cells);
    }
}

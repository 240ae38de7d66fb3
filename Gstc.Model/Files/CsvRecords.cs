using nietras.SeparatedValues;

namespace Gstc.Model;

/// <summary>Cuts text into records and cells.</summary>
internal static class CsvRecords
{
    public const int MaxColumns = 1000;
    public const int MaxRowLength = 100_000;

    /// <summary>The records that are not empty, from the header at <paramref name="start"/> on.</summary>
    public static IEnumerable<CsvRow> Read(string text, int start, CsvHeader header, CsvLayout layout, string? file)
    {
        var source = new StringReader(text);
        _ = source.Read(new char[start]);
        var options =
            new SepReaderOptions(new Sep(header.Separator)) { HasHeader = false, DisableColCountCheck = true };
        using var reader = options.From(source);
        for (var line = header.Line; reader.MoveNext();)
        {
            var written = text.AsMemory(start, reader.Current.Span.Length);
            var row = new CsvRow(line, written, Ends(reader.Current, layout, line, file));
            line += 1 + row.Span.Count('\n') + row.Span.Count('\r') - row.Span.Count("\r\n");
            start = NextLine(text, start + written.Length);
            if (!row.IsEmpty)
            {
                yield return row;
            }
        }
    }

    /// <summary>The first lines of a text, and where each starts.</summary>
    public static List<(int Start, string Text)> Lines(string text, int count)
    {
        List<(int, string)> lines = [];
        var start = text.Length - text.AsSpan().TrimStart('\uFEFF').Length;
        while (start < text.Length && lines.Count < count)
        {
            var end = text.IndexOfAny(['\r', '\n'], start) is >= 0 and var found ? found : text.Length;
            lines.Add((start, text[start..end]));
            start = NextLine(text, end);
        }

        return lines;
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

    private static int NextLine(string text, int end) => end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1);

    /// <summary>Sep's unescaping accepts a stray quote, which would swallow the rows after it unseen.</summary>
    private static int[] Ends(SepReader.Row row, CsvLayout layout, int line, string? file)
    {
        if (row.ColCount > MaxColumns || row.Span.Length > MaxRowLength)
        {
            throw TooLong(file, line);
        }

        var ends = new int[row.ColCount];
        for (var k = 0; k < ends.Length; k++)
        {
            var cell = row[k].Span;
            ends[k] = (k == 0 ? 0 : ends[k - 1] + 1) + cell.Length;
            var strays = cell.Trim() is ['"', .. var inner, '"']
                ? inner.Count('"') - (2 * inner.Count("\"\""))
                : cell.Count('"');
            if (strays > 0)
            {
                throw new InputException(
                    null,
                    $"a quotation mark in {layout.Shown(cell.Trim().ToString(), k)} has no partner",
                    "Put quotes round the whole cell, and double those inside it.",
                    file,
                    line);
            }
        }

        return ends;
    }
}

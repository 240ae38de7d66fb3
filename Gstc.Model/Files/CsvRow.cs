namespace Gstc.Model;

/// <summary>
/// One record as it is written, with the line on which it starts. Cells are trimmed. They stay in the file's text until
/// they are asked for, since a year's log has millions.
/// </summary>
/// <param name="line">Counted from 1.</param>
/// <param name="text">The record, without its line end.</param>
/// <param name="ends">Where each cell ends in it.</param>
internal sealed class CsvRow(int line, ReadOnlyMemory<char> text, int[] ends)
{
    private string[]? cells;

    /// <summary>A line that was cut into cells otherwise.</summary>
    public CsvRow(int line, string text, string[] cells)
        : this(line, text.AsMemory(), []) => this.cells = cells;

    public int Line => line;

    public ReadOnlySpan<char> Span => text.Span;

    public string Text => WithLineFeeds(Span);

    public int Count => cells?.Length ?? ends.Length;

    public string[] Cells => cells ??= [.. Enumerable.Range(0, Count).Select(Unescaped)];

    public bool IsEmpty
    {
        get
        {
            var k = 0;
            while (k < Count && Cell(k).IsEmpty)
            {
                k++;
            }

            return k == Count;
        }
    }

    /// <summary>The cell under a column; empty if the row ends before it.</summary>
    public string this[CsvColumn column] =>
        column.Index < cells?.Length ? cells[column.Index] : Unescaped(column.Index);

    /// <summary>The same without a copy, so that quotation marks inside it may still be doubled.</summary>
    public ReadOnlySpan<char> Cell(int index)
    {
        if (index >= ends.Length)
        {
            return index < cells?.Length ? cells[index] : "";
        }

        var cell = text.Span[(index == 0 ? 0 : ends[index - 1] + 1)..ends[index]].Trim();
        return cell is ['"', .. var quoted, '"'] ? quoted.Trim() : cell;
    }

    private string Unescaped(int index) => WithLineFeeds(Cell(index)).Replace("\"\"", "\"", StringComparison.Ordinal);

    private static string WithLineFeeds(ReadOnlySpan<char> written) => written.Contains('\r')
        ? written.ToString().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n')
        : written.ToString();
}

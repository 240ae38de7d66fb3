using Gstc.Evidence;

namespace Gstc.Cli;

/// <summary>Lays rows out in columns that fit a width.</summary>
internal static class TextTable
{
    private const int UsualGap = 2;

    /// <summary>Rows of words. The last cell of each wraps under itself.</summary>
    public static IEnumerable<Paragraph> OfText(IReadOnlyList<IReadOnlyList<string>> rows, string indent)
    {
        var widths = Widths(rows);
        return rows.Select(row => new Paragraph(indent + string.Concat(row.SkipLast(1).Select((cell, k) => PadRight(cell, widths[k] + UsualGap))), row[^1]));
    }

    /// <summary>
    /// Rows of a label and figures; a row of one cell is a heading. A table that is too wide closes its gaps,
    /// and after that is cut into equal parts, one under the other, each with the labels.
    /// </summary>
    public static IEnumerable<string> OfFigures(IReadOnlyList<IReadOnlyList<string>> rows, string indent, int width)
    {
        var widths = Widths([.. rows.Where(row => row.Count > 1)]);
        var columns = Enumerable.Range(1, widths.Length - 1).ToArray();
        var room = width - indent.Length;

        // One very long label gets a line of its own, so that it does not push every figure aside.
        var labels = rows.Where(row => row.Count > 1).Select(row => Paragraph.Columns(row[0])).Where(label => label <= room / 2).DefaultIfEmpty().Max();
        var (parts, gap) = Enumerable.Range(1, columns.Length)
            .Select(count => columns.Chunk((columns.Length + count - 1) / count).ToArray())
            .SelectMany(cut => new[] { (Parts: cut, Gap: UsualGap), (Parts: cut, Gap: 1) })
            .FirstOrDefault(layout => layout.Parts.All(part => Fits(part, layout.Gap)), ([.. columns.Chunk(1)], 1));
        return parts.SelectMany((part, k) => rows.SelectMany(row => Lines(row, part)).Prepend("").Skip(k == 0 ? 1 : 0));

        bool Fits(int[] part, int spaces) => rows.All(row => labels + Paragraph.Columns(Figures(row, part, spaces)) <= room);

        string Figures(IReadOnlyList<string> row, int[] part, int spaces) =>
            string.Concat(part.Where(k => k < row.Count).Select(k => PadLeft(row[k], widths[k] + spaces))).TrimEnd();

        IEnumerable<string> Lines(IReadOnlyList<string> row, int[] part)
        {
            var label = row.Count > 0 ? row[0] : "";
            var figures = Figures(row, part, gap);
            return Paragraph.Columns(label) <= labels || figures.Length == 0
                ? [(indent + PadRight(label, labels) + figures).TrimEnd()]
                : [indent + label, indent + PadRight("", labels) + figures];
        }
    }

    private static int[] Widths(IReadOnlyList<IReadOnlyList<string>> rows) =>
    [
        .. Enumerable.Range(0, rows.Select(row => row.Count).DefaultIfEmpty(1).Max())
            .Select(column => rows.Select(row => column < row.Count ? Paragraph.Columns(row[column]) : 0).DefaultIfEmpty().Max()),
    ];

    private static string PadRight(string cell, int width) => cell + Padding(cell, width);

    private static string PadLeft(string cell, int width) => Padding(cell, width) + cell;

    private static string Padding(string cell, int width) => new(' ', Math.Max(0, width - Paragraph.Columns(cell)));
}

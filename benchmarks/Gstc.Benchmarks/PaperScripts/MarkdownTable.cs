namespace Gstc.Benchmarks;

internal static class MarkdownTable
{
    /// <summary>The first row is the heading. The columns after the first <paramref name="labels"/> are set to the right.</summary>
    public static string Of(int labels, IEnumerable<string[]> rows)
    {
        string[][] all = [.. rows];
        var rule = "|" + string.Concat(all[0].Select((_, column) => column < labels ? "---|" : "--:|")) + "\n";
        return Line(all[0]) + rule + string.Concat(all.Skip(1).Select(Line));

        static string Line(string[] cells) => "|" + string.Concat(cells.Select(cell => cell.Length == 0 ? " |" : $" {cell} |")) + "\n";
    }
}

using System.Text;
using Tomlyn.Syntax;

namespace Gstc.Model;

/// <summary>Puts new gains into the text of a study, and leaves its comments, layout and line ends as they are.</summary>
internal sealed class ControllerTable
{
    private readonly string text, newline;
    private readonly List<(int Start, int End, string Replacement)> edits = [];

    private ControllerTable(string original)
    {
        newline = original.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        text = original is [.., '\n' or '\r'] ? original : original + newline;
    }

    /// <summary>The study in <paramref name="text"/> with these gains, in its own glucose unit. It need not have had any.</summary>
    public static string Rewrite(string text, Gains gains) =>
        new ControllerTable(text).With(new StudyWriter(new StudyReader(text, null).Unit).Entries(gains));

    private static bool IsController(KeySyntax? key) => Spelling.Same(TomlSyntax.Names(key)[0], "controller");

    private static int End(SyntaxNode node) => node.Span.End.Offset + 1;

    /// <summary>A plain key under the header keeps its place. Any other way of spelling the table is taken out and written plainly.</summary>
    private string With((string Key, string? Value)[] entries)
    {
        var document = TomlSyntax.Parse(text, null);
        var unwritten = entries.Where(entry => entry.Value is not null).ToList();
        var (insertAt, header) = (text.Length, $"{newline}[controller]{newline}");
        foreach (var pair in document.KeyValues.Where(pair => IsController(pair.Key)))
        {
            Remove(pair);
        }

        foreach (var table in document.Tables.Where(table => IsController(table.Name)))
        {
            var isMain = TomlSyntax.Names(table.Name).Length == 1;
            if (isMain)
            {
                (insertAt, header) = (NextLine(End((SyntaxNode?)table.Items.LastOrDefault()?.Value ?? table.CloseBracket!)), "");
            }
            else
            {
                Remove(table.OpenBracket!.Span.Offset, End(table.CloseBracket!));
            }

            foreach (var pair in table.Items)
            {
                var index = isMain && TomlSyntax.Names(pair.Key) is [var name] ? unwritten.FindIndex(entry => Spelling.Same(entry.Key, name)) : -1;
                if (index < 0)
                {
                    Remove(pair);
                    continue;
                }

                LiftComments(pair);
                edits.Add((pair.Value!.Span.Offset, End(pair.Value), unwritten[index].Value!));
                unwritten.RemoveAt(index);
            }
        }

        edits.Add((insertAt, insertAt, header + string.Concat(unwritten.Select(entry => $"{entry.Key} = {entry.Value}{newline}"))));
        var (result, copied) = (new StringBuilder(), 0);
        foreach (var (start, end, replacement) in edits.OrderBy(edit => (edit.Start, edit.End)))
        {
            result.Append(text, copied, start - copied).Append(replacement);
            copied = end;
        }

        return result.Append(text, copied, text.Length - copied).ToString();
    }

    private void Remove(KeyValueSyntax pair)
    {
        LiftComments(pair);
        Remove(pair.Key!.Span.Offset, End(pair.Value!));
    }

    /// <summary>Takes the whole line unless a comment follows.</summary>
    private void Remove(int start, int end)
    {
        var rest = text[end..NextLine(end)].TrimStart();
        edits.Add((rest.Length == 0 ? LineStart(start) : start, NextLine(end) - rest.Length, ""));
    }

    /// <summary>Comments inside a value of several lines move above its key. No number or unit holds a #, so each one starts a comment.</summary>
    private void LiftComments(KeyValueSyntax pair)
    {
        var lines = text[pair.Value!.Span.Offset..End(pair.Value)].Split('\r', '\n').Where(line => line.Contains('#'));
        var above = LineStart(pair.Key!.Span.Offset);
        edits.Add((above, above, string.Concat(lines.Select(line => line[line.IndexOf('#')..] + newline))));
    }

    private int LineStart(int offset) => text.AsSpan(0, offset).LastIndexOfAny('\r', '\n') + 1;

    private int NextLine(int offset)
    {
        var end = offset + text.AsSpan(offset).IndexOfAny('\r', '\n');
        return end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1);
    }
}

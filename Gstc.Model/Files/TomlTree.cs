using Tomlyn.Syntax;

namespace Gstc.Model;

/// <summary>Gathers headers, dotted keys and inline tables into one tree, however the file spells it.</summary>
internal static class TomlTree
{
    /// <summary>The root table of a file of the given <paramref name="kind"/>, which must say that it is in format 1.</summary>
    public static TomlNode Parse(string text, string? file, string kind)
    {
        var document = TomlSyntax.Parse(text, file);
        var root = TomlNode.Root(file);
        Fill(root, document.KeyValues);
        foreach (var table in document.Tables)
        {
            var (names, line) = (TomlSyntax.Names(table.Name), LineOf(table.Name!));
            var parent = names[..^1].Aggregate(root, (outer, name) => EnterByHeader(outer, name, line));
            Fill(table is TableArraySyntax ? AppendTable(parent, names[^1], line) : OpenTable(parent, names[^1], line), table.Items);
        }

        CheckFormat(root, kind);
        return root;
    }

    private static void CheckFormat(TomlNode root, string kind)
    {
        if (root.Children.Count == 0)
        {
            throw root.Error($"the file is empty, so it is not a {kind}", "Check that it is the right file.");
        }

        var format = root.Find("format") ?? throw new InputException("format", "the key is missing", $"Start the {kind} with the line format = 1.", root.File, 1);
        var version = format.Read(number => number);
        if (version != new WrittenNumber(1, ""))
        {
            throw version.Value > 1
                ? format.Error($"this {kind} is in format {InputException.Shorten(format.Scalar!)}, which is newer than this release reads", "Update gstc; this release reads format 1.")
                : format.Error("there is no such format", "Write format = 1.");
        }
    }

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;

    private static void Fill(TomlNode table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var (names, line) = (TomlSyntax.Names(pair.Key), LineOf(pair.Key!));
            var parent = names[..^1].Aggregate(table, (outer, name) => EnterByDottedKey(outer, name, line));
            Add(parent, names[^1], line, pair.Value!);
        }
    }

    private static void Add(TomlNode parent, string? name, int line, ValueSyntax value)
    {
        switch (value)
        {
            case InlineTableSyntax table:
                Fill(parent.Add(name, line, TomlKind.Table), table.Items.Select(item => item.KeyValue!));
                break;
            case ArraySyntax array:
                var list = parent.Add(name, line, TomlKind.List);
                foreach (var item in array.Items)
                {
                    Add(list, null, LineOf(item.Value!), item.Value!);
                }

                break;
            case StringValueSyntax text:
                // A line break in the file is one whatever the editor; only an escape means a carriage return.
                var hasRawReturn = text.Token?.Text?.Contains('\r') == true;
                parent.Add(name, line, TomlKind.Text, hasRawReturn ? text.Value?.Replace("\r\n", "\n", StringComparison.Ordinal) : text.Value ?? "");
                break;
            default:
                // The token's own text, as the parser's double has lost the exact value.
                var token = value.GetChild(0) as SyntaxToken;
                parent.Add(name, line, value is IntegerValueSyntax or FloatValueSyntax ? TomlKind.Number : TomlKind.Other, token?.Text ?? "");
                break;
        }
    }

    private static TomlNode EnterByHeader(TomlNode parent, string name, int line) => parent.Find(name) switch
    {
        { Kind: TomlKind.Table, Origin: TomlOrigin.Value } inline => throw Closed(inline, line),
        { Kind: TomlKind.Table } inner => inner,
        { Kind: TomlKind.List, Origin: TomlOrigin.Header } tables => tables.Children[^1],
        _ => Mark(parent.Add(name, line, TomlKind.Table), TomlOrigin.Implied),
    };

    private static TomlNode EnterByDottedKey(TomlNode parent, string name, int line) => parent.Find(name) switch
    {
        { Kind: TomlKind.Table, Origin: TomlOrigin.Implied or TomlOrigin.DottedKey } inner => Mark(inner, TomlOrigin.DottedKey),
        { Kind: TomlKind.Table } or { Origin: TomlOrigin.Header } => throw Closed(parent[name], line),
        _ => Mark(parent.Add(name, line, TomlKind.Table), TomlOrigin.DottedKey),
    };

    private static TomlNode OpenTable(TomlNode parent, string name, int line) => parent.Find(name) switch
    {
        { Kind: TomlKind.Table, Origin: TomlOrigin.Implied } implied => Mark(implied, TomlOrigin.Header),
        { Kind: TomlKind.Table, Origin: not TomlOrigin.Header } defined => throw Closed(defined, line),
        _ => Mark(parent.Add(name, line, TomlKind.Table), TomlOrigin.Header),
    };

    private static TomlNode AppendTable(TomlNode parent, string name, int line)
    {
        var list = parent.Find(name) is { Kind: TomlKind.List, Origin: TomlOrigin.Header } begun ? begun : parent.Add(name, line, TomlKind.List);
        return Mark(list, TomlOrigin.Header).Add(null, line, TomlKind.Table);
    }

    private static TomlNode Mark(TomlNode node, TomlOrigin origin)
    {
        node.Origin = origin;
        return node;
    }

    private static InputException Closed(TomlNode table, int line)
    {
        var remedy = table.Origin switch
        {
            TomlOrigin.Value => "Put all its keys inside its braces.",
            TomlOrigin.Header => "Put all its keys under its header.",
            _ => "Put all its keys under one header, or write them all as dotted keys.",
        };
        var error = table.Error($"the table was defined on line {table.Line}, and it is not valid TOML to add to it here", remedy);
        return error.At(error.Key, error.File, line);
    }
}

using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>How names, numbers and comments are spelt in C.</summary>
internal static partial class CText
{
    private const int Width = 100;

    /// <summary>In lower case, with underscores between the words.</summary>
    public static string Identifier(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    /// <summary>The shortest decimal that reads back to the same double.</summary>
    public static string Number(double value)
    {
        ArgumentOutOfRangeException.ThrowIfEqual(double.IsFinite(value), false, nameof(value));
        var text = value.ToString("R", CultureInfo.InvariantCulture).ToLowerInvariant();
        return text.AsSpan().ContainsAny('.', 'e') ? text : text + ".0";
    }

    /// <summary>Whatever the <paramref name="paragraphs"/> hold stays inside it. One may start with "- ".</summary>
    public static string Comment(params IEnumerable<string> paragraphs)
    {
        string[] lines = [.. paragraphs.Select(Harmless).SelectMany(paragraph =>
            Wrap(" * " + paragraph, paragraph is ['-', ' ', ..] ? " *   " : " * ", Space(), (_, _) => 0))];
        return lines is [{ Length: <= Width - 3 } only] ? $"/{only[1..]} */" : $"/*\n{string.Join('\n', lines)}\n */";
    }

    /// <summary>One statement or signature, broken before an operator or after a comma if it is long.</summary>
    public static string Statement(string text) =>
        string.Join('\n', Wrap(text, text.StartsWith(' ') ? "        " : "    ", BetweenTerms(), Depth));

    public static string WithoutComments(string text) => Comments().Replace(text, "");

    /// <summary>
    /// Nothing in it opens or closes a comment, makes a trigraph, joins two lines or changes the order of a line.
    /// </summary>
    private static string Harmless(string text)
    {
        var visible = Invisible().Replace(text, match => $"<U+{(int)match.Value[0]:X4}>");
        return Meaningful().Replace(visible, "$0 ");
    }

    /// <summary>Of the <paramref name="breaks"/> that fit, takes the last of those with the least cost.</summary>
    private static IEnumerable<string> Wrap(string text, string indent, Regex breaks, Func<string, int, int> cost)
    {
        while (text.Length > Width && BreakIn(text) is { } at)
        {
            yield return text[..at].TrimEnd();
            text = indent + text[(at + 1)..];
        }

        yield return text.TrimEnd();

        int? BreakIn(string line) => breaks.Matches(line)
            .Select(match => (int?)match.Index)
            .Where(at => at > Width / 3)
            .MinBy(at => at <= Width ? (0, cost(line, at.Value), -at) : (1, 0, at));
    }

    /// <summary>How deep in a statement a place is, where a product is deeper than a sum.</summary>
    private static int Depth(string text, int at) =>
        (2 * (text.AsSpan(0, at).Count('(') - text.AsSpan(0, at).Count(')'))) + (text[at + 1] == '*' ? 3 : 0);

    [GeneratedRegex(" ")]
    private static partial Regex Space();

    [GeneratedRegex(@" (?=[-+*] )|(?<=,) ")]
    private static partial Regex BetweenTerms();

    [GeneratedRegex(@"[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\\]")]
    private static partial Regex Invisible();

    [GeneratedRegex(@"\*(?=/)|/(?=\*)|\?(?=\?)")]
    private static partial Regex Meaningful();

    [GeneratedRegex(@"/\*.*?\*/", RegexOptions.Singleline)]
    private static partial Regex Comments();
}

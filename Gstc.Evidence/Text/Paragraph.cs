using System.Globalization;
using System.Text;

namespace Gstc.Evidence;

/// <summary>Text that is broken into lines only once the width is known.</summary>
/// <param name="Lead">A label or a bullet with its padding. Later lines hang under its end.</param>
/// <param name="Text">Its leading spaces indent every line. If it ends in a command, as in "Run: gstc check out", that stays fit to copy.</param>
internal readonly record struct Paragraph(string Lead, string Text)
{
    /// <summary>The width of text that goes to a file or a pipe.</summary>
    public const int DefaultWidth = 80;

    /// <summary>A lead that leaves the text fewer columns than this goes on a line of its own.</summary>
    private const int NarrowestText = 30;

    private const string Continuation = " \\";

    private static readonly string[] Units = ["g", "h", "s", "L", "U", "dL", "kg", "ms", "µs", "min", "minutes", "hours", "%"];

    public static implicit operator Paragraph(string text) => new("", text);

    public static IEnumerable<Paragraph> Bullets(IEnumerable<string> items) => items.Select(item => new Paragraph("  - ", item));

    /// <summary>The lines of all <paramref name="paragraphs"/> at the default width, with no line end after the last.</summary>
    public static string Join(IEnumerable<Paragraph> paragraphs) => string.Join('\n', paragraphs.SelectMany(paragraph => paragraph.Wrap(DefaultWidth)));

    /// <summary>How many columns of a terminal <paramref name="text"/> fills.</summary>
    public static int Columns(string text) => Ascii.IsValid(text) ? text.Length : text.EnumerateRunes().Sum(Columns);

    /// <summary>At least one line. Only a single word, such as a long path, is ever wider than <paramref name="width"/>.</summary>
    public IEnumerable<string> Wrap(int width)
    {
        var harmless = Wording.OneLine(Text);
        var text = harmless.Trim(' ');
        var lead = Wording.OneLine(Lead) + new string(' ', harmless.Length - harmless.TrimStart(' ').Length);
        if (text.Length == 0 || Columns(lead) + Columns(text) <= width)
        {
            return [(lead + text).TrimEnd(' ')];
        }

        if (width - Columns(lead) >= NarrowestText || Columns(lead) <= width / 4)
        {
            return Hang(lead, text, width);
        }

        var margin = Math.Min(lead.Length - lead.TrimStart(' ').Length + 2, width / 4);
        var below = Hang(new string(' ', margin), text, width);
        return string.IsNullOrWhiteSpace(lead) ? below : [.. new Paragraph("", lead).Wrap(width), .. below];
    }

    private static List<string> Hang(string lead, string text, int width)
    {
        var indent = Columns(lead);
        var room = width - indent;
        var start = CommandStart(text);
        var command = text[start..];
        var lines = Fill(Phrases(text[..start], room), room);
        if (command.Length > 0 && lines.Count > 0 && Columns($"{lines[^1]} {command}") <= room)
        {
            lines[^1] += " " + command;
        }
        else if (command.Length > 0)
        {
            lines.AddRange(CommandLines(command, room));
        }

        // A path or a command that is too long to hang moves to the left before it runs over the edge.
        var hung = lines.Select(line => new string(' ', Math.Clamp(width - Columns(line), 0, indent)) + line).ToList();
        if (Columns(lines[0]) <= room || (Columns(lines[0]) > width && lead.Length > 0))
        {
            hung[0] = lead + lines[0];
        }
        else if (!string.IsNullOrWhiteSpace(lead))
        {
            hung.Insert(0, lead.TrimEnd(' '));
        }

        return hung;
    }

    /// <summary>Where the command that ends <paramref name="text"/> begins, or its length if there is none.</summary>
    private static int CommandStart(string text)
    {
        var colon = text.LastIndexOf(": gstc ", StringComparison.Ordinal);
        var start = colon >= 0 ? colon + 2 : text.StartsWith("gstc ", StringComparison.Ordinal) ? 0 : text.Length;
        var isSentence = text.EndsWith('.') && !text.EndsWith(" .", StringComparison.Ordinal);
        return isSentence ? text.Length : start;
    }

    /// <summary>Windows' shells do not agree on how a command goes on, so there it is left for the terminal to fold.</summary>
    private static List<string> CommandLines(string command, int room)
    {
        if (Columns(command) <= room || OperatingSystem.IsWindows())
        {
            return [command];
        }

        var arguments = Group(command.Split(' '), (before, _) => EndsInsideQuotes(before));
        var lines = Fill(arguments, room - Continuation.Length);
        return [.. lines.SkipLast(1).Select(line => line + Continuation), lines[^1]];
    }

    private static bool EndsInsideQuotes(string argument)
    {
        char? open = null;
        foreach (var quote in argument.Where(character => character is '\'' or '"'))
        {
            open = open == quote ? null : open ?? quote;
        }

        return open is not null;
    }

    /// <summary>The runs of words that stay on one line. An empty one stands for a further space.</summary>
    private static IEnumerable<string> Phrases(string text, int room) =>
        Group(text.Split(' '), BelongTogether).SelectMany(phrase => Columns(phrase) <= room ? [phrase] : Group(phrase.Split(' '), IsQuantity));

    private static List<string> Group(string[] words, Func<string, string, bool> together)
    {
        List<string> groups = [];
        foreach (var word in words)
        {
            if (groups.Count > 0 && together(groups[^1], word))
            {
                groups[^1] += " " + word;
            }
            else
            {
                groups.Add(word);
            }
        }

        return groups;
    }

    private static List<string> Fill(IEnumerable<string> phrases, int room)
    {
        List<string> lines = [];
        foreach (var phrase in phrases)
        {
            if (lines.Count > 0 && (phrase.Length == 0 || Columns(lines[^1]) + 1 + Columns(phrase) <= room))
            {
                lines[^1] += " " + phrase;
            }
            else if (phrase.Length > 0)
            {
                lines.Add(phrase);
            }
        }

        return [.. lines.Select(line => line.TrimEnd(' '))];
    }

    private static bool BelongTogether(string before, string word)
    {
        var last = before[(before.LastIndexOf(' ') + 1)..].TrimStart('(');
        var isPlaceholder = last.StartsWith("--", StringComparison.Ordinal) && word.Length > 1 && char.IsAsciiLetterUpper(word[1]);
        var isTime = last == "minute" && word.Length > 0 && char.IsAsciiDigit(word[0]);
        return IsQuantity(before, word) || IsSign(last) || IsSign(word) || last == "gstc" || isPlaceholder || isTime;

        static bool IsSign(string word) => word is "=" or "±" or "×" or "<" or ">" or "≤" or "≥";
    }

    private static bool IsQuantity(string before, string word)
    {
        var unit = word.TrimEnd('.', ',', ';', ':', ')');
        var isRatio = unit.Length <= "mmol/L/min²".Length && unit.Contains('/');
        return before.Length > 0 && char.IsAsciiDigit(before[^1]) && (isRatio || Units.Contains(unit));
    }

    /// <summary>Accents take no column of their own; East Asian scripts and emoji take two.</summary>
    private static int Columns(Rune rune) => rune.Value switch
    {
        _ when Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.EnclosingMark or UnicodeCategory.Format => 0,
        (>= 0x1100 and <= 0x115F) or (>= 0x2E80 and <= 0xA4CF) or (>= 0xAC00 and <= 0xD7A3) or (>= 0xF900 and <= 0xFAFF) => 2,
        (>= 0xFF00 and <= 0xFF60) or (>= 0x1F300 and <= 0x1FAFF) or (>= 0x20000 and <= 0x3FFFD) => 2,
        _ => 1,
    };
}

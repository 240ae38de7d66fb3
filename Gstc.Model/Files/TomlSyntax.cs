using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Gstc.Model;

/// <summary>Parses TOML 1.1 within limits, and explains the slips that people make in it.</summary>
internal static partial class TomlSyntax
{
    public const int MaxBytes = TextFile.Megabyte;
    public const int MaxDepth = 16;

    private const string BackslashRemedy = "Write each backslash twice, or put the text in single quotes.";

    /// <summary>A tree without syntax errors, whose offsets are those of <paramref name="text"/>.</summary>
    public static DocumentSyntax Parse(string text, string? file)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (text.Length > MaxBytes)
        {
            throw TextFile.TooLarge(file, MaxBytes);
        }

        // Each mend swaps one character for one. Spaces pasted from a web page are mended only if they are in the way, as a string may mean them.
        text = LoneReturn().Replace(text is ['\uFEFF', .. var rest] ? " " + rest : text, "\n");
        var document = ParseWithinDepth(text, file);
        if (document.HasErrors && OddSpace().IsMatch(text))
        {
            document = ParseWithinDepth(text = OddSpace().Replace(text, " "), file);
        }

        return document.HasErrors ? throw FirstError(document, text.TrimEnd().Split('\n'), file) : document;
    }

    /// <summary>The parts of a dotted key.</summary>
    public static string[] Names(KeySyntax? key) => [NameOf(key?.Key), .. key?.DotKeys.Select(part => NameOf(part.Key)) ?? []];

    /// <summary>A number that the parser has accepted, in base ten and without underscores.</summary>
    public static string InDecimal(string number)
    {
        var digits = number.Replace("_", "", StringComparison.Ordinal);
        var radix = digits switch { ['0', 'x', ..] => 16, ['0', 'o', ..] => 8, ['0', 'b', ..] => 2, _ => 10 };
        return radix == 10 ? digits : Convert.ToUInt64(digits[2..], radix).ToString(CultureInfo.InvariantCulture);
    }

    public static InputException TooDeep(string? file, int? line) =>
        new(null, $"tables and lists are nested deeper than the limit of {MaxDepth}", "Check the brackets and dotted keys.", file, line);

    private static InputException FirstError(DocumentSyntax document, string[] lines, string? file)
    {
        // The parser gives the end of the file no position of its own.
        var (first, index) = document.Diagnostics
            .Where(message => message.Kind == DiagnosticMessageKind.Error)
            .Select(message => (message, Index: message.Message.Contains("<eof>", StringComparison.Ordinal) ? int.MaxValue : message.Span.Start.Line))
            .MinBy(error => error.Index);
        index = Math.Clamp(index, 0, lines.Length - 1);
        var key = Assignment().Match(lines[index]).Groups["key"];
        return new(
            key.Success ? InputException.Shorten(key.Value.Trim()) : null,
            $"{InputException.Quote(lines[index].Trim())} is not valid TOML ({InputException.Shorten(first.Message.TrimEnd('.'), 120)})",
            RemedyFor(lines[index]),
            file,
            index + 1);
    }

    private static string NameOf(BareKeyOrStringValueSyntax? part) => (part as BareKeySyntax)?.Key?.Text ?? (part as StringValueSyntax)?.Value ?? "";

    private static DocumentSyntax ParseWithinDepth(string text, string? file)
    {
        try
        {
            // Duplicate keys are found later, once letter case is out of the way. The extra line end keeps the lexer from throwing on a final backslash.
            return SyntaxParser.Parse(text + "\n", new TomlSerializerOptions { MaxDepth = MaxDepth }, file, validate: false);
        }
        catch (TomlException error)
        {
            throw TooDeep(file, error.Line);
        }
        catch (ArgumentOutOfRangeException) when (Escape().Matches(text).FirstOrDefault(NamesNoCharacter) is { } escape)
        {
            // Tomlyn throws where it should report an escape that names no character.
            throw new InputException(null, "a backslash starts an escape that names no character", BackslashRemedy, file, TextFile.LineAt(text, escape.Index));
        }
    }

    private static bool NamesNoCharacter(Match escape) =>
        !(uint.TryParse(escape.ValueSpan[2..], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code) && Rune.IsValid(code));

    private static string RemedyFor(string line) =>
        line.AsSpan().ContainsAny("“”„‘’") ? "Use straight quotes (\") in place of curly ones."
        : line.Contains('\\') ? BackslashRemedy
        : line.StartsWith("```", StringComparison.Ordinal) ? "Remove the Markdown fence round the text."
        : DecimalComma().IsMatch(line) ? "Write numbers with a decimal point and no comma."
        : BareUnit().IsMatch(line) ? "Put a quotient, or a number with its unit, in quotes: \"5/54\", \"8.64 U/h\", \"10%\"."
        : "Write key = value, with text in quotes, a digit on both sides of a decimal point, and every bracket closed, here and in the line above.";

    [GeneratedRegex(@"\r(?!\n)")]
    private static partial Regex LoneReturn();

    [GeneratedRegex(@"[\u00A0\u2000-\u200B\u202F\u3000]")]
    private static partial Regex OddSpace();

    [GeneratedRegex(@"\\(?:u(?:[0-9A-Fa-f]{4})?|U(?:[0-9A-Fa-f]{8})?|x(?:[0-9A-Fa-f]{2})?)")]
    private static partial Regex Escape();

    [GeneratedRegex(@"^(?<key>[\w .-]+)=")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"= *-?[0-9]+,[0-9]")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"[=\[,] *-?(?>[0-9.]+(?:[eE][+-]?[0-9]+)?) *[\p{L}%/]")]
    private static partial Regex BareUnit();
}

using System.Globalization;
using System.Text;

namespace Gstc.Model;

/// <summary>Input that cannot be used: where it is, what is wrong and how to mend it.</summary>
public sealed class InputException : Exception
{
    internal InputException(string? key, string problem, string remedy, string? file = null, int? line = null)
    {
        (Key, Problem, Remedy, File, Line) = (key, problem, remedy, file, line);
    }

    /// <summary>The file that held the input, if one did.</summary>
    public string? File { get; }

    /// <summary>The line in that file, counted from 1.</summary>
    public int? Line { get; }

    /// <summary>The key or column at fault, such as <c>population.s_g</c>.</summary>
    public string? Key { get; }

    /// <summary>What is wrong.</summary>
    public string Problem { get; }

    /// <summary>What to do about it.</summary>
    public string Remedy { get; }

    /// <inheritdoc/>
    public override string Message => Printable(
        (Line is null ? File is null ? "" : $"{File}: " : string.Create(CultureInfo.InvariantCulture, $"{(File is null ? "line " : File + ":")}{Line}: "))
        + (Key is null ? "" : $"{Key}: ") + $"{Problem}. {Remedy}");

    /// <summary>A user's text in quotes, cut to a length that fits a message.</summary>
    internal static string Quote(string text) => $"\"{Shorten(text)}\"";

    internal static string Shorten(string text, int length = 60) => Printable(text.Length > length ? text[..(length - 3)] + "..." : text);

    internal static void Unless(bool condition, string key, string problem, string remedy)
    {
        if (!condition)
        {
            throw new InputException(key, problem, remedy);
        }
    }

    /// <summary>This error, placed in a file.</summary>
    internal InputException At(string? key, string? file, int? line) => new(key, Problem, Remedy, file, line);

    /// <summary>Control characters from a file must not steer the terminal that shows the message.</summary>
    private static string Printable(string text) => string.Concat(
        text.EnumerateRunes().Select(rune => Rune.IsControl(rune) || Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format ? $"\\u{rune.Value:X4}" : rune.ToString()));
}

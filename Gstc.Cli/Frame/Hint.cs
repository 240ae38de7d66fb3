using Gstc.Model;

namespace Gstc.Cli;

/// <summary>Guesses the command, option or value that was meant.</summary>
internal static class Hint
{
    /// <summary>" Did you mean certify?" for a slip, a part or a longer form of one of the <paramref name="known"/> words, and otherwise nothing.</summary>
    public static string For(string typed, IReadOnlyCollection<string> known)
    {
        var folded = Spelling.Fold(typed);
        string[] meant = Spelling.Nearest(typed, known) is { } nearest
            ? [nearest]
            : [.. known.Where(word => IsPartOf(folded, Spelling.Fold(word)) || IsPartOf(Spelling.Fold(word), folded))];
        return meant.Length > 0 ? $" Did you mean {Spelling.OneOf(meant)}?" : "";
    }

    private static bool IsPartOf(string part, string whole) => part.Length >= 3 && whole.Contains(part, StringComparison.Ordinal);
}

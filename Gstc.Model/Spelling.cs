namespace Gstc.Model;

/// <summary>Matches the names that people type against the names that a format knows.</summary>
internal static class Spelling
{
    /// <summary>A name without its case, spaces, underscores and hyphens, so that <c>S_G</c>, <c>sg</c> and <c>s g</c> are one name.</summary>
    public static string Fold(string name) =>
        string.Concat(name.Where(character => !char.IsWhiteSpace(character) && character is not ('_' or '-' or '\u200B' or '\uFEFF'))).ToLowerInvariant();

    public static bool Same(string left, string right) => Fold(left) == Fold(right);

    /// <summary>The one <paramref name="known"/> name of which <paramref name="name"/> is plainly a slip, if there is one.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        var typed = Fold(InputException.Shorten(name));
        var closest = known.Distinct()
            .Where(candidate => IsSlip(typed, Fold(candidate)))
            .GroupBy(candidate => Distance(typed, Fold(candidate)))
            .MinBy(equals => equals.Key);
        return closest?.ToList() is [var only] ? only : null;
    }

    /// <summary>"a, b or c".</summary>
    public static string OneOf(IEnumerable<string> names) =>
        names.ToArray() is [_, .., var last] all ? $"{string.Join(", ", all[..^1])} or {last}" : string.Concat(names);

    /// <summary>How many letters must be added, dropped, replaced or swapped with a neighbour.</summary>
    public static int Distance(string left, string right)
    {
        var edits = new int[left.Length + 1, right.Length + 1];
        for (var i = 0; i <= left.Length; i++)
        {
            for (var j = 0; j <= right.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                var replaced = edits[i - 1, j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1);
                var isSwap = i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1];
                var addedOrDropped = Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1;
                edits[i, j] = Math.Min(isSwap ? Math.Min(replaced, edits[i - 2, j - 2] + 1) : replaced, addedOrDropped);
            }
        }

        return edits[left.Length, right.Length];
    }

    /// <summary>
    /// Another letter makes another symbol of a symbol (s_i and s_g), as another subscript does of a name (kappa3 and kappa2).
    /// To rename one as the other would give a value to the wrong quantity.
    /// </summary>
    private static bool IsSlip(string typed, string known)
    {
        if (known.Length <= 2)
        {
            return typed.Length == known.Length + 1 && typed.Distinct().SequenceEqual(known);
        }

        var hasOtherSubscript = typed.Length == known.Length && typed[..^1] == known[..^1];
        var swapsLimit = typed.Contains("min", StringComparison.Ordinal) && known.Contains("max", StringComparison.Ordinal);
        return !hasOtherSubscript && !swapsLimit && Distance(typed, known) <= (known.Length < 9 ? 1 : 2);
    }
}

namespace Gstc.Model;

/// <summary>Matches the names that people type against the names that a format knows.</summary>
internal static class Spelling
{
    /// <summary>A name without its case, spaces, underscores and hyphens, so that <c>S_G</c>, <c>sg</c> and <c>s g</c> are one name.</summary>
    public static string Fold(string name) =>
        string.Concat(name.Where(character => !char.IsWhiteSpace(character) && character is not ('_' or '-' or '\u200B' or '\uFEFF'))).ToLowerInvariant();

    public static bool Same(string left, string right) => Fold(left) == Fold(right);

    /// <summary>The first of the <paramref name="known"/> names that takes the fewest edits to reach.</summary>
    public static string Nearest(string name, IEnumerable<string> known)
    {
        var typed = Fold(InputException.Shorten(name));
        return known.MinBy(candidate => Distance(typed, Fold(candidate))) ?? "";
    }

    /// <summary>"a, b or c".</summary>
    public static string OneOf(IEnumerable<string> names) =>
        names.ToArray() is [_, .., var last] all ? $"{string.Join(", ", all[..^1])} or {last}" : string.Concat(names);

    /// <summary>Insertions and deletions only, which favours the name that shares the most letters over the shortest one.</summary>
    private static int Distance(string left, string right)
    {
        var row = Enumerable.Range(0, right.Length + 1).ToArray();
        foreach (var character in left)
        {
            var diagonal = row[0]++;
            for (var k = 1; k < row.Length; k++)
            {
                (diagonal, row[k]) = (row[k], character == right[k - 1] ? diagonal : Math.Min(row[k], row[k - 1]) + 1);
            }
        }

        return row[^1];
    }
}

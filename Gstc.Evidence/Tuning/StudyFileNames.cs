using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Gstc.Evidence;

/// <summary>Turns patients' ids into names that stay inside one directory, and apart, on Linux, macOS and Windows alike.</summary>
internal static partial class StudyFileNames
{
    public const string Extension = ".toml";

    /// <summary>Well below the 255 bytes of a name, and leaves room for a path.</summary>
    private const int MostBytes = 120;

    /// <summary>Some file systems take names that differ only in case for one.</summary>
    public static StringComparer Comparer => StringComparer.OrdinalIgnoreCase;

    /// <summary>A name for each id. An id that is fit as it stands has the first claim to its own.</summary>
    public static string[] Of(IReadOnlyList<string> ids)
    {
        var stems = ids.Select(Stem).ToArray();
        var names = new string[ids.Count];
        var taken = new HashSet<string>(Comparer);
        var free = Enumerable.Range(0, ids.Count).OrderBy(row => stems[row] != ids[row]).ToLookup(row => taken.Add(stems[row] + Extension));
        foreach (var row in free[true])
        {
            names[row] = stems[row] + Extension;
        }

        foreach (var row in free[false])
        {
            names[row] = Enumerable.Range(2, ids.Count).Select(number => Invariant($"{stems[row]}-{number}{Extension}")).First(taken.Add);
        }

        return names;
    }

    private static string Stem(string id)
    {
        var stem = new StringBuilder();
        var bytes = 0;
        foreach (var rune in id.EnumerateRunes().Select(Harmless))
        {
            bytes += rune.Utf8SequenceLength;
            if (bytes > MostBytes)
            {
                break;
            }

            stem.Append(rune.ToString());
        }

        var text = stem.ToString();
        return NeedsPrefix().IsMatch(text) ? "_" + text : text;
    }

    private static Rune Harmless(Rune rune)
    {
        var isUnseen = Rune.GetUnicodeCategory(rune)
            is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator or UnicodeCategory.OtherNotAssigned;
        return isUnseen || (rune.IsAscii && "/\\:*?\"<>|".Contains((char)rune.Value)) ? new('_') : rune;
    }

    /// <summary>
    /// A hidden file, which <c>*.toml</c> would miss; what a command takes for an option; what a spreadsheet takes for
    /// a formula or its escape, so that the summary could not name the file as it is; or one of Windows' devices.
    /// </summary>
    [GeneratedRegex(
        @"^(?:[-.=+@'\s]|(?:CON|PRN|AUX|NUL|(?:COM|LPT)[0-9¹²³]|CON(?:IN|OUT)\$) *(?:\.|\z))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NeedsPrefix();
}

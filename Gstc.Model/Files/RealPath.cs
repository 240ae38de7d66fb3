namespace Gstc.Model;

/// <summary>Tells whether two paths name one file, however each is spelled.</summary>
internal static class RealPath
{
    public static StringComparer Comparer { get; } = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    public static bool Same(string first, string second) => Comparer.Equals(Of(first), Of(second));

    /// <summary>The full path with every link in it followed. It need not exist, and text that is no path is given back as it is.</summary>
    public static string Of(string path)
    {
        try
        {
            var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
            if (Path.GetDirectoryName(full) is not { } parent)
            {
                return full;
            }

            var entry = new FileInfo(Path.Combine(Of(parent), Path.GetFileName(full)));
            return entry.LinkTarget is null ? entry.FullName : Of(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // Reading or writing it will say what is wrong with the name.
            return path;
        }
    }
}

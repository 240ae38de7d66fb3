using System.IO.Enumeration;
using Gstc.Model;

namespace Gstc.Cli;

/// <summary>Expands the wildcards that a shell has left alone, as those of Windows do.</summary>
internal static class FilePatterns
{
    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>
    /// Each argument, or in its place the sorted files and directories that it matches. <c>*</c> and <c>?</c> match within a name,
    /// and <c>**</c> any depth of directories. The name of a file that exists is never a pattern.
    /// </summary>
    /// <exception cref="InputException">A pattern matches nothing.</exception>
    public static string[] Expand(IEnumerable<string> arguments) => [.. arguments.SelectMany(Expand)];

    /// <summary>For a command that takes one file.</summary>
    /// <exception cref="InputException">A pattern matches nothing, or more than one file.</exception>
    public static string ExpandToOne(string argument)
    {
        var matches = Expand(argument);
        return matches is [var only]
            ? only
            : throw new InputException(null, $"this pattern matches {matches.Length} files, and the command takes one", $"Name one, such as {matches[0]}.", argument);
    }

    private static string[] Expand(string argument)
    {
        var root = Path.GetPathRoot(argument) ?? "";
        if (!HasWildcard(argument[root.Length..]) || Path.Exists(argument))
        {
            return [argument];
        }

        var names = argument[root.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        var directoriesOnly = Path.EndsInDirectorySeparator(argument);
        try
        {
            string[] matches = [.. Matches(root, names).Where(path => !directoriesOnly || Directory.Exists(path)).Distinct().Order(StringComparer.Ordinal)];
            return matches.Length > 0 ? matches : throw new InputException(null, "no file matches this pattern", "Check the path and the current directory.", argument);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // To pass over a directory that cannot be listed would leave its studies out of a gate.
            throw new InputException(null, $"this pattern cannot be expanded ({error.Message.TrimEnd('.')})", "Check the permissions, or name the files.", argument);
        }
    }

    private static IEnumerable<string> Matches(string path, string[] names) => names switch
    {
        [] => Path.Exists(path) ? [path] : [],
        ["**", _, ..] => Matches(path, names[1..]).Concat(Entries(path, "*").Where(IsRealDirectory).SelectMany(directory => Matches(directory, names))),
        [var name, ..] when HasWildcard(name) => Entries(path, name).SelectMany(entry => Matches(entry, names[1..])),
        [var name, ..] => Matches(Path.Join(path, name), names[1..]),
    };

    /// <summary>As in a shell, a name that begins with a dot is matched only by a pattern that does.</summary>
    private static IEnumerable<string> Entries(string path, string pattern)
    {
        var directory = new DirectoryInfo(path.Length == 0 ? "." : path);
        return (directory.Exists ? directory.GetFileSystemInfos() : [])
            .Where(entry => pattern.StartsWith('.') || !entry.Name.StartsWith('.'))
            .Where(entry => FileSystemName.MatchesSimpleExpression(pattern, entry.Name, ignoreCase: OperatingSystem.IsWindows()))
            .Select(entry => Path.Join(path, entry.Name));
    }

    /// <summary>A link could lead round in a circle.</summary>
    private static bool IsRealDirectory(string path) => new DirectoryInfo(path) is { Exists: true, LinkTarget: null };

    private static bool HasWildcard(string text) => text.AsSpan().ContainsAny('*', '?');
}

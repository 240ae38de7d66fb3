namespace Gstc.Cli;

/// <summary>Writes the commands that users are told to run.</summary>
internal static class Shell
{
    /// <summary>A path as one argument, in quotes if a shell would split or expand it.</summary>
    public static string Quote(string path)
    {
        var plain = OperatingSystem.IsWindows() ? @"_-+.,/:\~" : "_-+.,/:=@%";
        var argument = path.StartsWith('-') ? Path.Join(".", path) : path;
        return argument.All(character => char.IsLetterOrDigit(character) || plain.Contains(character)) ? argument
            : OperatingSystem.IsWindows() ? $"\"{argument}\""
            : $"'{argument.Replace("'", "'\"'\"'", StringComparison.Ordinal)}'";
    }
}

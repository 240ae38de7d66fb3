using Gstc.Model;

namespace Gstc.Cli;

/// <summary>Refuses the names of files to write that would lose something, mislead or fail, before any work is done.</summary>
internal static class OutputFiles
{
    private static readonly string[] OtherPictures = [".png", ".jpg", ".jpeg", ".gif", ".pdf", ".eps"];

    /// <summary>Null stands for a file that was not asked for.</summary>
    public static void Check(IEnumerable<string?> inputs, string? plot, string? csv = null, string csvOption = "--csv")
    {
        InputException.Unless(
            !OtherPictures.Contains(Path.GetExtension(plot), StringComparer.OrdinalIgnoreCase), "--plot", "plots are written as SVG", "Give a name that ends in .svg.");
        KeepApart(inputs, (csvOption, csv), ("--plot", plot));
    }

    /// <summary>Refuses an <c>--out</c> for a study that is no ordinary file.</summary>
    public static void CheckIsFile(string? path, string example) => InputException.Unless(
        path is null || !(Directory.Exists(path) || Path.EndsInDirectorySeparator(path) || Path.GetDirectoryName(path) is "/dev" or "/dev/fd"),
        "--out",
        "it names a directory or a device, and the study must be read back from a file",
        $"Name a file, such as {example}.");

    /// <summary>Refuses an output that is an input or another output, or that cannot be written.</summary>
    public static void KeepApart(IEnumerable<string?> inputs, params (string Option, string? Path)[] outputs)
    {
        var taken = inputs.OfType<string>().Select(RealPath.Of).ToHashSet(RealPath.Comparer);
        foreach (var (option, path) in outputs)
        {
            InputException.Unless(path is null || taken.Add(RealPath.Of(path)), option, "this command already reads or writes that file", "Give another name.");
            if (path is not null)
            {
                var asFolder = RealPath.Of(path) + Path.DirectorySeparatorChar;
                var holdsAnother = outputs.Any(other => other.Path is not null && RealPath.Of(other.Path).StartsWith(asFolder, StringComparison.Ordinal));
                InputException.Unless(!holdsAnother, option, "another file of this command needs a folder of that name", "Give another name.");
                AtomicFile.CheckWritable(path);
            }
        }
    }
}

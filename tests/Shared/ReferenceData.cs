namespace Gstc.Tests;

/// <summary>Other people's data, which is not part of this repository.</summary>
internal static class ReferenceData
{
    /// <summary>Skips the test if the file is not there.</summary>
    public static string PathOf(params string[] parts)
    {
        var path = Repository.PathOf(["..", "shared", "reference", .. parts]);
        Skip.IfNot(File.Exists(path), $"The reference file {parts[^1]} is not beside this checkout.");
        return path;
    }
}

namespace Gstc.Tests;

/// <summary>A directory that lasts for one test.</summary>
internal sealed class TemporaryDirectory : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("gstc-test-").FullName;

    /// <summary>The path of something inside it.</summary>
    public string this[string name] => Path.Combine(Root, name);

    /// <summary>Writes a file inside it, and gives its path.</summary>
    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name]));
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}

using System.Text;
using System.Text.Json;
using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>
/// The files that a bundle lists, each read once, so that the bytes that were hashed are the bytes that are verified. It notes which
/// of them an audit has looked at.
/// </summary>
internal sealed class BundleFiles
{
    private static readonly string[] Signs = [Manifest.Name, Manifest.Result, Manifest.Provenance, BundleDirectory.Pending];

    private readonly string directory;
    private readonly Dictionary<string, byte[]> files = [];
    private readonly Dictionary<string, string> hashOf = [];
    private readonly List<string> others = [];
    private readonly HashSet<string> used = [];

    /// <exception cref="InputException">The directory holds no bundle at all.</exception>
    public BundleFiles(string directory)
    {
        if (!AreIn(directory))
        {
            var problem = Directory.Exists(directory) ? "this directory holds no bundle" : File.Exists(directory) ? "this is a file" : "there is no such directory";
            throw new InputException(null, problem, "Name a directory that gstc certify --out wrote.", directory);
        }

        this.directory = directory;
        Damage = [.. Read()];
    }

    /// <summary>Where the files differ from the list of their hashes.</summary>
    public IReadOnlyList<string> Damage { get; }

    /// <summary>The listed files that have the name of a bundle's.</summary>
    public IReadOnlyCollection<string> Names => files.Keys;

    /// <summary>The files that somebody added to the list.</summary>
    public IReadOnlyList<string> Others => others;

    /// <summary>Those of <see cref="Names"/> that nothing has asked for.</summary>
    public IEnumerable<string> Unused => files.Keys.Except(used);

    /// <summary>Whether <paramref name="directory"/> holds a bundle, or what is left of one.</summary>
    public static bool AreIn(string directory) => directory.Length > 0 && Signs.Any(name => Path.Exists(Path.Combine(directory, name)));

    /// <summary>The bundles one level below <paramref name="directory"/>, as a run of several studies leaves them.</summary>
    public static string[] Below(string directory) => Directory.Exists(directory)
        ? [.. Directory.EnumerateDirectories(directory).Where(path => !Path.GetFileName(path).StartsWith('.') && AreIn(path)).Order(StringComparer.Ordinal)]
        : [];

    public bool Has(string name) => files.ContainsKey(name);

    public byte[] Bytes(string name)
    {
        lock (used)
        {
            used.Add(name);
        }

        return files.GetValueOrDefault(name) ?? throw new InputException(null, $"it is missing from {Manifest.Name}", "The result needs it.", name);
    }

    public string Text(string name) => Encoding.UTF8.GetString(Bytes(name));

    public string HashOf(string name) => hashOf[name];

    public JsonElement Json(string name) => JsonText.Parse(Text(name), name);

    /// <summary>
    /// What <paramref name="read"/> makes of a file that lies in the directory without being listed. It may be anybody's, so it is null
    /// where that fails.
    /// </summary>
    public T? Unlisted<T>(string name, Func<string, T?> read)
        where T : class
    {
        var file = new FileInfo(Path.Combine(directory, name));
        try
        {
            return !Has(name) && file is { Exists: true, LinkTarget: null, Length: > 0 } ? read(TextFile.Read(file.FullName)) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private IEnumerable<string> Read()
    {
        if (Manifest.Read(Path.Combine(directory, BundleDirectory.Pending)) is not null)
        {
            yield return "A new bundle was being moved in when its writer was stopped. Run gstc certify --out again to finish.";
        }

        if (Manifest.Read(directory) is not { } hashes)
        {
            yield return $"{Manifest.Name} is missing, malformed, or does not list {Manifest.Study} and {Manifest.Result}.";
            yield break;
        }

        foreach (var (name, listed) in hashes)
        {
            var file = new FileInfo(Path.Combine(directory, name));
            var isOurs = Manifest.IsWrittenByUs(name);
            if (!file.Exists)
            {
                yield return $"{name} is missing.";
            }
            else if (isOurs && file is not { LinkTarget: null, Length: > 0 and <= Manifest.MaxBytes })
            {
                // A pipe or a device has no length, and reading one might never end.
                yield return $"{name} is empty, too large or a link.";
            }
            else if ((isOurs ? Keep(name, file) : PassOver(name, file)) != listed)
            {
                yield return $"{name} does not match its hash in {Manifest.Name}.";
            }
        }
    }

    private string Keep(string name, FileInfo file)
    {
        files[name] = TextFile.ReadBytes(file.FullName, Manifest.MaxBytes);
        return hashOf[name] = Sha256.Of(files[name]);
    }

    private string PassOver(string name, FileInfo file)
    {
        others.Add(name);
        return Manifest.HashOfFile(file.FullName);
    }
}

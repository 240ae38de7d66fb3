using System.Text;
using System.Text.Json;
using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>The files that a bundle lists, each read once, so that the bytes that were hashed are the bytes that are verified.</summary>
internal sealed class BundleFiles
{
    private readonly Dictionary<string, byte[]> files = [];

    /// <exception cref="InputException">The directory holds no bundle at all.</exception>
    public BundleFiles(string directory)
    {
        if (!new[] { Manifest.Name, Manifest.Result, BundleDirectory.Pending }.Any(name => directory.Length > 0 && Path.Exists(Path.Combine(directory, name))))
        {
            var problem = Directory.Exists(directory) ? "this directory holds no bundle" : File.Exists(directory) ? "this is a file" : "there is no such directory";
            throw new InputException(null, problem, "Name a directory that gstc certify --out wrote.", directory);
        }

        Damage = [.. Read(directory)];
    }

    /// <summary>Where the files differ from the list of their hashes.</summary>
    public IReadOnlyList<string> Damage { get; }

    public IReadOnlyCollection<string> Names => files.Keys;

    public bool Has(string name) => files.ContainsKey(name);

    public byte[] Bytes(string name) => files.GetValueOrDefault(name) ?? throw new InputException(null, "it is missing", "The result needs it.", name);

    public string Text(string name) => Encoding.UTF8.GetString(Bytes(name));

    public JsonElement Json(string name)
    {
        try
        {
            // Half of a surrogate pair parses, and throws only when its string is used. Writing uses them all.
            var root = JsonElement.Parse(Bytes(name), new JsonDocumentOptions { AllowDuplicateProperties = false });
            JsonText.Of(root.WriteTo);
            return root;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InputException(null, "it is not valid JSON", "Use the file as gstc wrote it.", name);
        }
    }

    private IEnumerable<string> Read(string directory)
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

        foreach (var (name, hash) in hashes)
        {
            // A pipe or a device has no length, and reading one might never end.
            var file = new FileInfo(Path.Combine(directory, name));
            if (file is not { Exists: true, LinkTarget: null, Length: > 0 and <= Manifest.MaxBytes })
            {
                yield return $"{name} is {(file.Exists ? "empty, too large or a link" : "missing")}.";
            }
            else if (Manifest.Hash(files[name] = TextFile.ReadBytes(file.FullName, Manifest.MaxBytes)) != hash)
            {
                yield return $"{name} does not match its hash in {Manifest.Name}.";
            }
        }
    }
}

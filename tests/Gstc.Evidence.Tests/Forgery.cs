using System.Text;
using System.Text.Json.Nodes;

namespace Gstc.Evidence.Tests;

/// <summary>Edits to a bundle's files, as somebody would make them who wants it to pass.</summary>
internal static class Forgery
{
    public static void Replace(this Dictionary<string, byte[]> files, string name, string old, string text) =>
        files[name] = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(files[name]).Replace(old, text));

    /// <summary>Sets the field of <c>result.json</c> at a path such as <c>claims/0/verdict</c>.</summary>
    public static void Set(this Dictionary<string, byte[]> files, string path, string value)
    {
        var (root, keys) = (JsonNode.Parse(files["result.json"]), path.Split('/'));
        var parent = keys[..^1].Aggregate(root, (node, key) => node is JsonArray ? node[int.Parse(key)] : node[key]);
        _ = parent is JsonArray ? parent[int.Parse(keys[^1])] = JsonNode.Parse(value) : parent[keys[^1]] = JsonNode.Parse(value);
        files["result.json"] = Encoding.UTF8.GetBytes(root.ToJsonString());
    }

    public static void Relist(this Dictionary<string, byte[]> files) =>
        files["SHA256SUMS"] = Encoding.UTF8.GetBytes(Manifest.Write(
            files.Where(file => file.Key != "SHA256SUMS").Select(file => (file.Key, Sha256.Of(file.Value)))));

    /// <summary>Makes both lists of hashes match.</summary>
    public static void Reseal(this Dictionary<string, byte[]> files, bool anotherBuild = false, string solver = null)
    {
        var provenance = JsonNode.Parse(files["provenance.json"]);
        provenance["tool"] = anotherBuild ? "0.0.1" : Provenance.ThisTool;
        provenance["solver"] = solver ?? (string)provenance["solver"];
        provenance["files"] = new JsonObject(files.Where(file => file.Key is not ("provenance.json" or "SHA256SUMS"))
            .Select(file => KeyValuePair.Create(file.Key, (JsonNode)Sha256.Of(file.Value))));
        files["provenance.json"] = Encoding.UTF8.GetBytes(provenance.ToJsonString());
        files.Relist();
    }

    public static BundleCheck Check(this Dictionary<string, byte[]> files)
    {
        using var directory = new TemporaryDirectory();
        foreach (var (name, bytes) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(directory[name]));
            File.WriteAllBytes(directory[name], bytes);
        }

        return Bundle.Check(directory.Root);
    }

    public static void Fails(this BundleCheck check, string problem)
    {
        Assert.Equal((false, Verdict.Unknown), (check.Stands, check.Verdict));
        Assert.Contains(problem, string.Join('\n', check.Problems));
    }
}

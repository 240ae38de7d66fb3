using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>The names of a bundle's files, and the list of their hashes in the format of <c>sha256sum</c>.</summary>
internal static partial class Manifest
{
    public const string Name = "SHA256SUMS";
    public const string Study = "study.toml";
    public const string Result = "result.json";
    public const string Provenance = "provenance.json";
    public const string Report = "report.html";
    public const string Invariant = "invariant.bin";
    public const string Witnesses = "witnesses.json";
    public const string Proofs = "proofs";

    /// <summary>The largest file that is read from a bundle.</summary>
    public const int MaxBytes = 1024 * TextFile.Megabyte;

    /// <summary>The directories inside a bundle.</summary>
    public static IReadOnlyList<string> Folders { get; } = [Proofs, CohortBundle.Invariants, CohortBundle.Counterexamples];

    public static string Query(string name) => $"{Proofs}/{name}.smt2";

    /// <summary>The counterexample that decides the verdict has the plain name.</summary>
    public static string Counterexample(Claim claim, bool decides) => decides ? "counterexample.json" : $"counterexample-{claim.Id()}.json";

    /// <summary>Somebody may have added their own files to the list.</summary>
    public static bool IsWrittenByUs(string name) =>
        name is Study or Result or Provenance or Report or Invariant or Witnesses
        || CohortBundle.Owns(name)
        || name == Query(Path.GetFileNameWithoutExtension(name))
        || Enum.GetValues<Claim>().Any(claim => name == Counterexample(claim, true) || name == Counterexample(claim, false));

    public static string Hash(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string Write(IEnumerable<KeyValuePair<string, byte[]>> files) =>
        string.Concat(files.OrderBy(file => file.Key, StringComparer.Ordinal).Select(file => $"{Hash(file.Value)}  {file.Key}\n"));

    /// <summary>Hashes by name, or null if <paramref name="directory"/> has no list that could be a bundle's. No name leads out of it.</summary>
    public static Dictionary<string, string>? Read(string directory)
    {
        var file = new FileInfo(Path.Combine(directory, Name));
        if (!file.Exists || file.Length is 0 or > 16 * TextFile.Megabyte)
        {
            return null;
        }

        var hashes = new Dictionary<string, string>();
        foreach (var line in File.ReadLines(file.FullName).Where(line => line.Length > 0))
        {
            var match = Line().Match(line);
            if (!match.Success || !hashes.TryAdd(match.Groups["name"].Value, match.Groups["hash"].Value.ToLowerInvariant()))
            {
                return null;
            }
        }

        return hashes.ContainsKey(Study) && hashes.ContainsKey(Result) ? hashes : null;
    }

    [GeneratedRegex(@"^(?<hash>[0-9a-fA-F]{64}) [ *](\./)?(?<name>([\w-][\w.-]*/)*[\w-][\w.-]*)$")]
    private static partial Regex Line();
}

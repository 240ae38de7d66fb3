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
    public const string AuditedLog = "audited-log.json";
    public const string Table = "cohort.csv";
    public const string Verdicts = "verdicts.csv";

    /// <summary>The largest file that is read from a bundle.</summary>
    public const int MaxBytes = 1024 * TextFile.Megabyte;

    private const string Proofs = "proofs";
    private const string Invariants = "invariants";
    private const string Counterexamples = "counterexamples";

    /// <summary>The directories inside a bundle.</summary>
    public static IReadOnlyList<string> Folders { get; } = [Proofs, Invariants, Counterexamples];

    /// <summary>Every name that a population's counterexample may have.</summary>
    public static IReadOnlyList<string> CounterexampleNames { get; } =
        [Counterexample(default, decides: true), .. Enum.GetValues<Claim>().Select(claim => Counterexample(claim, decides: false))];

    public static string Query(string name) => $"{Proofs}/{name}.smt2";

    /// <summary>The counterexample that decides the verdict has the plain name.</summary>
    public static string Counterexample(Claim claim, bool decides) => decides ? "counterexample.json" : $"counterexample-{claim.Id()}.json";

    /// <summary>A cohort's files are named by number, because an id can be any text.</summary>
    public static string InvariantOf(int groupNumber) => FormattableString.Invariant($"{Invariants}/{groupNumber}.bin");

    public static string CounterexampleOf(int row) => FormattableString.Invariant($"{Counterexamples}/{row + 1}.json");

    public static bool IsQuery(string name) => name == Query(Path.GetFileNameWithoutExtension(name));

    /// <summary>Somebody may have added their own files to the list.</summary>
    public static bool IsWrittenByUs(string name) =>
        name is Study or Result or Provenance or Report or Invariant or Witnesses or Table or Verdicts or AuditedLog
        || IsQuery(name) || CounterexampleNames.Contains(name) || Numbered().IsMatch(name);

    /// <summary>Follows links. A pipe or a device has no length and counts as empty, since reading one might never end.</summary>
    public static string HashOfFile(string path)
    {
        var file = new FileInfo(path);
        if ((file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is not FileInfo { Exists: true, Length: > 0 } target)
        {
            return Sha256.Of("");
        }

        using var stream = target.OpenRead();
        return Sha256.Of(stream);
    }

    public static string Write(IEnumerable<(string Name, string Hash)> files) => string.Concat(
        files.OrderBy(file => file.Name, StringComparer.Ordinal).Select(file => Line(file.Name, file.Hash)));

    /// <summary>A line that starts with a backslash has escapes in its name.</summary>
    public static string Line(string name, string hash)
    {
        var escaped = name.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("\n", @"\n", StringComparison.Ordinal).Replace("\r", @"\r", StringComparison.Ordinal);
        return $"{(escaped == name ? "" : @"\")}{hash}  {escaped}\n";
    }

    /// <summary>Hashes by name, or null if <paramref name="directory"/> has no list that could be a bundle's. No name leads out of it.</summary>
    public static Dictionary<string, string>? Read(string directory)
    {
        var file = new FileInfo(Path.Combine(directory, Name));
        if (!file.Exists || file.Length is 0 or > 64 * TextFile.Megabyte)
        {
            return null;
        }

        var hashes = new Dictionary<string, string>();
        foreach (var line in File.ReadLines(file.FullName).Where(line => line.Trim().Length > 0 && line[0] != '#'))
        {
            if (Parse(line) is not var (name, hash) || hashes.GetValueOrDefault(name, hash) != hash)
            {
                return null;
            }

            hashes[name] = hash;
        }

        return hashes.ContainsKey(Study) && hashes.ContainsKey(Result) ? hashes : null;
    }

    private static (string Name, string Hash)? Parse(string line)
    {
        var match = ListedFile().Match(line);
        var name = match.Groups["name"].Value;
        if (match.Groups["escaped"].Success)
        {
            name = Escape().Replace(name, escape => escape.Value[1] switch { 'n' => "\n", 'r' => "\r", _ => @"\" });
        }

        string[] parts = [.. name.Split('/', Path.DirectorySeparatorChar).Where(part => part is not ("" or "."))];
        var staysInside = parts.Length > 0 && !Path.IsPathRooted(name) && !parts.Contains("..") && !name.Contains('\0');
        return match.Success && staysInside ? (string.Join('/', parts), match.Groups["hash"].Value.ToLowerInvariant()) : null;
    }

    /// <summary>The usual line of <c>sha256sum</c>, or the one that <c>--tag</c> and BSD write.</summary>
    [GeneratedRegex(@"^[ \t]*(?<escaped>\\)?(?:(?<hash>[0-9a-fA-F]{64})[ \t][ *]?(?<name>.+)|SHA256 ?\((?<name>.+)\) ?= ?(?<hash>[0-9a-fA-F]{64}))$")]
    private static partial Regex ListedFile();

    [GeneratedRegex(@"\\[\\nr]")]
    private static partial Regex Escape();

    [GeneratedRegex($@"^({Invariants}/[0-9]+\.bin|{Counterexamples}/[0-9]+\.json)\z")]
    private static partial Regex Numbered();
}

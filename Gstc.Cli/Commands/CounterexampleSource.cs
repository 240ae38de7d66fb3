using System.Text.Json;
using Gstc.Evidence;
using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Cli;

/// <summary>Finds the file that <c>gstc replay</c> is to run, or says why a directory has none and what to do.</summary>
internal static class CounterexampleSource
{
    private const int Listed = 6;

    private static readonly string Deciding = Manifest.Counterexample(Claim.Glucose, decides: true);

    /// <exception cref="InputException">It is a directory without the one counterexample that decides a verdict.</exception>
    public static string Find(string path)
    {
        var isMissingFromBundle = Path.GetFileName(path) == Deciding && !Path.Exists(path) && IsBundle(Path.GetDirectoryName(path)!);
        var directory = isMissingFromBundle ? Path.GetDirectoryName(path)! : path;
        if (!isMissingFromBundle && !Directory.Exists(path))
        {
            return path;
        }

        var file = Path.Join(directory, Deciding);
        if (File.Exists(file))
        {
            return file;
        }

        var (problem, remedy) = IsBundle(directory) ? OfBundle(directory.Length == 0 ? "." : directory) : OfDirectory(directory);
        throw new InputException(null, problem, remedy, path);
    }

    private static bool IsBundle(string directory) => File.Exists(Path.Join(directory, Manifest.Result));

    private static (string Problem, string Remedy) OfBundle(string bundle)
    {
        var (verdict, patients) = Recorded(bundle);
        var refuted = patients.Where(patient => File.Exists(Path.Join(bundle, patient.File))).ToList();
        if (refuted is [var first, ..])
        {
            var each = Some(refuted.Select(patient => $"{InputException.Quote(patient.Id)} in {patient.File}"));
            return ($"this is a cohort's bundle, with a counterexample for each refuted patient: {each}", $"Name one: {Replay(Path.Join(bundle, first.File))}");
        }

        var state = verdict switch
        {
            "certified" => "this bundle says certified, so no run breaks a required claim",
            "unknown" => "this bundle says unknown: no proof was found, and no run that breaks a required claim",
            _ => null,
        };
        var check = $"gstc check {Shell.Quote(bundle)}";
        if (state is null)
        {
            return ("this bundle is damaged: its counterexample is missing or its result cannot be read", $"To see what is wrong: {check}");
        }

        var optional = Enum.GetValues<Claim>().Where(claim => File.Exists(FileOf(claim))).ToList();
        var remedy = verdict == "certified" ? $"To verify its proof: {check}" : $"For what stood in the way and what to try, open {Path.Join(bundle, Manifest.Report)}";
        return optional is [var claim, ..]
            ? (state, $"It holds a counterexample only for {Wording.List(optional.Select(Wording.Id))}, which the study does not require. To run that: {Replay(FileOf(claim))}")
            : (state, $"There is nothing to replay. {remedy}");

        string FileOf(Claim claim) => Path.Join(bundle, Manifest.Counterexample(claim, decides: false));
    }

    private static (string Problem, string Remedy) OfDirectory(string directory)
    {
        var listing = new EnumerationOptions { IgnoreInaccessible = true };
        var bundles = Directory.GetDirectories(directory, "*", listing).Where(IsBundle).Order(StringComparer.Ordinal).ToList();
        var refuted = bundles.Where(bundle => Recorded(bundle).Verdict == "refuted").ToList();
        var holds = $"this directory holds {Wording.Count(bundles.Count, "bundle")}";
        if (refuted is [var first, ..])
        {
            return ($"{holds}, and replay runs one at a time. Refuted: {Some(refuted.Select(bundle => Path.GetFileName(bundle)))}", $"Name one: {Replay(first)}");
        }

        if (bundles.Count > 0)
        {
            return ($"{holds}, and none says refuted", $"There is nothing to replay. To verify what it holds: gstc check {Shell.Quote(directory)}");
        }

        return Directory.GetFiles(directory, "*.json", listing).Min(StringComparer.Ordinal) is { } file
            ? ($"this directory is no bundle, and has no {Deciding}", $"Name a counterexample's file, as in: {Replay(file)}")
            : ("this directory holds no bundle and no counterexample", "Name a file that gstc test --out saved, or the bundle of a refuted study.");
    }

    /// <summary>What a bundle's result says, unverified: enough to word a message. The verdict is null if it cannot be read.</summary>
    private static (string? Verdict, List<(string Id, string File)> Refuted) Recorded(string bundle)
    {
        try
        {
            var result = JsonElement.Parse(TextFile.ReadBytes(Path.Join(bundle, Manifest.Result), Manifest.MaxBytes));
            var patients = result.TryGetProperty("patients", out var list) && list.ValueKind == JsonValueKind.Array ? list.EnumerateArray().ToList() : [];
            var refuted = patients.Where(patient => Text(patient, "verdict") == "refuted").Select(patient => (Text(patient, "id"), Text(patient, "evidence")));
            return (Text(result, "verdict"), [.. refuted]);
        }
        catch (Exception error) when (error is InputException or JsonException or InvalidOperationException or KeyNotFoundException)
        {
            return (null, []);
        }

        static string Text(JsonElement element, string name) => element.GetProperty(name).GetString() ?? "";
    }

    private static string Replay(string path) => $"gstc replay {Shell.Quote(path)}";

    private static string Some(IEnumerable<string> items)
    {
        var all = items.ToList();
        return Wording.List(all.Count <= Listed ? all : [.. all.Take(Listed), Invariant($"{all.Count - Listed} more")]);
    }
}

using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.Json;
using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>The build that a bundle names as its writer. Anybody can edit that name.</summary>
internal enum BundleWriter
{
    ThisBuild,
    AnotherBuild,
    LaterRelease,
}

/// <summary>When and with what a bundle was made.</summary>
/// <param name="Date">When, to the second.</param>
/// <param name="Solver">The version of the Z3 library that was loaded.</param>
/// <param name="Files">The files made so far: the report lists those before it, and <c>provenance.json</c> the report too.</param>
internal sealed record Provenance(DateTimeOffset Date, string Solver, IReadOnlyList<(string Name, string Sha256)> Files)
{
    /// <summary>This build's version, with its commit where it was built from a checkout.</summary>
    public static string ThisTool { get; } = VersionOf(typeof(Provenance).Assembly);

    public string Tool { get; init; } = ThisTool;

    /// <summary>The end of the study file's path, where that is needed to tell it from others of its file name; else null.</summary>
    public string? StudyPath { get; init; }

    public string Runtime { get; init; } = RuntimeInformation.FrameworkDescription;

    /// <summary>The third-party assemblies that this process resolves, which need not be those that gstc was built against.</summary>
    public IReadOnlyList<(string Name, string Version)> Packages { get; init; } = ThirdParty();

    /// <summary>Now, unless <c>SOURCE_DATE_EPOCH</c> gives the time.</summary>
    public static DateTimeOffset Now() => DateOf(Environment.GetEnvironmentVariable("SOURCE_DATE_EPOCH"));

    public static DateTimeOffset DateOf(string? epoch) => DateTimeOffset.FromUnixTimeSeconds(
        string.IsNullOrWhiteSpace(epoch) ? DateTimeOffset.UtcNow.ToUnixTimeSeconds()
        : long.TryParse(epoch, NumberStyles.Integer, CultureInfo.InvariantCulture, out var seconds) && seconds >= 0 && seconds <= DateTimeOffset.MaxValue.ToUnixTimeSeconds() ? seconds
        : throw new InputException("SOURCE_DATE_EPOCH", $"{InputException.Quote(epoch)} is not a time", "Give whole seconds since 1970, or unset it."));

    /// <summary>The provenance of the bundle in <paramref name="directory"/>; undefined if it is missing or damaged.</summary>
    public static JsonElement Read(string directory)
    {
        var file = new FileInfo(Path.Combine(directory, Manifest.Provenance));
        try
        {
            return file is { Exists: true, Length: > 0 } ? JsonText.Parse(TextFile.Read(file.FullName, Manifest.MaxBytes), file.Name) : default;
        }
        catch (InputException)
        {
            return default;
        }
    }

    public static string? StudyPathIn(JsonElement provenance) =>
        RecordedResult.OrNull(provenance, "study_path") is { ValueKind: JsonValueKind.String } path ? path.GetString() : null;

    public static BundleWriter WriterIn(JsonElement provenance)
    {
        var tool = RecordedResult.OrNull(provenance, "tool")?.ToString() ?? "";
        return tool == ThisTool ? BundleWriter.ThisBuild
            : Release(tool) > Release(ThisTool) ? BundleWriter.LaterRelease
            : BundleWriter.AnotherBuild;

        static Version? Release(string tool) => Version.TryParse(tool.Split('+', '-')[0], out var read) ? read : null;
    }

    public static Dictionary<string, string> HashesIn(JsonElement provenance) =>
        RecordedResult.OrNull(provenance, "files") is { ValueKind: JsonValueKind.Object } files
            ? files.EnumerateObject().ToDictionary(file => file.Name, file => file.Value.ToString())
            : [];

    public string ToJson() => ResultJson.Document(json =>
    {
        json.WriteNumber("format", 1);
        json.WriteString("date", Date.UtcDateTime);
        json.WriteString("tool", Tool);
        json.WriteString("solver", Solver);
        json.WriteString("runtime", Runtime);
        json.WriteString("study_path", StudyPath);
        WriteMap("packages", Packages);
        WriteMap("files", Files);

        void WriteMap(string name, IEnumerable<(string Key, string Value)> entries)
        {
            json.WriteStartObject(name);
            foreach (var (key, value) in entries)
            {
                json.WriteString(key, value);
            }

            json.WriteEndObject();
        }
    });

    private static string VersionOf(Assembly assembly) =>
        assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? $"{assembly.GetName().Version}";

    private static (string, string)[] ThirdParty()
    {
        var found = new SortedDictionary<string, string>(StringComparer.Ordinal);
        found[Verify.Z3Locations.Package] = Verify.Z3Locations.PackageVersion;
        Visit(typeof(Provenance).Assembly);
        return [.. found.Where(entry => !entry.Key.StartsWith("Gstc.", StringComparison.Ordinal)).Select(entry => (entry.Key, entry.Value))];

        void Visit(Assembly assembly)
        {
            foreach (var reference in assembly.GetReferencedAssemblies())
            {
                if (reference.Name is { } name && !found.ContainsKey(name) && !IsPartOfRuntime(name))
                {
                    var loaded = Assembly.Load(reference);
                    found[name] = VersionOf(loaded).Split('+', ' ', '-')[0];
                    Visit(loaded);
                }
            }
        }

        static bool IsPartOfRuntime(string name) =>
            name is "netstandard" or "mscorlib" or "System" or "Microsoft.CSharp"
            || name.StartsWith("System.", StringComparison.Ordinal) || name.StartsWith("Microsoft.Win32.", StringComparison.Ordinal);
    }
}

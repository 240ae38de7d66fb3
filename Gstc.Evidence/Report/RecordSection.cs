using System.Globalization;

namespace Gstc.Evidence.Report;

/// <summary>What made the bundle, and the hashes of its files.</summary>
internal sealed class RecordSection(Provenance provenance, ulong? seed, IEnumerable<string> commands)
{
    public string Date => provenance.Date.UtcDateTime.ToString("yyyy-MM-dd HH:mm 'UTC'", CultureInfo.InvariantCulture);

    public string Tool => provenance.Tool;

    /// <summary>The tool's version without its commit.</summary>
    public string Release => Tool.Split('+')[0];

    public string Solver => provenance.Solver;

    public string Runtime => provenance.Runtime;

    public string? Seed => seed?.ToString(CultureInfo.InvariantCulture);

    /// <summary>The commands that make the evidence again, a line each.</summary>
    public string Commands => string.Join('\n', commands);

    public string Packages => string.Join(", ", provenance.Packages.Select(package => $"{package.Name}\u00A0{package.Version}"));

    /// <summary>Enough of the study's hash to tell which study a loose page belongs to.</summary>
    public string StudyHash => provenance.Files.Single(file => file.Name == Manifest.Study).Sha256[..12];

    /// <summary>The solver's many queries last.</summary>
    public IReadOnlyList<FileRow> Files => [.. provenance.Files.OrderBy(file => file.Name.Contains('/', StringComparison.Ordinal)).Select(file => new FileRow(file.Name, file.Sha256))];

    internal sealed record FileRow(string Name, string Hash);
}

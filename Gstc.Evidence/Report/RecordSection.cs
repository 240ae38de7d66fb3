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

    /// <summary>The solver's many queries last. A cohort may have thousands of proofs and counterexamples, which are left to the list of hashes.</summary>
    public IReadOnlyList<FileRow> Files =>
    [
        .. from file in provenance.Files
           where !file.Name.Contains('/', StringComparison.Ordinal) || Manifest.IsQuery(file.Name)
           orderby Manifest.IsQuery(file.Name)
           select new FileRow(file.Name, file.Sha256),
    ];

    internal sealed record FileRow(string Name, string Hash);
}

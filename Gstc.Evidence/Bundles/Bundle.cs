using System.Text;
using Gstc.Evidence.Report;
using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify;

namespace Gstc.Evidence;

/// <summary>A directory that holds a verdict with all its evidence, so that anybody can verify it again.</summary>
public static class Bundle
{
    /// <summary>
    /// Writes the bundle whole or not at all, replacing an earlier one and keeping any other files. The same study and seed
    /// give the same bytes but for the date, which <c>SOURCE_DATE_EPOCH</c> can fix.
    /// </summary>
    /// <exception cref="InputException">The directory cannot be written, or holds a file of somebody else's that would be replaced.</exception>
    /// <exception cref="IOException">The disk is full or failed. What was there is unchanged.</exception>
    public static void Write(Certification certification, string directory, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(certification);
        Save(certification, directory, null, cancellation);
    }

    /// <summary>Verifies a bundle without searching, trusting none of its files. It changes nothing.</summary>
    /// <exception cref="InputException">The directory holds no bundle, or one of a newer format.</exception>
    /// <exception cref="SolverUnavailableException">Z3 cannot be loaded, and the verdict rests on it.</exception>
    public static BundleCheck Check(string directory, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(directory);
        return new BundleAudit(directory, cancellation).Run();
    }

    internal static void Save(IResult result, string directory, string? studyPath, CancellationToken cancellation)
    {
        var target = new BundleDirectory(directory);
        var files = Files(result, Provenance.Now(), studyPath, cancellation);
        cancellation.ThrowIfCancellationRequested();
        target.Write(files);
    }

    /// <summary>Throws at once what writing would throw for its input.</summary>
    internal static void Reserve(Study study, Cohort? cohort, string directory)
    {
        Provenance.Now();
        new BundleDirectory(directory).Reserve(Inputs(study, cohort).ToDictionary());
    }

    internal static SortedDictionary<string, byte[]> Files(IResult result, DateTimeOffset date, string? studyPath = null, CancellationToken cancellation = default)
    {
        var cohort = result as CohortCertification;
        var evidence = cohort is null ? EvidenceOf((Certification)result) : EvidenceOf(cohort);
        var files = new SortedDictionary<string, byte[]>(StringComparer.Ordinal);
        var hashes = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var file in Inputs(result.Study, cohort?.Cohort).Concat(evidence))
        {
            Add(file);
        }

        Add(File(Manifest.Result, ResultJson.Of(result)));
        var provenance = new Provenance(date, result.SolverVersion, Hashes()) { StudyPath = studyPath };
        Add(File(Manifest.Report, HtmlReport.Render(result, provenance, cancellation)));
        Add(File(Manifest.Provenance, (provenance with { Files = Hashes() }).ToJson()));
        files.Add(Manifest.Name, Encoding.UTF8.GetBytes(Manifest.Write(Hashes())));
        return files;

        void Add((string Name, byte[] Bytes) file)
        {
            files.Add(file.Name, file.Bytes);
            hashes.Add(file.Name, Sha256.Of(file.Bytes));
        }

        (string, string)[] Hashes() => [.. hashes.Select(file => (file.Key, file.Value))];
    }

    private static (string Name, byte[] Bytes) File(string name, string text) => (name, Encoding.UTF8.GetBytes(text));

    private static IEnumerable<(string Name, byte[] Bytes)> Inputs(Study study, Cohort? cohort) =>
        cohort is null ? [File(Manifest.Study, study.Source)] : [File(Manifest.Study, study.Source), File(Manifest.Table, cohort.Text)];

    private static IEnumerable<(string Name, byte[] Bytes)> EvidenceOf(Certification result)
    {
        if (result.Findings.Proof?.Bytes is { } invariant)
        {
            yield return (Manifest.Invariant, invariant);
        }

        if (result.Audit is { } audit)
        {
            yield return File(Manifest.AuditedLog, AuditJson.Store(audit));
        }

        foreach (var query in result.Findings.Conditions?.Queries ?? [])
        {
            yield return File(Manifest.Query(query.Name), query.Text);
        }

        foreach (var counterexample in result.Findings.Counterexamples)
        {
            yield return File(Manifest.Counterexample(counterexample.Claim, counterexample == result.Counterexample), counterexample.ToJson());
        }

        if (result is { Lowest: { } lowest, Highest: { } highest })
        {
            yield return File(Manifest.Witnesses, ResultJson.Document(json =>
            {
                json.WriteNumber("format", ResultJson.Format);
                CounterexampleWriter.WriteScenario(json, "lowest", lowest.Scenario, result.Study);
                CounterexampleWriter.WriteScenario(json, "highest", highest.Scenario, result.Study);
            }));
        }
    }

    private static IEnumerable<(string Name, byte[] Bytes)> EvidenceOf(CohortCertification result)
    {
        yield return File(Manifest.Verdicts, result.ToCsv());
        foreach (var (index, group) in result.Groups.Index())
        {
            if (group.Invariant is { } invariant)
            {
                yield return (Manifest.InvariantOf(index + 1), invariant);
            }
        }

        foreach (var patient in result.Patients)
        {
            if (patient.Counterexample is { } counterexample)
            {
                yield return File(Manifest.CounterexampleOf(patient.Row), counterexample.ToJson());
            }
        }
    }
}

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
        var (target, files) = (new BundleDirectory(directory), Files(certification, Provenance.Now(), cancellation));
        cancellation.ThrowIfCancellationRequested();
        target.Write(files);
    }

    /// <summary>Verifies a bundle without searching, trusting none of its files. It changes nothing.</summary>
    /// <exception cref="InputException">The directory holds no bundle, or one of a newer format.</exception>
    /// <exception cref="SolverUnavailableException">Z3 cannot be loaded.</exception>
    public static BundleCheck Check(string directory, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(directory);
        return new BundleAudit(directory, cancellation).Run();
    }

    /// <summary>Throws at once what <see cref="Write"/> would throw for its input.</summary>
    internal static void Reserve(Study study, string directory, Cohort? cohort = null)
    {
        Provenance.Now();
        new BundleDirectory(directory).Reserve(study, cohort is null ? null : Encoding.UTF8.GetBytes(cohort.Text));
    }

    internal static SortedDictionary<string, byte[]> Files(Certification result, DateTimeOffset date, CancellationToken cancellation = default)
    {
        var files = new SortedDictionary<string, byte[]>(StringComparer.Ordinal);
        Add(Manifest.Study, result.Study.Source);
        Add(Manifest.Result, result.ToJson());
        if (result.Findings.Proof?.Bytes is { } invariant)
        {
            files.Add(Manifest.Invariant, invariant);
        }

        foreach (var query in result.Queries)
        {
            Add(Manifest.Query(query.Name), query.Text);
        }

        foreach (var counterexample in result.Findings.Counterexamples)
        {
            Add(Manifest.Counterexample(counterexample.Claim, counterexample == result.Counterexample), counterexample.ToJson());
        }

        if (result is { Lowest: { } lowest, Highest: { } highest })
        {
            Add(Manifest.Witnesses, JsonText.Of(json =>
            {
                json.WriteStartObject();
                json.WriteNumber("format", ResultJson.Format);
                CounterexampleWriter.WriteScenario(json, "lowest", lowest.Scenario);
                CounterexampleWriter.WriteScenario(json, "highest", highest.Scenario);
                json.WriteEndObject();
            }));
        }

        return Seal(files, date, result.Findings.Conditions!.SolverVersion, provenance => HtmlReport.Render(result, provenance, cancellation));

        void Add(string name, string text) => files.Add(name, Encoding.UTF8.GetBytes(text));
    }

    /// <summary>Adds to the evidence its report, its provenance and the list of hashes.</summary>
    internal static SortedDictionary<string, byte[]> Seal(SortedDictionary<string, byte[]> files, DateTimeOffset date, string solver, Func<Provenance, string> report)
    {
        var provenance = new Provenance(date, solver, Hashes());
        Add(Manifest.Report, report(provenance));
        Add(Manifest.Provenance, (provenance with { Files = Hashes() }).ToJson());
        Add(Manifest.Name, Manifest.Write(files));
        return files;

        void Add(string name, string text) => files.Add(name, Encoding.UTF8.GetBytes(text));

        (string, string)[] Hashes() => [.. files.Select(file => (file.Key, Manifest.Hash(file.Value)))];
    }
}

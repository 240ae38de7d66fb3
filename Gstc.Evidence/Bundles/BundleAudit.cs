using System.Text.RegularExpressions;
using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>
/// Works out from a bundle's study and evidence what they show, and holds its result against that. Hashes only catch accidents:
/// nothing that decides a claim is taken from the result or from the saved queries.
/// </summary>
internal sealed partial class BundleAudit(string directory, CancellationToken cancellation)
{
    public const string NeverCompared =
        $"The text of {Manifest.Report}, the date and versions in {Manifest.Provenance}, what the study's author says "
        + $"under [evidence], and in {Manifest.Result} any record of the run: {ResultAudit.RunRecord}.";

    private readonly BundleFiles files = new(directory);
    private readonly AuditLog log = new(cancellation);

    public BundleCheck Run()
    {
        RefuseNewerFormat();
        Conclusion? conclusion = null;
        if (log.Step($"{files.Names.Count + files.Others.Count} files match {Manifest.Name}.", files.Damage))
        {
            try
            {
                conclusion = Verify(RecordedResult.Parse(files.Text(Manifest.Result), Manifest.Result));
            }
            catch (Exception error) when (error is InputException or ContradictionException)
            {
                log.Problems.Add(error.Message);
            }
        }

        return new(conclusion, log);
    }

    private void RefuseNewerFormat()
    {
        if (files.Has(Manifest.Result) && RecordedResult.FormatOf(files.Text(Manifest.Result)) is > ResultJson.Format and var format)
        {
            throw new InputException("format", $"this release reads bundles of format {ResultJson.Format}, not {format}", "Use a newer gstc.", directory);
        }
    }

    private Conclusion? Verify(RecordedResult recorded)
    {
        var stored = files.Json(Manifest.Result);
        var study = Study.Parse(files.Text(Manifest.Study), Manifest.Study);
        const string Another = $"{Manifest.Study} is not the study that {Manifest.Result} is about.";
        var isSame = study.Source == recorded.Study.Source;
        if (!log.Step($"{Manifest.Result} is about {Manifest.Study}.", isSame ? [] : [Another]))
        {
            return null;
        }

        var provenance = files.Json(Manifest.Provenance);
        log.Step($"{Manifest.Provenance} is about these files.", ChangedSince(Provenance.HashesIn(provenance)));
        log.NotCompared.AddRange(Unverifiable(study));
        var writer = Provenance.WriterIn(provenance);
        IResult? shown = recorded.Cohort is { } cohort
            ? new CohortAudit(files, log, writer, cancellation).Run(study, cohort)
            : new PopulationAudit(files, log, writer, cancellation).Run(study, recorded);
        if (shown is null)
        {
            return null;
        }

        new ResultAudit(recorded, shown, writer, log).Run(stored);
        log.Step($"{Manifest.Report} is about this study, and its title gives this verdict.", FaultsOfReport(recorded));
        log.Step("Every listed file is accounted for.", files.Unused.Select(name => $"{name} is listed, but the result makes no use of it."));
        return new(shown, recorded);
    }

    private IEnumerable<string> Unverifiable(Study study)
    {
        yield return NeverCompared;
        if (study.Evidence.Fit is not null)
        {
            yield return "The figures of [evidence.fit], as the bundle has no log. To verify them, run gstc fit on it.";
        }

        if (files.Others.Count > 0)
        {
            var others = Wording.List(files.Others.Select(InputException.Quote));
            yield return $"The content of {others}, which somebody added to {Manifest.Name}.";
        }
    }

    private IEnumerable<string> ChangedSince(Dictionary<string, string> written)
    {
        var changed = files.Names.Where(name => name != Manifest.Provenance && written.GetValueOrDefault(name) != files.HashOf(name));
        var removed = written.Keys.Except(files.Names);
        return changed.Select(name => $"{name} was changed or added after the bundle was written.")
            .Concat(removed.Select(name => $"{InputException.Shorten(name)} was removed after the bundle was written."));
    }

    /// <summary>A report lists the hashes of its inputs, which tells it from that of another study or cohort.</summary>
    private IEnumerable<string> FaultsOfReport(RecordedResult recorded)
    {
        var report = files.Text(Manifest.Report);
        var titled = Title().Match(report).Groups[1].Value.ToLowerInvariant();
        if (titled != recorded.Verdict.Id())
        {
            var given = titled.Length > 0 ? $"the verdict {titled}" : "no verdict in its title";
            yield return $"{Manifest.Report} gives {given}, but {Manifest.Result} gives {recorded.Verdict.Id()}.";
        }

        string[] inputs = recorded.Cohort is null ? [Manifest.Study] : [Manifest.Study, Manifest.Table];
        foreach (var name in inputs.Where(name => !report.Contains(files.HashOf(name), StringComparison.Ordinal)))
        {
            yield return $"{Manifest.Report} was written for another {name}.";
        }
    }

    [GeneratedRegex(@"<title\b[^>]*>\s*(certified|refuted|unknown)?", RegexOptions.IgnoreCase, "")]
    private static partial Regex Title();
}

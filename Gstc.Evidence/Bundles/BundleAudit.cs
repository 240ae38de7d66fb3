using System.Text.Json;
using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>
/// Works out from a bundle's study and evidence what they show, and holds its result against that. Hashes only catch accidents:
/// nothing that decides a claim is taken from the result or from the saved queries.
/// </summary>
internal sealed class BundleAudit(string directory, CancellationToken cancellation)
{
    public const string NeverCompared = $"The text of {Manifest.Report}, and any record of searches and random tests.";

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
        var study = Study.Parse(files.Text(Manifest.Study), Manifest.Study);
        var isSame = study.Source == recorded.Study.Source && study.Name == recorded.StudyName;
        if (!log.Step($"{Manifest.Result} is about {Manifest.Study}.", isSame ? [] : [$"{Manifest.Study} is not the study that {Manifest.Result} is about."]))
        {
            return null;
        }

        var sameTool = CheckProvenance(recorded);
        IResult? shown = recorded.Cohort is { } cohort
            ? new CohortAudit(files, log, sameTool, cancellation).Run(study, cohort)
            : new PopulationAudit(files, log, sameTool, cancellation).Run(study, recorded);
        if (shown is null)
        {
            return null;
        }

        var audit = new ResultAudit(recorded, shown, sameTool);
        log.Step($"The verdict, claims and figures of {Manifest.Result} follow from this evidence.", audit.Differences());
        log.NotCompared.AddRange(audit.NotCompared());
        log.Step($"{Manifest.Report} is there and names no other verdict.", OtherVerdictsOfReport(recorded.Verdict));
        log.Step("Every listed file is accounted for.", files.Unused.Select(name => $"{name} is listed, but the result makes no use of it."));
        return audit.Conclusion();
    }

    /// <summary>
    /// Whether the bundle names this build as its writer. Another may word things differently or enclose more tightly. Anybody can
    /// claim that excuse, so what it spares is reported.
    /// </summary>
    private bool CheckProvenance(RecordedResult recorded)
    {
        var provenance = files.Json(Manifest.Provenance);
        log.Step($"{Manifest.Provenance} is about these files.", ChangedSince(Provenance.HashesIn(provenance)));
        log.NotCompared.Add(NeverCompared);
        if (files.Others.Count > 0)
        {
            log.NotCompared.Add($"The content of {Wording.List(files.Others.Select(InputException.Quote))}, which somebody added to {Manifest.Name}.");
        }

        var sameTool = RecordedResult.OrNull(provenance, "tool") is { ValueKind: JsonValueKind.String } tool && tool.ValueEquals(Provenance.ThisTool);
        if (!sameTool)
        {
            log.NotCompared.Add($"The bundle's sentences, margins and saved queries, and the minute of a counterexample, as {Manifest.Provenance} names another build of gstc.");
        }

        return sameTool;
    }

    private IEnumerable<string> ChangedSince(Dictionary<string, string> written)
    {
        var changed = files.Names.Where(name => name != Manifest.Provenance && written.GetValueOrDefault(name) != files.HashOf(name));
        var removed = written.Keys.Except(files.Names);
        return changed.Select(name => $"{name} was changed or added after the bundle was written.")
            .Concat(removed.Select(name => $"{InputException.Shorten(name)} was removed after the bundle was written."));
    }

    private IEnumerable<string> OtherVerdictsOfReport(Verdict verdict)
    {
        var report = files.Text(Manifest.Report);
        return Enum.GetValues<Verdict>()
            .Where(other => other != verdict && report.Contains($"<title>{other}:", StringComparison.Ordinal))
            .Select(other => $"{Manifest.Report} gives the verdict {other.Id()}, but {Manifest.Result} gives {verdict.Id()}.");
    }
}

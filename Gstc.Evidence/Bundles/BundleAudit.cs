using System.Text.Json;
using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify;
using Gstc.Verify.Checking;

namespace Gstc.Evidence;

/// <summary>
/// Works out from a bundle's study and evidence what they show, and holds its result against that. Hashes only catch accidents:
/// nothing that decides a claim is taken from the result or from the saved queries.
/// </summary>
internal sealed class BundleAudit(string directory, CancellationToken cancellation)
{
    private readonly BundleFiles files = new(directory);
    private readonly List<string> confirmed = [], notCompared = [], problems = [];

    public BundleCheck Run()
    {
        RefuseNewerFormat();
        Conclusion? conclusion = null;
        if (Step($"{files.Names.Count} files match {Manifest.Name}.", files.Damage))
        {
            try
            {
                conclusion = CohortAudit.AppliesTo(files) ? VerifyCohort() : Verify(RecordedResult.Parse(files.Text(Manifest.Result), Manifest.Result));
            }
            catch (Exception error) when (error is InputException or ContradictionException)
            {
                problems.Add(error.Message);
            }
        }

        return new(conclusion, confirmed, notCompared, problems);
    }

    private void RefuseNewerFormat()
    {
        if (files.Has(Manifest.Result) && RecordedResult.FormatOf(files.Text(Manifest.Result)) is > ResultJson.Format and var format)
        {
            throw new InputException("format", $"this release reads bundles of format {ResultJson.Format}, not {format}", "Use a newer gstc.", directory);
        }
    }

    private Conclusion? VerifyCohort() =>
        new CohortAudit(files, CheckProvenance("assumptions, warnings and sentences about violations"), Step, cancellation).Run();

    /// <summary>
    /// Whether the bundle names this build as its writer. Another may word things differently or enclose more tightly. Anybody can
    /// claim that excuse, so what it spares is reported.
    /// </summary>
    private bool CheckProvenance(string spared)
    {
        var provenance = files.Json(Manifest.Provenance);
        Step($"{Manifest.Provenance} is about these files.", ChangedSince(provenance));
        var sameTool = Says(provenance, "tool", Provenance.ThisTool);
        notCompared.Add($"The text of {Manifest.Report}, and any record of searches and random tests.");
        notCompared.AddRange(sameTool ? [] : [$"The bundle's {spared}, as {Manifest.Provenance} names another build of gstc."]);
        return sameTool;
    }

    private Conclusion? Verify(RecordedResult result)
    {
        var study = Study.Parse(files.Text(Manifest.Study), Manifest.Study);
        var isSame = study.Source == result.Study.Source && study.Name == result.StudyName;
        if (!Step($"{Manifest.Result} is about {Manifest.Study}.", isSame ? [] : [$"{Manifest.Study} is not the study that {Manifest.Result} is about."]))
        {
            return null;
        }

        var sameTool = CheckProvenance("statements, assumptions, warnings, margins and saved queries, and the minute and story of a counterexample");
        using var conditions = new Job<ConditionReport>(stop => Conditions.Prove(study, SolverOptions.Untimed, stop), cancellation);
        var findings = new Findings(study) { Invariant = CheckInvariant(study), Counterexamples = Replay(study, sameTool) };
        var witnessed = Witness(study);
        findings = findings with { Conditions = conditions.Result };
        cancellation.ThrowIfCancellationRequested();
        var report = findings.Conditions!;

        // The version of Z3 affects only which conditions get decided, so it excuses nothing else.
        var audit = new ResultAudit(result, findings, witnessed, sameTool);
        Step(
            $"Z3 {report.SolverVersion} solved {report.Queries.Count} queries built again from the study.",
            audit.Conditions().Concat(sameTool ? ChangedQueries(result, report) : []));
        Step($"The verdict, claims and figures of {Manifest.Result} follow from this evidence.", [.. audit.Claims(), .. audit.Figures(), .. audit.Refutation()]);
        notCompared.AddRange(audit.NotCompared());
        findings.CrossCheck();
        return new(result.Verdict, null, Conclusion.StatementsOf(study), StudyText.Assumptions(study), [.. Advice.Warnings(findings)]);
    }

    private static bool Says(JsonElement provenance, string name, string text) =>
        RecordedResult.OrNull(provenance, name) is { ValueKind: JsonValueKind.String } value && value.ValueEquals(text);

    private IEnumerable<string> ChangedSince(JsonElement provenance)
    {
        var hashes = RecordedResult.OrNull(provenance, "files") ?? default;
        var evidence = files.Names.Where(name => Manifest.IsWrittenByUs(name) && name != Manifest.Provenance).ToList();
        return evidence.Where(name => !Says(hashes, name, Manifest.Hash(files.Bytes(name))))
            .Select(name => $"{name} was changed or added after the bundle was written.")
            .Concat(hashes.ValueKind == JsonValueKind.Object && hashes.EnumerateObject().Count() > evidence.Count ? ["A file was removed after the bundle was written."] : []);
    }

    private IEnumerable<string> ChangedQueries(RecordedResult result, ConditionReport report) =>
        from condition in report.All
        where condition.Holds is not null && result.Conditions.Any(recorded => recorded.Id == condition.Id && recorded.Holds is not null)
        from query in condition.Queries
        let name = Manifest.Query(query.Name)
        where !files.Has(name) || files.Text(name) != query.Text
        select $"{name} is not the query that the study gives.";

    private InvariantSummary? CheckInvariant(Study study)
    {
        if (!files.Has(Manifest.Invariant))
        {
            return null;
        }

        var certificate = CertificateFile.Read(files.Bytes(Manifest.Invariant), Manifest.Invariant);
        var check = Checker.Check(study, certificate, cancellation: cancellation);
        Step(
            FormattableString.Invariant($"The checker accepted the {certificate.Cells} cells of {Manifest.Invariant}."),
            check.Accepted ? [] : [$"The checker turned down {Manifest.Invariant}: {check.Fault}."]);
        return InvariantSummary.Of(study, certificate, check);
    }

    /// <summary>The saved counterexamples that lie inside this study's assumptions and still break their claims.</summary>
    private List<Counterexample> Replay(Study study, bool sameTool)
    {
        List<Counterexample> breaking = [];
        foreach (var name in files.Names.Where(name => Manifest.IsWrittenByUs(name) && name.StartsWith("counterexample", StringComparison.Ordinal)))
        {
            var counterexample = Counterexample.Parse(files.Text(name), name);
            var replay = counterexample.Replay(study);
            if (Step(
                $"{name} replays: {replay.Summary}",
                counterexample.Controller is not null || counterexample.Study.ToToml() != study.ToToml() ? [$"{name} is about another loop."]
                    : !replay.StillBreaks ? [$"{name} does not break its claim: {replay.Summary}"]
                    : !ResultAudit.Matches(counterexample, replay, sameTool) ? [$"{name} does not break its claim in the way that it says: {replay.Summary}"]
                    : []))
            {
                breaking.Add(counterexample);
            }
        }

        return breaking;
    }

    /// <summary>The glucose range that the saved runs reach.</summary>
    private ValueRange? Witness(Study study)
    {
        if (!files.Has(Manifest.Witnesses))
        {
            return null;
        }

        var (saved, loop) = (files.Json(Manifest.Witnesses), ClosedLoop.Of(study));
        return new(Run("lowest").Min, Run("highest").Max);

        Extremes Run(string name)
        {
            var scenario = CounterexampleReader.ReadScenario(RecordedResult.OrNull(saved, name) ?? default, $"{Manifest.Witnesses}: {name}");
            Counterexample.RequireInside(loop.Assumptions, scenario);
            return loop.Run(scenario).Glucose;
        }
    }

    private bool Step(string success, IEnumerable<string> failures)
    {
        cancellation.ThrowIfCancellationRequested();
        var found = failures.ToList();
        problems.AddRange(found);
        confirmed.AddRange(found.Count == 0 ? [success] : []);
        return found.Count == 0;
    }
}

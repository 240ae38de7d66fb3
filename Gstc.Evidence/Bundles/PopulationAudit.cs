using System.Text.Json;
using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify;
using Gstc.Verify.Checking;

namespace Gstc.Evidence;

/// <summary>Works out what the evidence in a population's bundle shows: checks its invariant, solves its conditions and runs its saved runs.</summary>
internal sealed class PopulationAudit(
    BundleFiles files, AuditLog log, BundleWriter writer, CancellationToken cancellation)
{
    private const string Struck = "is not listed, but lies in the directory and contradicts the study.";

    /// <exception cref="InputException">A file is missing or malformed.</exception>
    /// <exception cref="ContradictionException">A saved run does what a proof rules out.</exception>
    /// <exception cref="SolverUnavailableException">The recorded verdict cannot be confirmed without Z3.</exception>
    public Certification Run(Study study, RecordedResult recorded)
    {
        using var conditions = new Job<ConditionReport>(stop => Conditions.ProveIfPossible(study, SolverOptions.Untimed, stop), cancellation);
        var findings = new Findings(study) { Invariant = CheckInvariant(study), Counterexamples = Replay(study) };
        if (files.Has(Manifest.Witnesses))
        {
            findings = WithWitnesses(findings, files.Json(Manifest.Witnesses));
        }

        if (files.Has(Manifest.AuditedLog))
        {
            var audit = AuditJson.Repeat(study, files.Json(Manifest.AuditedLog), cancellation);
            log.Step($"The audit of {Manifest.AuditedLog} was repeated. {AuditText.Finding(audit)}", []);
            log.NotCompared.Add($"That {Manifest.AuditedLog} is a person's true and whole log. {AuditText.Limit}");
            findings = findings with { Audit = audit };
        }

        // As with a run, to strike a log from the lists and leave it in the directory hides no contradiction.
        var struck = files.Unlisted(
            Manifest.AuditedLog,
            text => AuditJson.Repeat(study, JsonText.Parse(text, Manifest.AuditedLog), cancellation));
        log.Problems.AddRange(struck is { Passes: false } ? [$"{Manifest.AuditedLog} {Struck}"] : []);

        findings = findings with { Conditions = conditions.Result };
        cancellation.ThrowIfCancellationRequested();
        findings = WithUnlistedRuns(findings.WithWhatItsRunsBreak(cancellation));

        var report = findings.Conditions!;
        var saved = files.Names.Where(Manifest.IsQuery).ToDictionary(name => name, files.Text);
        if (report.SolverFault is { } fault)
        {
            var needsSolver = VerdictRule.RestsOnSolver(study) || study.Required is [Claim.Pump];
            if (recorded.Verdict == Verdict.Certified && findings.Verdict == Verdict.Unknown && needsSolver)
            {
                throw fault;
            }

            log.NotCompared.Add(
                "The conditions, their saved queries, and the claims that rest on them alone. The verdict does not. "
                + fault.Message.ReplaceLineEndings(" "));
            return new(findings, new());
        }

        // Z3 may decide now what it could not in the time, the version or the installation that it had.
        var open = report.All.Where(condition => condition.Applies).Select(condition => condition.Id)
            .Intersect(recorded.Conditions.Where(entry => entry.Holds is null).Select(entry => entry.Id))
            .ToList();
        if (open.Count > 0)
        {
            findings.CrossCheck();
            findings = findings with { Conditions = Without(open, study, report) };
            log.NotCompared.Add($"The saved queries of {Wording.List(open)}, which the result leaves undecided.");
        }

        var changed = ChangedQueries(findings.Conditions!, saved);
        var isOurs = writer == BundleWriter.ThisBuild;
        log.Step(
            $"Z3 {report.SolverVersion} solved {report.Queries.Count} queries built again from the study.",
            isOurs ? changed.Select(name => $"{name} is not the query that the study gives.") : []);
        if (!isOurs && changed.Count > 0)
        {
            log.NotCompared.Add("The saved queries, as another build of gstc wrote other ones than this one solved.");
        }

        return new(findings, new());
    }

    /// <summary>The report as it would be had Z3 not decided the <paramref name="open"/> conditions.</summary>
    private static ConditionReport Without(List<string> open, Study study, ConditionReport report)
    {
        return new(
            study,
            [.. report.Published.Select(AsItWas)],
            [.. report.Side.Select(AsItWas)],
            [.. report.Boundary.Select(AsItWas)],
            AsItWas(report.Pump),
            report.Start is { } start ? AsItWas(start) : null,
            report.Rates,
            null,
            [.. report.Guard.Select(AsItWas)]);

        ConditionResult AsItWas(ConditionResult now) => open.Contains(now.Id)
            ? new(now.Id, now.Statement, new(null, [])) { Margin = now.Margin, Unit = now.Unit }
            : now;
    }

    private static Findings WithWitnesses(Findings findings, JsonElement saved)
    {
        var loop = ClosedLoop.Of(findings.Study);
        var (lowest, fall) = Run("lowest");
        var (highest, rise) = Run("highest");

        // The model's glucose never goes below 0. Only the integration of a runaway loop does.
        return findings.With(new Witness(lowest, fall.MinMinute, Math.Max(0, fall.Min)), new Witness(highest, rise.MaxMinute, rise.Max), []);

        (Scenario, Extremes) Run(string name)
        {
            var scenario = CounterexampleReader.ReadScenario(
                RecordedResult.OrNull(saved, name) ?? default, $"{Manifest.Witnesses}: {name}", findings.Study);
            Counterexample.RequireInside(loop.Assumptions, scenario);
            return (scenario, loop.Run(scenario).Glucose);
        }
    }

    private static List<string> ChangedQueries(ConditionReport report, Dictionary<string, string> saved)
    {
        var expected = report.All.Where(condition => condition.Holds is not null)
            .SelectMany(condition => condition.Queries)
            .ToDictionary(query => Manifest.Query(query.Name), query => query.Text);
        var isAnyOpen = report.All.Any(condition => condition is { Applies: true, Holds: null });
        var names = expected.Keys.Union(isAnyOpen ? [] : saved.Keys);
        return [.. names.Where(name => saved.GetValueOrDefault(name) != expected.GetValueOrDefault(name))];
    }

    private InvariantSummary? CheckInvariant(Study study)
    {
        // A file that is not read is reported as one that the result makes no use of.
        if (!study.IsBergmanLaw || !files.Has(Manifest.Invariant))
        {
            return null;
        }

        var certificate = CertificateFile.Read(files.Bytes(Manifest.Invariant), Manifest.Invariant);
        var check = Checker.Check(study, certificate, cancellation: cancellation);
        log.Step(
            FormattableString.Invariant($"The checker accepted the {certificate.Cells} cells of {Manifest.Invariant}."),
            check.Accepted ? [] : [$"The checker turned down {Manifest.Invariant}: {check.Fault}."]);
        return InvariantSummary.Of(study, certificate, check);
    }

    private SavedCounterexample RunAgain(string text, string name, Study study) =>
        SavedCounterexample.Replay(text, name, study, "this study", writer, cancellation);

    /// <summary>The listed counterexamples that lie inside this study's assumptions and still break their claims.</summary>
    private List<Counterexample> Replay(Study study)
    {
        List<Counterexample> breaking = [];
        foreach (var name in Manifest.CounterexampleNames.Where(files.Has))
        {
            var saved = RunAgain(files.Text(name), name, study);
            if (log.Step($"{name} breaks the {saved.Counterexample.Claim.Id()} claim again.", saved.Problem is null ? [] : [saved.Problem]))
            {
                breaking.Add(saved.Counterexample);
                log.NotCompared.AddRange(saved.IsRetold ? [SavedCounterexample.Retold(name)] : []);
            }
        }

        return breaking;
    }

    /// <summary>To strike a run from the lists and leave it in the directory hides nothing, if it breaks a claim that bears on the verdict.</summary>
    private Findings WithUnlistedRuns(Findings findings)
    {
        var counterexamples = Manifest.CounterexampleNames
            .Select(name => files.Unlisted(name, text => RunAgain(text, name, findings.Study)))
            .Where(saved => saved is { Breaks: true })
            .Select(saved => saved!.Counterexample);
        var witnessed = files.Unlisted(Manifest.Witnesses, text => WithWitnesses(findings, JsonText.Parse(text, Manifest.Witnesses)).WithWhatItsRunsBreak(cancellation));
        var hidden = counterexamples.Concat(witnessed?.Counterexamples ?? []).Where(found => findings.Judge(found.Claim) is { IsAside: false, Verdict: not Verdict.Refuted });
        return findings with { Counterexamples = [.. findings.Counterexamples, .. hidden] };
    }
}

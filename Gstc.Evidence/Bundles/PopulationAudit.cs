using System.Text.Json;
using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify;
using Gstc.Verify.Checking;

namespace Gstc.Evidence;

/// <summary>Works out what the evidence in a population's bundle shows: checks its invariant, solves its conditions and runs its saved runs.</summary>
internal sealed class PopulationAudit(BundleFiles files, AuditLog log, bool sameTool, CancellationToken cancellation)
{
    /// <summary>Room for another machine's rounding.</summary>
    private const double Rounding = 1e-6;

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

        findings = findings with { Conditions = conditions.Result };
        cancellation.ThrowIfCancellationRequested();
        findings = WithUnlistedRuns(findings.WithWhatItsRunsBreak(cancellation));

        var report = findings.Conditions!;
        var saved = files.Names.Where(Manifest.IsQuery).ToDictionary(name => name, files.Text);
        if (report.SolverFault is not { } fault)
        {
            // The version of Z3 affects only which conditions get decided, so it excuses nothing else.
            log.Step(
                $"Z3 {report.SolverVersion} solved {report.Queries.Count} queries built again from the study.",
                ChangedConditions(recorded, report).Concat(sameTool ? ChangedQueries(recorded, report, saved) : []));
        }
        else if (recorded.Verdict == Verdict.Certified && findings.Verdict == Verdict.Unknown && (study.IsContinuous || study.Required is [Claim.Pump]))
        {
            throw fault;
        }

        return new(findings, new());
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
            var scenario = CounterexampleReader.ReadScenario(RecordedResult.OrNull(saved, name) ?? default, $"{Manifest.Witnesses}: {name}");
            Counterexample.RequireInside(loop.Assumptions, scenario);
            return (scenario, loop.Run(scenario).Glucose);
        }
    }

    private static IEnumerable<string> ChangedQueries(RecordedResult recorded, ConditionReport report, Dictionary<string, string> saved)
    {
        var decided = report.All.Where(condition => condition.Holds is not null && recorded.Conditions.Any(entry => entry.Id == condition.Id && entry.Holds is not null)).ToList();
        var expected = decided.SelectMany(condition => condition.Queries).ToDictionary(query => Manifest.Query(query.Name), query => query.Text);
        var surplus = decided.Count == report.All.Count(condition => condition.Applies) ? saved.Keys.Except(expected.Keys) : [];
        return expected.Keys.Where(name => saved.GetValueOrDefault(name) != expected[name]).Concat(surplus).Select(name => $"{name} is not the query that the study gives.");
    }

    private IEnumerable<string> ChangedConditions(RecordedResult recorded, ConditionReport report)
    {
        var found = report.All.ToDictionary(condition => condition.Id);
        foreach (var entry in recorded.Conditions.Where(entry => entry.Holds is not null))
        {
            var condition = found.GetValueOrDefault(entry.Id);
            if (condition is null || condition.Holds != entry.Holds)
            {
                yield return $"The result says that {InputException.Shorten(entry.Id)} {(entry.Holds == true ? "holds" : "fails")}, but {condition?.ToString() ?? "there is no such condition"}.";
            }
            else if (sameTool && !Agree(entry.Margin, ResultAudit.Finite(condition.Margin)))
            {
                yield return $"The result gives {entry.Id} another margin: {condition}.";
            }
        }

        if (sameTool && !recorded.Conditions.Select(entry => entry.Id).SequenceEqual(report.All.Select(condition => condition.Id)))
        {
            yield return "The result does not list the study's conditions.";
        }

        static bool Agree(double? first, double? second) => first == second || Math.Abs((first - second) ?? double.NaN) <= Rounding * Math.Abs(second ?? 0);
    }

    private InvariantSummary? CheckInvariant(Study study)
    {
        if (!files.Has(Manifest.Invariant))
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

    /// <summary>The listed counterexamples that lie inside this study's assumptions and still break their claims.</summary>
    private List<Counterexample> Replay(Study study)
    {
        List<Counterexample> breaking = [];
        foreach (var name in Manifest.CounterexampleNames.Where(files.Has))
        {
            var saved = SavedCounterexample.Replay(files.Text(name), name, study, "this study", sameTool, cancellation);
            if (log.Step($"{name} breaks the {saved.Counterexample.Claim.Id()} claim again.", saved.Problem is null ? [] : [saved.Problem]))
            {
                breaking.Add(saved.Counterexample);
            }
        }

        return breaking;
    }

    /// <summary>To strike a run from the lists and leave it in the directory hides nothing, if it breaks a claim that bears on the verdict.</summary>
    private Findings WithUnlistedRuns(Findings findings)
    {
        var counterexamples = Manifest.CounterexampleNames
            .Select(name => files.Unlisted(name, text => SavedCounterexample.Replay(text, name, findings.Study, "this study", sameTool, cancellation)))
            .Where(saved => saved is { Breaks: true })
            .Select(saved => saved!.Counterexample);
        var witnessed = files.Unlisted(Manifest.Witnesses, text => WithWitnesses(findings, JsonText.Parse(text, Manifest.Witnesses)).WithWhatItsRunsBreak(cancellation));
        var hidden = counterexamples.Concat(witnessed?.Counterexamples ?? []).Where(found => findings.Judge(found.Claim) is { IsAside: false, Verdict: not Verdict.Refuted });
        return findings with { Counterexamples = [.. findings.Counterexamples, .. hidden] };
    }
}

using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify;
using Gstc.Verify.Invariants;

namespace Gstc.Evidence;

/// <summary>Decides a study: tries to prove its claims and, at the same time, to break them.</summary>
public static class Certifier
{
    /// <summary>How long the proof has the cores to itself before the thorough search joins in.</summary>
    private static readonly TimeSpan HeadStart = TimeSpan.FromSeconds(4);

    /// <summary>
    /// Certifies or refutes <paramref name="study"/>. Unless the time-out or lack of memory ends it, the result depends
    /// on the study and the seed alone.
    /// </summary>
    /// <exception cref="SolverUnavailableException">
    /// Z3 cannot be loaded, and the study is continuous or guarded, and not refuted.
    /// </exception>
    /// <exception cref="ContradictionException">A proof and a trajectory contradict each other.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled. A time-out gives <see cref="Verdict.Unknown"/> instead.</exception>
    public static Certification Certify(Study study, CertifyOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        options ??= new();
        using var deadline = TimeLimit.Start(options.Timeout, cancellation);
        options.Progress?.Report("proving and testing");

        var proving = new InvariantOptions { Timeout = options.Timeout, MaxSteps = options.MaxSteps, Progress = options.Progress };
        using var proof = new Job<InvariantResult>(
            stop => VerdictRule.TakesInvariant(study) ? SampledProof.Prove(study, proving, stop) : null, cancellation);
        using var tests = new Job<PropertyResult>(stop => PropertyTest.Run(study, new() { Seed = options.Seed }, stop), deadline.Token);
        using var conditions = new Job<ConditionReport>(stop => Conditions.ProveIfPossible(study, new() { Timeout = options.Timeout }, stop), cancellation);
        using var days = new Job<GuardedDays>(stop => GuardedDays.Of(study, options.Seed, 1, stop), deadline.Token);

        var report = conditions.Result;
        var cutShort = deadline.IsCancellationRequested && report?.All.Any(condition => condition is { Applies: true, Holds: null }) == true;
        var findings = new Findings(study) { Conditions = report, TimedOut = cutShort, Audit = options.Audit }
            .After(tests);
        findings = SearchFromFailingFaces(findings, deadline.Token);
        findings = Settle(findings, proof, HeadStart, deadline.Token) with { Days = days.ResultIfAny };
        cancellation.ThrowIfCancellationRequested();
        findings = findings.WithWhatItsRunsBreak(cancellation);
        if (VerdictRule.RestsOnSolver(study)
            && findings is { Verdict: Verdict.Unknown, Conditions.SolverFault: { } fault })
        {
            throw fault;
        }

        return new(findings, options);
    }

    /// <summary>
    /// Races the proof against a thorough search. The loser's work is only held against the winner's and then dropped,
    /// so the result is the same however far it had come.
    /// </summary>
    internal static Findings Settle(Findings tested, Job<InvariantResult> proof, TimeSpan headStart, CancellationToken deadline)
    {
        if (tested.Verdict == Verdict.Refuted)
        {
            return Refuted(tested);
        }

        if (tested.Verdict == Verdict.Certified || (Task.WaitAny([proof.Done], headStart) == 0 && Proved()))
        {
            return tested.After(proof);
        }

        using var search = new Job<SearchResult>(stop => WorstCase.Search(tested.Study, new() { Effort = SearchEffort.Thorough }, stop), deadline);
        if (Task.WaitAny([proof.Done, search.Done], CancellationToken.None) == 0 && Proved())
        {
            search.Stop();
        }

        var searched = tested.After(search);
        if (searched.Verdict == Verdict.Refuted)
        {
            return Refuted(searched);
        }

        searched.After(proof).CrossCheck();
        return (Proved() ? tested : searched).After(proof);

        bool Proved() => proof.ResultIfAny?.Certificate is not null;

        Findings Refuted(Findings findings)
        {
            proof.Stop();
            findings.After(proof).CrossCheck();
            return findings;
        }
    }

    /// <summary>A failed condition refutes nothing, but the point where it fails is a good place to start a trajectory.</summary>
    private static Findings SearchFromFailingFaces(Findings findings, CancellationToken deadline)
    {
        foreach (var point in findings.Conditions?.Boundary.Select(face => face.Point).OfType<FacePoint>() ?? [])
        {
            Claim[] open = [.. Enum.GetValues<Claim>().Where(claim => findings.Judge(claim).Verdict == Verdict.Unknown)];
            if (open.Length > 0)
            {
                using var search = new Job<SearchResult>(stop => WorstCase.SearchFrom(findings.Study, point.ToScenario(1), new() { Claims = open }, stop), deadline);
                findings = findings.After(search);
            }
        }

        return findings;
    }
}

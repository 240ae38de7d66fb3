using Gstc.Model;
using Gstc.Properties;
using Gstc.Trials;
using Gstc.Verify;
using Gstc.Verify.Invariants;

namespace Gstc.Evidence;

/// <summary>What the proofs and the searches have found so far. A part is null until it has finished.</summary>
internal sealed record Findings(Study Study)
{
    public ConditionReport? Conditions { get; init; }

    public InvariantSummary? Invariant { get; init; }

    /// <summary>How the search for the invariant ended.</summary>
    public InvariantResult? Proof { get; init; }

    public PropertyResult? Tests { get; init; }

    public GuardedDays? Days { get; init; }

    /// <summary>It speaks of a person and not of the study's patients, so it changes no verdict.</summary>
    public LogAudit? Audit { get; init; }

    public IReadOnlyList<Counterexample> Counterexamples { get; init; } = [];

    public Witness? Lowest { get; init; }

    public Witness? Highest { get; init; }

    /// <summary>Whether any part was cut short: by the time-out, unless it ran <see cref="OutOfMemory"/>.</summary>
    public bool TimedOut { get; init; }

    /// <summary>Whether lack of memory ended any part.</summary>
    public bool OutOfMemory { get; init; }

    public Cutoff Cutoff => OutOfMemory ? Cutoff.Memory : TimedOut ? Cutoff.Time : Cutoff.None;

    public ValueRange? Witnessed => Lowest is null || Highest is null ? null : new(Lowest.Glucose, Highest.Glucose);

    /// <summary>
    /// The boundary conditions prove the safe range itself, as a run may start anywhere in it.
    /// The guard proves its limit, and no top.
    /// </summary>
    public ValueRange? Proved => Judge(Claim.Glucose).Method switch
    {
        Method.Invariant => Invariant!.Glucose,
        Method.BoundaryConditions or Method.Guard => new(Study.SafeRange.Low.ToDouble(), Study.UpperLimit),
        _ => null,
    };

    public Verdict Verdict => VerdictRule.OfStudy([.. Study.Required.Select(claim => Judge(claim).Verdict)]);

    private IEnumerable<Scenario> Runs =>
        new[] { Lowest, Highest }.OfType<Witness>().Select(witness => witness.Scenario).Concat(Counterexamples.Select(found => found.Scenario));

    public ClaimResult Judge(Claim claim) => new(Study, claim, Proofs(claim), Counterexamples.FirstOrDefault(found => found.Claim == claim));

    public Findings With(PropertyResult? tests) =>
        tests is null ? this with { TimedOut = true } : With(tests.Lowest, tests.Highest, tests.Counterexamples) with { Tests = tests };

    public Findings With(SearchResult? search) => search is null ? this with { TimedOut = true } : With(search.Lowest, search.Highest, search.Counterexamples);

    public Findings With(InvariantResult? proof) => this with
    {
        Proof = proof,
        Invariant = InvariantSummary.Of(Study, proof?.Certificate, proof?.Check),
        TimedOut = TimedOut || proof?.Obstacle == Obstacle.Timeout,
    };

    public Findings After(Job<PropertyResult> tests) => With(tests.ResultIfAny).WithMemoryOf(tests);

    public Findings After(Job<SearchResult> search) => With(search.ResultIfAny).WithMemoryOf(search);

    public Findings After(Job<InvariantResult> proof) => With(proof.ResultIfAny).WithMemoryOf(proof);

    /// <summary>
    /// A run that was kept for one reason may break another claim too. No glucose claim and no required one stays unknown beside a
    /// run that breaks it.
    /// </summary>
    public Findings WithWhatItsRunsBreak(CancellationToken cancellation)
    {
        var loop = ClosedLoop.Of(Study);
        var open = Study.Required.Union([Claim.Glucose]).Where(claim => Judge(claim).Verdict == Verdict.Unknown).ToList();
        var found =
            from limit in Limits.All
            where open.Contains(Limits.ClaimOf(limit))
            from scenario in Runs
            select Counterexample.Confirm(loop, scenario, limit, shrink: false, cancellation);
        return this with { Counterexamples = [.. Counterexamples, .. found.OfType<Counterexample>().DistinctBy(each => each.Claim)] };
    }

    /// <exception cref="ContradictionException">A trajectory does what a proof rules out.</exception>
    public void CrossCheck()
    {
        Array.ForEach(Enum.GetValues<Claim>(), claim => Judge(claim));
        VerdictRule.CrossCheck("glucose in mg/dL", Invariant?.Glucose ?? Proved, Witnessed);
        if (Invariant is null)
        {
            return;
        }

        foreach (var run in Runs.Select(scenario => Simulator.Run(Study, scenario)))
        {
            VerdictRule.CrossCheck("the pump rate", new(0, Invariant.MaxRate), Range(run.Rate));
            VerdictRule.CrossCheck("e_X", Invariant.ActionError, Range(run.ActionError));
            VerdictRule.CrossCheck("e_I", Invariant.InsulinError, Range(run.InsulinError));
        }

        static ValueRange? Range(Extremes? extremes) => extremes is { } seen ? new(seen.Min, seen.Max) : null;
    }

    public Findings With(Witness lowest, Witness highest, IEnumerable<Counterexample> counterexamples) => this with
    {
        Lowest = Lowest?.Glucose <= lowest.Glucose ? Lowest : lowest,
        Highest = Highest?.Glucose >= highest.Glucose ? Highest : highest,
        Counterexamples = [.. Counterexamples.Concat(counterexamples).DistinctBy(found => found.Claim)],
    };

    private Findings WithMemoryOf<T>(Job<T> job)
        where T : class => this with { OutOfMemory = OutOfMemory || job.OutOfMemory };

    private IEnumerable<Method> Proofs(Claim claim)
    {
        if (Conditions?.Proves(claim) == true)
        {
            yield return VerdictRule.ByConditions(Study, claim);
        }

        if (Invariant?.Claims.Contains(claim) == true)
        {
            yield return Method.Invariant;
        }
    }
}

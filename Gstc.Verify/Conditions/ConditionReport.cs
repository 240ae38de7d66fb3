using Gstc.Model;

namespace Gstc.Verify;

/// <summary>A study's conditions, as Z3 decided them.</summary>
public sealed class ConditionReport
{
    private readonly Study study;

    internal ConditionReport(
        Study study, ConditionResult[] published, ConditionResult[] side, ConditionResult[] boundary, ConditionResult pump, ConditionResult? start, RateBounds rates,
        SolverUnavailableException? solverFault, ConditionResult[]? guard = null)
    {
        (this.study, Published, Side, Boundary, Pump, Start, Rates) = (study, published, side, boundary, pump, start, rates);
        Guard = guard ?? [];
        All = [.. published, .. side, .. boundary, .. Guard, pump, .. start is null ? [] : new[] { start }];
        Queries = [.. All.SelectMany(condition => condition.Queries)];
        SolverFault = solverFault;
        SolverVersion = solverFault is null ? Z3Library.Version : "was not used";
        CoversRest = study.IsContinuous && StartConditions.CoverRest(study);
    }

    /// <summary>
    /// FC1a to FC3b. They are information: where they hold with <see cref="Side"/>, so do the boundary conditions. For a
    /// sampled study they are those of the same gains in continuous time, with exact readings and estimates. With a lag, a spacing of meals,
    /// uptake or no upper limit, neither they nor the side conditions <see cref="ConditionResult.Applies">apply</see>.
    /// </summary>
    public IReadOnlyList<ConditionResult> Published { get; }

    /// <summary>What the paper's proof needs besides: <c>ramp-start</c>, <c>ramp-end</c>, <c>basal-glucose</c> and <c>rate-bounds</c>.</summary>
    public IReadOnlyList<ConditionResult> Side { get; }

    /// <summary><c>G-upper</c> to <c>I-lower</c>; none for a sampled study, of which they would say nothing.</summary>
    public IReadOnlyList<ConditionResult> Boundary { get; }

    /// <summary>
    /// <c>guard-cone</c>, <c>guard-box</c>, <c>guard-tests</c> and <c>guard-start</c>; none without a guard.
    /// </summary>
    public IReadOnlyList<ConditionResult> Guard { get; }

    /// <summary>That the law's command lies between 0 and the pump limit, whatever it reads and estimates.</summary>
    public ConditionResult Pump { get; }

    /// <summary>That some state lies inside the range and both funnels; null for a sampled study, which starts at rest.</summary>
    public ConditionResult? Start { get; }

    /// <summary>All of the above, in that order.</summary>
    public IReadOnlyList<ConditionResult> All { get; }

    /// <summary>The rate bounds in the published conditions; all NaN where those do not apply.</summary>
    public RateBounds Rates { get; }

    /// <summary>Every query that was solved. Their names differ, and a study always gives the same texts.</summary>
    public IReadOnlyList<SolverQuery> Queries { get; }

    /// <summary>The version of the Z3 library that was loaded.</summary>
    public string SolverVersion { get; }

    /// <summary>
    /// Whether every patient at rest (g = G_b, X = I = 0) is among the starts that the boundary conditions speak of.
    /// If not, they say nothing about switching the controller on at rest.
    /// </summary>
    public bool CoversRest { get; }

    /// <summary>Why Z3 could not be loaded, which leaves every condition undecided; null if it was.</summary>
    internal SolverUnavailableException? SolverFault { get; }

    /// <summary>
    /// Whether these conditions prove <paramref name="claim"/> for all time. Of a sampled study without a guard they
    /// prove the pump claim alone.
    /// </summary>
    public bool Proves(Claim claim) => claim switch
    {
        Claim.Pump => Pump.Holds == true,
        _ when !study.IsContinuous =>
            claim == Claim.Glucose && Guard.Count > 0 && Guard.All(condition => condition.Holds == true),

        // Each face is proved only inside the others, so the glucose claim needs all six even if funnels are not required.
        Claim.Glucose => Holds(Faces.All),

        // Beyond the ramp the X and I faces do not depend on g. If the range holds the ramp, they hold for every g.
        Claim.Funnels => Holds(Faces.All.Where(face => face.Axis() != 'G' || !study.SafeRange.Contains(study.Ramp.Low) || !study.SafeRange.Contains(study.Ramp.High))),
        _ => false,
    };

    private bool Holds(IEnumerable<Face> faces) => Start?.Holds == true && faces.All(face => Boundary[(int)face].Holds == true);
}

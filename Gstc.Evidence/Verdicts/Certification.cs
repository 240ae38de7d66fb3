using Gstc.Model;
using Gstc.Properties;
using Gstc.Trials;
using Gstc.Verify;

namespace Gstc.Evidence;

/// <summary>The verdict on a study and all that it rests on. Glucose is in mg/dL, except in sentences, which use the study's unit.</summary>
public sealed partial class Certification : IResult
{
    internal Certification(Findings findings, CertifyOptions options)
    {
        findings.CrossCheck();
        (Findings, Seed, Verdict) = (findings, options.Seed, findings.Verdict);
        Claims = [.. Enum.GetValues<Claim>().Select(findings.Judge)];
        (Assumptions, Warnings) = (StudyText.Assumptions(Study), [.. Advice.Warnings(findings), .. Advice.WarningsAboutTheRun(findings)]);
        (Obstacles, Suggestions) = Advice.ForUnknown(findings, options.Timeout);
    }

    /// <summary>The study.</summary>
    public Study Study => Findings.Study;

    /// <summary>Certified if every required claim is, refuted if any is, and else unknown.</summary>
    public Verdict Verdict { get; }

    /// <summary>Every claim, required or not, in the order of <see cref="Claim"/>.</summary>
    public IReadOnlyList<ClaimResult> Claims { get; }

    /// <summary>The range that glucose is proved never to leave; null unless the glucose claim is certified.</summary>
    /// <remarks>Behind a guard it has no top, and its high end is +∞.</remarks>
    public ValueRange? ProvedGlucose => Findings.Proved;

    /// <summary>The range that simulated trajectories reached; null if the time-out came first.</summary>
    public ValueRange? WitnessedGlucose => Findings.Witnessed;

    /// <summary>The narrowest range that a failed search for an invariant came to. It was never checked, so it proves nothing.</summary>
    public ValueRange? AttemptedGlucose => Findings.Proof is { Certificate: null, Reached: { } reached } ? new(reached.Lo, reached.Hi) : null;

    /// <summary>The simulated run with the lowest glucose.</summary>
    public Witness? Lowest => Findings.Lowest;

    /// <summary>The simulated run with the highest glucose.</summary>
    public Witness? Highest => Findings.Highest;

    /// <summary>The invariant of a sampled loop, if one was found and accepted.</summary>
    public InvariantSummary? Invariant => Findings.Invariant;

    /// <summary>The conditions as Z3 decided them.</summary>
    /// <remarks>For a sampled study without a guard, all but <c>pump</c> are information only.</remarks>
    public IReadOnlyList<ConditionResult> Conditions => Findings.Conditions?.All ?? [];

    /// <summary>The trajectory that breaks a required claim; null unless the study is refuted.</summary>
    public Counterexample? Counterexample => Claims.FirstOrDefault(claim => claim is { Required: true, Verdict: Verdict.Refuted })?.Counterexample;

    /// <summary>What the random tests covered; null if the time-out came first.</summary>
    public PropertyResult? Tests => Findings.Tests;

    /// <summary>How often a Kalman filter's 3σ figures were broken; null for other estimators.</summary>
    public EkfCalibration? Ekf => Tests?.Ekf;

    /// <summary>The audit of <see cref="GateOptions.Audit"/>, or null. It changes no verdict.</summary>
    public LogAudit? Audit => Findings.Audit;

    /// <summary>What the verdict takes for granted.</summary>
    public IReadOnlyList<string> Assumptions { get; }

    /// <summary>Reasons why the verdict may mean less than it seems to.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>What stood in the way of a verdict; none unless it is unknown.</summary>
    public IReadOnlyList<string> Obstacles { get; }

    /// <summary>What to try next; none unless the verdict is unknown.</summary>
    public IReadOnlyList<string> Suggestions { get; }

    /// <summary>The seed of the random tests.</summary>
    public ulong Seed { get; }

    internal Findings Findings { get; }

    BundleScope IResult.Scope => BundleScope.Population;

    IEnumerable<Population> IResult.Populations => [Study.Population];

    GuardedDays? IResult.Days => Findings.Days;

    IEnumerable<string> IResult.Reasons => Counterexample is { } found ? [found.Summary] : Obstacles.Concat(Suggestions);

    IEnumerable<Paragraph> IResult.Evidence => Summary.Evidence(this);

    string IResult.SolverVersion => Findings.Conditions!.SolverVersion;

    /// <summary>What is known of one claim.</summary>
    public ClaimResult this[Claim claim] => Claims.First(result => result.Claim == claim);

    /// <summary>What <c>gstc certify</c> prints, warnings included.</summary>
    public override string ToString() => Summary.Text(this);
}

using Gstc.Model;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence.Report;

/// <summary>The first screen, for a reader who is no control engineer, and the study's own account of its purpose.</summary>
internal sealed class Overview(IResult result)
{
    private const int LongestTitle = 120;

    private readonly Study study = result.Study;
    private readonly CohortCertification? cohort = result as CohortCertification;

    /// <summary>The name, cut so that it cannot push the verdict off the screen.</summary>
    public string Title => OneLine(study.Name).Trim().EnumerateRunes().Take(LongestTitle + 1).ToArray() switch
    {
        [] => "Unnamed study",
        { Length: > LongestTitle } cut => string.Concat(cut[..^2]) + "…",
        var whole => string.Concat(whole),
    };

    public string Verdict => result.Verdict.Id();

    public IReadOnlyList<Note> Notes =>
    [
        new("Study", study.Name),
        new("Device", study.Evidence.Device),
        new("Question of interest", study.Evidence.Question),
        new("Context of use", study.Evidence.ContextOfUse),
        new("Model risk", study.Evidence.ModelRisk),
        new("Author", study.Evidence.Author),
    ];

    /// <summary>Why the study is not certified.</summary>
    public IReadOnlyList<string> Reasons =>
        result is Certification { Verdict: Evidence.Verdict.Refuted, Findings.Conditions: var report }
        && GuardAdvice.WhyNoneHolds(study, report) is { } why
            ? [.. Failure, why.Obstacle]
            : Failure;

    private IReadOnlyList<string> Failure => result switch
    {
        // A counterexample is shrunk until it only just breaks its claim, so alone it would understate the harm.
        { Counterexample: { Claim: Claim.Glucose } found, WitnessedGlucose: { } seen } when !study.HasUpperLimit =>
            [$"{found.Summary} The lowest run reached {Bottom(seen, study.GlucoseUnit)}."],
        { Counterexample: { Claim: Claim.Glucose } found, WitnessedGlucose: { } seen } =>
            [$"{found.Summary} Over all runs, glucose ranged from {Witnessed(seen, study.GlucoseUnit)}."],
        CohortCertification { Verdict: Evidence.Verdict.Refuted } refuted => [$"In the worst case found: {refuted.WorstFirst.First().Counterexample!.Summary}"],
        { Counterexample: { } found } => [found.Summary],
        _ => result.Obstacles,
    };

    /// <summary>The highest glucose of any run, where no claim tells of it.</summary>
    public string? UnclaimedHigh =>
        !study.HasUpperLimit && result.WitnessedGlucose is { } seen ? Top(seen, study.GlucoseUnit) : null;

    public IReadOnlyList<string> Suggestions => result.Suggestions;

    public IReadOnlyList<string> Warnings => result.Warnings;

    public IReadOnlyList<string> NotesOnTheModel => Advice.Notes(result);

    public IReadOnlyList<ClaimRow> Claims => Rows(aside: false);

    public IReadOnlyList<ClaimRow> ClaimsAside => Rows(aside: true);

    /// <summary>All but the list of the patients' parameters, for which <see cref="Patients"/> stands in.</summary>
    public IReadOnlyList<string> Assumptions => [.. result.Assumptions.Where(text => !text.StartsWith("Patients follow", StringComparison.Ordinal))];

    public string Patients
    {
        get
        {
            var p = study.Population;
            if (p.Padova is { } patient)
            {
                return $"One simulated patient of the 13-state UVA/Padova model, {StudyText.Name(patient)}. "
                    + StudyText.Sensitivity(p);
            }

            var resting = $"whose resting glucose is {Glucose(p.GB, study.GlucoseUnit)}";
            var uncertain = Parameter.All.Where(parameter => !parameter.IsGlucose && !parameter.In(p).IsPoint).ToList();
            double[] spreads = [.. uncertain.Select(parameter => ModelSection.SpreadPercent(parameter.In(p)))];
            return spreads.Length == 0
                ? $"{(p.GB.IsPoint ? "One simulated patient," : "Every simulated patient")} {resting}, with one fixed response to glucose and insulin."
                : $"Every simulated patient {resting}, and whose response to glucose and insulin lies within set limits (at most ±{Percent(spreads.Max())}) of one nominal patient's."
                    + (uncertain.Any(parameter => parameter.Moves) && p.Varies == Variation.OverTime ? " It may change at any time." : " Each patient keeps one response.");
        }
    }

    public static string Statement(Study study, Claim claim) => claim switch
    {
        Claim.Glucose when !study.HasUpperLimit => $"Glucose never falls below {GlucoseWithUnit(study.SafeRange.Low, study.GlucoseUnit)}",
        Claim.Glucose => $"Glucose stays within {Glucose(study.SafeRange, study.GlucoseUnit)}",
        Claim.Pump => $"Pump commands stay within 0 to {Rate(study.Device.PumpMax)}",
        _ => "Estimated insulin stays near the controller's targets (its funnels)",
    };

    private static string Percent(double percent) => FormattableString.Invariant($"{percent:G3}%");

    private ClaimRow[] Rows(bool aside) =>
        [.. result.Claims.Where(claim => claim.IsAside == aside).Select(claim => new ClaimRow(Statement(study, claim.Claim), claim.Required, claim.Verdict.Id(), Basis(claim) + Delivery(claim)))];

    private string Basis(ClaimResult claim) => claim switch
    {
        { Method: Method.Invariant, Claim: Claim.Glucose } when result.ProvedGlucose is { } proved =>
            $"Proved to stay {Staying(proved, study)}",
        { Method: Method.Guard } => "Proved for any controller and any eating",
        { Method: Method.Saturation } => $"Proved for any {(study.Device.Guard ? "request" : "reading")} at all",
        { Verdict: Evidence.Verdict.Certified } => "Proved for all time",
        { Verdict: Evidence.Verdict.Refuted } => "A simulated run breaks it",
        _ when cohort is not null => FormattableString.Invariant($"Proved for {cohort.Count(Evidence.Verdict.Certified)} of {Count(cohort.Patients.Count, "patient")}"),
        _ => result is Certification { Tests: null } ? "No proof, and the tests did not finish" : "No proof, and no violation confirmed",
    };

    private string Delivery(ClaimResult claim) =>
        claim.Claim == Claim.Pump && StudyText.Delivery(study, study.Device.PumpMax.RoundUp()) is { } delivery ? $"; {delivery}" : "";

    internal sealed record ClaimRow(string Statement, bool Required, string Verdict, string Basis);

    internal sealed record Note(string Label, string? Text)
    {
        public bool IsProvided => !string.IsNullOrWhiteSpace(Text);
    }
}

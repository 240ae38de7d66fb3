using Gstc.Model;

namespace Gstc.Evidence.Report;

/// <summary>From each hazard to its claims, their evidence and the files that hold it.</summary>
internal sealed class Traceability(IResult result, FileIndex files)
{
    private const string TooLow = "falls too low (hypoglycaemia)", TooHigh = "rises too high (hyperglycaemia)";

    private const string GuardClamps = "The guard clamps every request to these limits, and only ever lowers it";

    private static readonly Hazard WrongRate = new("", "The controller commands a rate that the pump must not deliver", [Claim.Pump]);

    public bool IsProvided => result.Study.Evidence.Hazards.Count > 0;

    /// <summary>The hazards, and after them each claim of the verdict that none leads to.</summary>
    public IReadOnlyList<HazardRow> Hazards =>
    [
        .. Listed.Select(hazard => new HazardRow(hazard.Id, hazard.Description, [.. hazard.Claims.Distinct().Select(Trace)], IsGap: false)),
        .. from claim in result.Claims
           where !claim.IsAside && !Listed.Any(hazard => hazard.Claims.Contains(claim.Claim))
           select new HazardRow("", "", [Trace(claim.Claim)], IsGap: true),
    ];

    private IReadOnlyList<Hazard> Listed => IsProvided ? result.Study.Evidence.Hazards : Generic;

    /// <summary>What the claims are for, shown where a study has no hazards of its own. With no upper limit, no claim answers a high.</summary>
    private Hazard[] Generic => result.Study.HasUpperLimit
        ? [new("", $"Glucose {TooLow} or {TooHigh}", [Claim.Glucose]), WrongRate]
        : [new("", $"Glucose {TooLow}", [Claim.Glucose]), new("", $"Glucose {TooHigh}", []), WrongRate];

    private ClaimTrace Trace(Claim id)
    {
        var claim = result.Claims.FirstOrDefault(each => each.Claim == id) ?? new(result.Study, id, [], null);
        var (evidence, section, names) = result is CohortCertification cohort ? EvidenceOf(claim, cohort) : EvidenceOf(claim, (Certification)result);
        return new(Overview.Statement(result.Study, id), claim.Required, claim.Verdict.Id(), evidence, section, names);
    }

    private (string Evidence, string Section, FileLink[] Files) EvidenceOf(ClaimResult claim, Certification population)
    {
        var conditions = population.Findings.Conditions;
        return claim.Method switch
        {
            Method.Invariant => ("An invariant that the checker accepted", "invariant", files.Among(Manifest.Invariant)),
            Method.BoundaryConditions => ("Boundary conditions proved by Z3", "conditions", files.Of(conditions!.Boundary.Where(face => face.Holds == true))),
            Method.Guard => (
                "The guard's conditions, proved by Z3",
                "conditions",
                [.. files.Of(conditions!.Guard).Take(1)
                    .Select(link => link with { Label = Manifest.Query("guard-*") })]),
            Method.Saturation when result.Study.Device.Guard => (GuardClamps, "conditions", files.Of(conditions!.Pump)),
            Method.Saturation => ("Z3's proof that the law's last stage cannot leave these limits", "conditions", files.Of(conditions!.Pump)),
            Method.Counterexample => (claim.Counterexample!.Summary, claim.IsAside ? "aside" : "runs", files.CounterexampleTo(claim.Claim, population)),
            _ => ("No proof. Tests alone cannot establish it", "tests", files.Among(Manifest.Result)),
        };
    }

    private (string Evidence, string Section, FileLink[] Files) EvidenceOf(ClaimResult claim, CohortCertification cohort)
    {
        var breaking = cohort.Patients.Count(patient => patient.Counterexample?.Claim == claim.Claim);
        return claim switch
        {
            { Required: false } => ("None was sought: a cohort is decided on its required claims", "patients", []),
            { Verdict: Verdict.Refuted } => ($"A run that breaks it, for {Wording.Count(breaking, "patient")}", "runs", files.Among(Manifest.Verdicts)),
            { Method: Method.Saturation } when result.Study.Device.Guard => (GuardClamps, "groups", []),
            { Method: Method.Saturation } => ("The law's last stage cannot leave these limits, whatever it reads", "model", []),
            { Verdict: Verdict.Certified } => ($"{Wording.Count(cohort.Groups.Count, "proof")}, covering every patient", "groups", files.Among(Manifest.Verdicts)),
            _ => ($"Proved for {Wording.Count(cohort.Count(Verdict.Certified), "patient")}, and not for the others", "patients", files.Among(Manifest.Verdicts)),
        };
    }

    internal sealed record HazardRow(string Id, string Description, IReadOnlyList<ClaimTrace> Links, bool IsGap);

    /// <summary><c>Section</c> is the id of the heading under which the evidence is set out.</summary>
    internal sealed record ClaimTrace(string Claim, bool Required, string Verdict, string Evidence, string Section, IReadOnlyList<FileLink> Files);
}

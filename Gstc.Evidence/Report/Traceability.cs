using Gstc.Model;

namespace Gstc.Evidence.Report;

/// <summary>From each hazard to its claims, their evidence and the files that hold it.</summary>
internal sealed class Traceability(Certification result, FileIndex files)
{
    /// <summary>What the claims are for, shown where a study has no hazards of its own.</summary>
    private static readonly Hazard[] Generic =
    [
        new("", "Glucose falls too low (hypoglycaemia) or rises too high (hyperglycaemia)", [Claim.Glucose]),
        new("", "The controller commands a rate that the pump must not deliver", [Claim.Pump]),
    ];

    public bool IsProvided => result.Study.Evidence.Hazards.Count > 0;

    /// <summary>The hazards, and after them each claim that none leads to.</summary>
    public IReadOnlyList<HazardRow> Hazards =>
    [
        .. Listed.Select(hazard => new HazardRow(hazard.Id, hazard.Description, [.. hazard.Claims.Distinct().Select(Trace)], IsGap: false)),
        .. Enum.GetValues<Claim>().Except(Listed.SelectMany(hazard => hazard.Claims)).Select(claim => new HazardRow("", "", [Trace(claim)], IsGap: true)),
    ];

    private IReadOnlyList<Hazard> Listed => IsProvided ? result.Study.Evidence.Hazards : Generic;

    private Link Trace(Claim id)
    {
        var (claim, conditions) = (result[id], result.Findings.Conditions);
        var (evidence, section, names) = claim.Method switch
        {
            Method.Invariant => ("An invariant that the checker accepted", "invariant", files.Among(Manifest.Invariant)),
            Method.BoundaryConditions => ("Boundary conditions proved by Z3", "conditions", files.Of(conditions!.Boundary.Where(face => face.Holds == true))),
            Method.Saturation => ("Z3's proof that the law's last stage cannot leave these limits", "conditions", files.Of(conditions!.Pump)),
            Method.Counterexample => (claim.Counterexample!.Summary, "runs", files.CounterexampleTo(id, result)),
            _ => ("No proof. Tests alone cannot establish it", "tests", files.Among(Manifest.Result)),
        };
        return new(Overview.Statement(result.Study, id), claim.Required, Overview.IsAside(claim), claim.Verdict.Id(), evidence, section, names);
    }

    internal sealed record HazardRow(string Id, string Description, IReadOnlyList<Link> Links, bool IsGap);

    /// <summary><c>Section</c> is the id of the heading under which the evidence is set out.</summary>
    internal sealed record Link(string Claim, bool Required, bool IsAside, string Verdict, string Evidence, string Section, IReadOnlyList<FileLink> Files);
}

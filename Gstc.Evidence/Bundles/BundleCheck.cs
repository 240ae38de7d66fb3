using System.Text.Json;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Evidence;

/// <summary>What a bundle shows if it stands: no more than it says, and no more than its evidence.</summary>
/// <param name="Shown">The result as it was rebuilt from the evidence, which may be more than the bundle says.</param>
/// <param name="Recorded">What the bundle says.</param>
internal sealed record Conclusion(IResult Shown, RecordedResult Recorded)
{
    public Verdict Verdict => Recorded.Verdict;

    public IReadOnlyList<ClaimResult> Claims =>
    [
        .. from claim in Shown.Claims
           select Recorded.LeavesOpen(claim.Claim) ? new(Shown.Study, claim.Claim, [], null) : claim,
    ];

    /// <summary>Those that follow from the evidence, and none about the check's own run.</summary>
    public IReadOnlyList<string> Warnings =>
        Shown is Certification population ? [.. Advice.Warnings(population.Findings)] : Shown.Warnings;
}

/// <summary>Whether a bundle's evidence bears out its result.</summary>
public sealed class BundleCheck
{
    internal BundleCheck(Conclusion? conclusion, AuditLog log)
    {
        (Confirmed, NotCompared, Problems) = (log.Confirmed, log.NotCompared, log.Problems);
        Conclusion = Stands ? conclusion : null;
    }

    /// <summary>Whether it does. A bundle that rightly says refuted or unknown stands too.</summary>
    public bool Stands => Problems.Count == 0;

    /// <summary>The bundle's verdict if it stands, and else unknown. <see cref="Scope"/> says whom it is about.</summary>
    public Verdict Verdict => Conclusion?.Verdict ?? Verdict.Unknown;

    /// <summary>Whom the verdict is about; null unless the bundle stands.</summary>
    public BundleScope? Scope => Conclusion?.Shown.Scope;

    /// <summary>The number of patients if the scope is a cohort, and else null.</summary>
    public int? CohortSize => (Conclusion?.Shown as CohortCertification)?.Patients.Count;

    /// <summary>Each claim with its verdict, worded from the study and not from the result; none unless the bundle stands. A cohort has its required ones only.</summary>
    public IReadOnlyList<ClaimResult> Claims => Conclusion?.Claims ?? [];

    /// <summary>The required claims that the verdict is about, true or not. <see cref="Claims"/> has the verdict on each.</summary>
    public IReadOnlyList<string> Statements => [.. Claims.Where(claim => claim.Required).Select(claim => claim.Statement)];

    /// <summary>What the verdict takes for granted, worded from the study.</summary>
    public IReadOnlyList<string> Assumptions => Conclusion?.Shown.Assumptions ?? [];

    /// <summary>Reasons why the verdict may mean less than it seems to, worded likewise.</summary>
    public IReadOnlyList<string> Warnings => Conclusion?.Warnings ?? [];

    /// <summary>What was verified.</summary>
    public IReadOnlyList<string> Confirmed { get; }

    /// <summary>What in the bundle was not held against the evidence, and so may say anything.</summary>
    public IReadOnlyList<string> NotCompared { get; }

    /// <summary>Why it does not stand.</summary>
    public IReadOnlyList<string> Problems { get; }

    internal Conclusion? Conclusion { get; }

    /// <summary>The bundle's audit, as it was repeated.</summary>
    internal LogAudit? Audit => (Conclusion?.Shown as Certification)?.Audit;

    /// <summary>The verdict, with any audit that fails.</summary>
    internal string Label => Verdict.Id() + (Audit is { Passes: false } ? AuditText.Contradicted : "");

    /// <summary>What <c>gstc check --json</c> prints.</summary>
    public string ToJson() => ResultJson.Document(json => WriteFields(json));

    internal void WriteFields(Utf8JsonWriter json, bool othersStand = true)
    {
        json.WriteNumber("format", 1);
        json.WriteString("verdict", Verdict.Id());
        json.WriteBoolean("stands", Stands && othersStand);
        json.WriteString("scope", Scope?.Id());
        json.WriteNumberOrNull("cohort_size", CohortSize);
        json.WriteClaims(Claims);
        json.WriteObjectOrNull("audit", Audit, audit => AuditJson.WriteFields(json, audit));
        json.WriteStrings("statements", Statements);
        json.WriteStrings("assumptions", Assumptions);
        json.WriteStrings("warnings", Warnings);
        json.WriteStrings("confirmed", Confirmed);
        json.WriteStrings("not_compared", NotCompared);
        json.WriteStrings("problems", Problems);
    }
}

using Gstc.Model;
using Gstc.Verify;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>A result on one screen: the verdict, the claims that bear on it, the evidence and what was assumed.</summary>
internal static class Summary
{
    public const string NotForTherapy = "Research software, not for therapy.";

    /// <summary>The screen with its warnings, as text.</summary>
    public static string Text(IResult result) =>
        Paragraph.Join([.. Paragraphs(result), .. Notes(Advice.Notes(result)), .. result.Warnings.Select(warning => new Paragraph("Warning: ", warning)), "", NotForTherapy]);

    public static IEnumerable<Paragraph> Notes(IEnumerable<string> notes) => notes.Select(note => new Paragraph("Note: ", note));

    public static IEnumerable<Paragraph> Paragraphs(IResult result) =>
    [
        Heading(result.Verdict, result.Study),
        "",
        .. Claims(result.Claims),
        "",
        .. result.Evidence,
        .. Section("Counterexample", result.Scope == BundleScope.Population ? result.Counterexample?.Story ?? [] : []),
        .. Section("What stood in the way", result.Obstacles),
        .. Section("What to try", result.Suggestions),
        .. Section("Assumed", result.Assumptions),
    ];

    public static Paragraph Heading(Verdict verdict, Study study) => new(verdict.Id().ToUpperInvariant() + "  ", study.Name);

    /// <summary>Each claim beside its verdict, but for those that are set aside.</summary>
    public static IEnumerable<Paragraph> Claims(IEnumerable<ClaimResult> claims) =>
        from claim in claims
        where !claim.IsAside
        select new Paragraph($"  {claim.Claim.Id(),-9}{claim.Verdict.Id(),-11}", claim.Statement + (claim.Required ? "" : " (not required)"));

    public static IEnumerable<Paragraph> Section(string heading, IReadOnlyList<string> items) =>
        items.Count == 0 ? [] : ["", heading, .. Paragraph.Bullets(items)];

    public static IEnumerable<Paragraph> Evidence(Certification result)
    {
        var study = result.Study;
        foreach (var row in GlucoseRows(result))
        {
            yield return row;
        }

        if (result.Invariant is { } invariant)
        {
            var delivery = StudyText.Delivery(study, invariant.MaxRate);
            yield return Row("Command", $"proved at most {RateBound(invariant.MaxRate)}" + (delivery is null ? "" : $"; {delivery}"));
            if (study.Required.Contains(Claim.Funnels))
            {
                yield return Row("Funnels", $"proved e_X {Outward(invariant.ActionError, 2)} and e_I {Outward(invariant.InsulinError, 2)}, where ±1 is a funnel's edge");
            }
        }

        if (study.IsContinuous && result.Findings.Conditions is { } report)
        {
            yield return Row("Proof", $"of the six conditions that turn a run back at the edges of the range and the funnels, {Tally(report.Boundary)}");
        }

        if (result.Findings.Conditions is { Guard: [_, ..] guard } conditions)
        {
            var why = result.Verdict == Verdict.Refuted ? GuardAdvice.WhyNoneHolds(study, conditions)?.Obstacle : null;
            var tally = $"of the guard's four conditions, {Tally(guard)}";
            yield return Row("Proof", why is null ? tally : $"{tally}. {why}");
        }

        foreach (var row in DayRows(result))
        {
            yield return row;
        }

        if (result.Audit is { } audit)
        {
            yield return Row("Audit", $"{AuditText.Finding(audit)} {AuditText.Remedy(audit)}");
            yield return Row("", $"{AuditText.Limit} {AuditText.Strength(study)} {AuditText.NoDoses}");
        }

        if (result.Ekf is { } ekf)
        {
            yield return Row("Filter", ekf.Summary);
        }

        var tests = result.Tests is { } run ? FormattableString.Invariant($"{run.Cases} random cases and a worst-case search") : "not finished";
        yield return Row("Tests", FormattableString.Invariant($"{tests}, seed {result.Seed}"));
    }

    /// <summary>Whether a guard's insulin helps, which its verdict does not say.</summary>
    public static IEnumerable<Paragraph> DayRows(IResult result) => result switch
    {
        { Study.Device.Guard: false } => [],
        { Days: { } days } =>
        [
            Row("Days", days.Describe(result.Study.GlucoseUnit)),
            Row("", $"(simulated, not proved: {Count(days.Patients, "patient")}; {days.Meals})"),
        ],
        _ => [Row("Days", "time in range was not simulated in the time allowed; gstc trial gives it")],
    };

    /// <summary>Where no top is claimed, the low comes first and the highs stand apart.</summary>
    private static IEnumerable<Paragraph> GlucoseRows(Certification result)
    {
        var unit = result.Study.GlucoseUnit;
        var hasTop = result.Study.HasUpperLimit;
        yield return Row("Glucose", hasTop ? Both("", "", Proved) : Both("at least ", "down to ", Bottom));
        if (result.WitnessedGlucose is null)
        {
            yield break;
        }

        var legend = result.ProvedGlucose is null ? "witnessed: what simulated runs reached"
            : hasTop ? "no run can leave the first range; simulated runs reached the second"
            : "no run can go below the first; simulated runs reached the second";
        yield return Row("", $"({legend})");
        if (!hasTop)
        {
            // With any eating and any requests, the highest run says nothing of the guard.
            const string Unbounded = "no top is proved, as a guard only withholds insulin";
            yield return Row("Highs", result.Study.Device.Guard ? Unbounded : Both("at most ", "up to ", Top));
        }

        string Both(string bound, string reach, Func<ValueRange, GlucoseUnit, string> figure) =>
            (result.ProvedGlucose is { } range ? $"proved {bound}{figure(range, unit)}" : "not proved")
            + (result.WitnessedGlucose is { } seen ? $"; witnessed {reach}{figure(seen, unit)}" : "");
    }

    private static Paragraph Row(string label, string text) => new($"  {label,-9}", text);

    private static string Tally(IReadOnlyList<ConditionResult> conditions)
    {
        var holding = Ids(true);
        var failing = Ids(false);
        var undecided = Ids(null);
        return holding.Count == conditions.Count ? "all hold"
            : failing.Count == conditions.Count ? "none holds"
            : undecided.Count == conditions.Count ? "none is decided"
            : undecided.Count > 0 ? $"{holding.Count} hold, with {List(undecided)} undecided"
            : holding.Count < failing.Count ? $"only {List(holding)} hold{(holding.Count == 1 ? "s" : "")}"
            : $"{List(failing)} fail{(failing.Count == 1 ? "s" : "")}";

        List<string> Ids(bool? holds) => [.. conditions.Where(condition => condition.Holds == holds).Select(condition => condition.Id)];
    }
}

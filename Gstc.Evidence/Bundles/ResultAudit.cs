using Gstc.Model;
using Gstc.Properties;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>
/// Where a <paramref name="recorded"/> result says more than the evidence has <paramref name="shown"/>. If the <paramref name="sameTool"/>
/// wrote it, then also where it says anything else: a later release may prove tighter figures, but this one must find the ones it wrote.
/// </summary>
internal sealed class ResultAudit(RecordedResult recorded, IResult shown, bool sameTool)
{
    /// <summary>Room for another release's integrator, mg/dL.</summary>
    public const double Integration = 0.01;

    /// <summary>Room for another machine's or release's rounding.</summary>
    private const double Rounding = 1e-6;

    /// <summary>Null for a cohort.</summary>
    private readonly Findings? findings = (shown as Certification)?.Findings;

    private bool LacksSolver => findings?.Conditions?.SolverFault is not null;

    /// <summary>Whether Z3 may decide now what it could not in the time, the release or the installation that it had.</summary>
    private bool WasCutShort => findings is not null && (!sameTool || Undecided.Any());

    /// <summary>The conditions that the result leaves open although they apply to its study.</summary>
    private IEnumerable<string> Undecided => recorded.Conditions
        .Where(condition => condition.Holds is null)
        .Select(condition => condition.Id)
        .Intersect(findings?.Conditions!.All.Where(condition => condition.Applies).Select(condition => condition.Id) ?? []);

    public static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    public IEnumerable<string> Differences() => recorded.SumsUp || sameTool
        ? [.. Claims(), .. Figures(), .. Sentences(), .. Refutation()]
        : [.. OtherVerdict(shown.Verdict), .. Figures()];

    /// <summary>What a condition that was left undecided, then or now, spares even the same tool.</summary>
    public IEnumerable<string> NotCompared()
    {
        var undecided = Undecided.ToList();
        if (findings?.Conditions?.SolverFault is { } fault)
        {
            yield return $"The conditions, and the claims that rest on them alone. The verdict does not. {fault.Message.ReplaceLineEndings(" ")}";
        }
        else if (undecided.Count > 0)
        {
            yield return $"The margins and saved queries of {List(undecided)}, which the result leaves undecided.";
        }

        if (recorded.Verdict != shown.Verdict)
        {
            yield return "The result's warnings, as the evidence now gives another verdict.";
        }
    }

    /// <summary>What the bundle is taken to show if it stands: no more than it says, and no more than its evidence.</summary>
    public Conclusion Conclusion()
    {
        var open = recorded.Claims.Where(claim => claim.Verdict == Verdict.Unknown).Select(claim => claim.Claim).ToList();
        ClaimResult[] claims = [.. shown.Claims.Select(claim => open.Contains(claim.Claim) ? new(shown.Study, claim.Claim, [], null) : claim)];
        return new(shown, recorded.Verdict, claims, [.. Warnings()]);
    }

    private static bool Implies(ValueRange? narrow, ValueRange? wide, double tolerance) =>
        narrow is { } inner && wide is { } outer ? outer.Contains(inner, tolerance) : narrow is null && wide is null;

    private static ValueRange? UpTo(double? most) => most is { } bound ? new(0, bound) : null;

    private static string Show(ValueRange? range) => range is var (low, high) ? $"{Number(low)} to {Number(high)}" : "none";

    private IEnumerable<string> Warnings() => findings is null ? shown.Warnings : Advice.Warnings(findings);

    private IEnumerable<string> OtherVerdict(Verdict verdict) =>
        verdict == recorded.Verdict ? [] : [$"The result's verdict is {recorded.Verdict.Id()}, but its claims make it {verdict.Id()}."];

    private IEnumerable<string> Claims()
    {
        if (!recorded.Claims.Select(claim => (claim.Claim, claim.Required)).SequenceEqual(shown.Claims.Select(claim => (claim.Claim, claim.Required))))
        {
            return ["The result's claims are not those that the study requires."];
        }

        var verdict = VerdictRule.OfStudy([.. recorded.Claims.Where(claim => claim.Required).Select(claim => claim.Verdict)]);
        var unconfirmed = recorded.Verdict == Verdict.Certified && shown.Verdict != Verdict.Certified;
        return
        [
            .. OtherVerdict(verdict),
            .. recorded.Claims.Zip(shown.Claims, (said, found) => Difference(said, found, excusable: !unconfirmed)).OfType<string>(),
        ];
    }

    private string? Difference(RecordedResult.ClaimEntry said, ClaimResult found, bool excusable)
    {
        var decidedOnlyNow = said.Verdict == Verdict.Unknown && WasCutShort && NeedsSolver(found.Method);
        var decidedOnlyThen = said.Verdict == Verdict.Certified && found.Verdict == Verdict.Unknown && LacksSolver && NeedsSolver(said.Method) && excusable;
        if (found.Verdict != said.Verdict && !decidedOnlyNow && !decidedOnlyThen)
        {
            var how = found.Counterexample is { } run ? " " + run.Summary : "";
            return $"The result calls the {said.Claim.Id()} claim {said.Verdict.Id()}, but the evidence leaves it {found.Verdict.Id()}.{how}";
        }

        if (found.Method != said.Method && !WasCutShort && !LacksSolver)
        {
            return $"The result rests the {said.Claim.Id()} claim on \"{said.Method.Id()}\", but it rests on \"{found.Method.Id()}\".";
        }

        return sameTool && found.Statement != said.Statement ? $"The result puts the {said.Claim.Id()} claim in other words than the study: {found.Statement}." : null;

        static bool NeedsSolver(Method method) => method is Method.BoundaryConditions or Method.Saturation;
    }

    private IEnumerable<string> Figures()
    {
        // A cohort's range follows from its patients', whether the claim is required or not.
        var claimsRange = findings is null ? recorded.SumsUp : recorded.Claims.Any(claim => claim is { Claim: Claim.Glucose, Verdict: Verdict.Certified });
        var (said, invariant) = (recorded.Invariant, findings?.Invariant);
        var delivered = said?.MaxDelivered is null || invariant is null ? null : UpTo(StudyText.MostDelivered(shown.Study, invariant.MaxRate));
        (string Name, ValueRange? Recorded, ValueRange? Found)[] bounds =
        [
            ("glucose", LacksSolver && shown.Study.IsContinuous ? null : recorded.Proved, claimsRange ? shown.ProvedGlucose : null),
            ("pump rate", UpTo(said?.MaxRate), UpTo(invariant?.MaxRate)),
            ("delivery", UpTo(said?.MaxDelivered), delivered),
            ("e_X", said?.ActionError, invariant?.ActionError),
            ("e_I", said?.InsulinError, invariant?.InsulinError),
        ];
        foreach (var bound in bounds.Where(bound => !Implies(bound.Found, bound.Recorded, Rounding) || (sameTool && !Implies(bound.Recorded, bound.Found, Rounding))))
        {
            yield return $"The result's proved range of {bound.Name} is {Show(bound.Recorded)}, but the evidence gives {Show(bound.Found)}.";
        }

        var tolerance = sameTool ? Rounding : Integration;
        if (!Implies(shown.WitnessedGlucose, recorded.Witnessed, tolerance) || !Implies(recorded.Witnessed, shown.WitnessedGlucose, tolerance))
        {
            yield return $"The result's witnessed range of glucose is {Show(recorded.Witnessed)}, but the saved runs give {Show(shown.WitnessedGlucose)}.";
        }

        if (findings is null && recorded.Conditions.Count > 0)
        {
            yield return "The result lists conditions, which a cohort's has not.";
        }
    }

    private IEnumerable<string> Sentences()
    {
        if (sameTool && !recorded.Assumptions.SequenceEqual(shown.Assumptions))
        {
            yield return "The result's assumptions are not the study's.";
        }

        if (sameTool && Warnings().Except(recorded.Warnings).Any() && recorded.Verdict == shown.Verdict && !LacksSolver)
        {
            yield return "The result leaves out a warning.";
        }
    }

    /// <summary>The result's account of its counterexample, against the saved one.</summary>
    private IEnumerable<string> Refutation()
    {
        var agree = (recorded.Counterexample, shown.Counterexample) switch
        {
            (null, null) => true,
            ({ } told, { } saved) =>
                (told.Claim, told.Limit, told.Minute, told.Value) == (saved.Claim, CounterexampleWriter.NameOf(saved.Limit), saved.Minute, Finite(saved.Value))
                && (!sameTool || told.Story.SequenceEqual(saved.Story)),
            _ => false,
        };
        return agree ? [] : [$"The result's counterexample is not the one that replays. {shown.Counterexample?.Summary ?? "None breaks a required claim."}"];
    }
}

using System.Text.Json;
using Gstc.Model;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>
/// Holds a stored result against the JSON of the result that the evidence has <paramref name="shown"/>, as a whole.
/// Any difference is a problem unless a rule here lets it pass, and what passes unverified is named. Anybody can claim
/// another <paramref name="writer"/>, so no rule for one lets a verdict, a claim or a figure say more.
/// </summary>
internal sealed class ResultAudit(RecordedResult recorded, IResult shown, BundleWriter writer, AuditLog log)
{
    /// <summary>The fields that tell of the run, which leaves no evidence of them.</summary>
    public const string RunRecord = "seed, tests, ekf, glucose.attempted, cohort.timed_out and cohort.out_of_memory";

    /// <summary>Room for another release's integrator, mg/dL.</summary>
    public const double Integration = 0.01;

    /// <summary>Room for another machine's rounding.</summary>
    public const double Rounding = 1e-6;

    private const int MostProblems = 12;

    /// <summary>Null for a cohort.</summary>
    private readonly Findings? findings = (shown as Certification)?.Findings;

    private readonly List<(string Name, string Reason)> excused = [];

    public void Run(JsonElement stored)
    {
        var whole = new FieldPair(stored, JsonElement.Parse(ResultJson.Of(shown)));
        var problems = whole.Differences(Passes).Select(Describe).ToList();
        string[] rest = problems.Count > MostProblems ? [$"{Manifest.Result} differs in further fields."] : [];
        log.Step(
            $"Each field of {Manifest.Result} follows from this evidence, unless it is named as not compared.",
            problems.Take(MostProblems).Concat(rest));
        log.NotCompared.AddRange(
            from field in excused.Distinct()
            group field.Name by field.Reason into names
            select $"In {Manifest.Result}, {List(names)}: {names.Key}.");
    }

    /// <summary>Whether a stored range holds the rebuilt one, or a stored upper bound is no lower.</summary>
    private static bool IsWider(FieldPair field) =>
        (Bounds(field.Stored), Bounds(field.Rebuilt)) is ({ } wide, { } narrow)
        && field.Stored.ValueKind == field.Rebuilt.ValueKind
        && wide.Contains(narrow, Rounding);

    private static ValueRange? Bounds(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array when value.GetArrayLength() == 2 =>
            (Finite(value[0]), Finite(value[1])) is ({ } low, { } high) ? new(low, high) : null,
        _ => Finite(value) is { } most ? new(0, most) : null,
    };

    private static double? Finite(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && double.IsFinite(value.GetDouble()) ? value.GetDouble() : null;

    /// <summary>A sentence or a list of them; null for anything else.</summary>
    private static string[]? Sentences(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => [value.GetString()!],
        JsonValueKind.Array when value.EnumerateArray().All(item => item.ValueKind == JsonValueKind.String) =>
            [.. value.EnumerateArray().Select(item => item.GetString()!)],
        _ => null,
    };

    private static bool IsText(FieldPair field) =>
        field.Stored.ValueKind == field.Rebuilt.ValueKind && Sentences(field.Stored) is not null;

    private static bool Says(JsonElement claim, Verdict verdict, Method method) =>
        RecordedResult.OrNull(claim, "verdict")?.ToString() == verdict.Id()
        && RecordedResult.OrNull(claim, "method")?.ToString() == method.Id();

    private static string Describe(FieldPair field)
    {
        var (stored, rebuilt) = (field.Stored, field.Rebuilt);
        return field.IsAdded ? $"{Manifest.Result} has {field.Path}, which the evidence does not give."
            : field.IsMissing ? $"{Manifest.Result} lacks {field.Path}."
            : $"{Manifest.Result} gives {field.Path} as {Show(stored)}, but the evidence gives {Show(rebuilt)}.";

        static string Show(JsonElement value) => value.ValueKind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => $"a list of {Count(value.GetArrayLength(), "item")}",
            JsonValueKind.String => InputException.Quote(value.GetString()!),
            _ => InputException.Shorten(value.GetRawText()),
        };
    }

    private bool Passes(FieldPair field)
    {
        if (IsRunRecord(field) || IsRounded(field))
        {
            return true;
        }

        var reason = TellsOfTheRun(field) ? "what befell the run leaves no evidence"
            : IsSimulated(field) ? "these figures are simulated, and no verdict rests on them"
            : LacksSolver(field) ? "Z3 is needed to verify that"
            : OfAnotherBuild(field);
        excused.AddRange(reason is null ? [] : [(field.Name, reason)]);
        return reason is not null;
    }

    /// <summary>Those of <see cref="RunRecord"/>, where a run can have had something to record.</summary>
    private bool IsRunRecord(FieldPair field) => !field.IsAdded && !field.IsMissing && field.Name switch
    {
        "seed" or "tests" => true,
        "ekf" => shown.Study.Estimator is EkfEstimator,
        "glucose.attempted" => findings is { Invariant: null } && VerdictRule.TakesInvariant(shown.Study),
        _ => false,
    };

    private static bool IsSimulated(FieldPair field) =>
        field is { Name: "days" or "patients.days", Stored.ValueKind: JsonValueKind.Object, IsAdded: false };

    private bool IsRounded(FieldPair field) =>
        (Finite(field.Stored), Finite(field.Rebuilt)) is ({ } stored, { } rebuilt)
        && Math.Abs(stored - rebuilt) <= field.Name switch
        {
            "glucose.witnessed" when writer != BundleWriter.ThisBuild => Integration,
            "glucose.witnessed" or "glucose.proved" or "invariant.e_x" or "invariant.e_i" => Rounding,
            "invariant.max_rate" or "invariant.max_delivered" => Rounding,
            "conditions.margin" => Rounding * Math.Abs(rebuilt),
            _ => 0,
        };

    private bool TellsOfTheRun(FieldPair field) => findings is not null && field.Name switch
    {
        "obstacles" or "suggestions" => shown.Verdict == Verdict.Unknown && IsText(field),
        "warnings" => IsText(field) && !Sentences(field.Rebuilt)!.Except(Sentences(field.Stored)!).Any(),
        "conditions.reason" =>
            (field.Stored.ValueKind, field.Rebuilt.ValueKind) is (JsonValueKind.String, JsonValueKind.Null),
        _ => false,
    };

    /// <summary>The verdict is never among these, so none of them can stand in for a proof that it needs.</summary>
    private bool LacksSolver(FieldPair field) => findings?.Conditions?.SolverFault is not null && field.Name switch
    {
        "conditions.holds" or "conditions.reason" or "conditions.fails_at" or "warnings" => true,
        "glucose.proved" => shown.Study.IsContinuous || IsTheGuardsRange(field),
        "claims.verdict" or "claims.method" => RestedOnSolver(field.Parent!),
        _ => false,
    };

    private bool RestedOnSolver(FieldPair claim) =>
        !Says(claim.Rebuilt, Verdict.Refuted, Method.Counterexample)
        && Enum.GetValues<Claim>().Single(each => claim.Rebuilt.GetProperty("id").ValueEquals(each.Id())) is var id
        && VerdictRule.ByConditions(shown.Study, id) is var method
        && VerdictRule.Covers(method, shown.Study, id)
        && Says(claim.Stored, Verdict.Certified, method);

    private bool IsTheGuardsRange(FieldPair field) =>
        shown.Study.Device.Guard
        && field.Stored is { ValueKind: JsonValueKind.Array } stored
        && stored.GetArrayLength() == 2
        && (Finite(stored[0]), stored[1].ValueKind) == (shown.Study.SafeRange.Low.ToDouble(), JsonValueKind.Null);

    private string? OfAnotherBuild(FieldPair field)
    {
        const string Worded = "another build of gstc wrote other words than this one would";
        const string Less = "another build of gstc claimed less than this one finds";
        const string Absent = "another build of gstc did not write such a field";
        var isOpen = recorded.LeavesOpen(Claim.Glucose);
        var isList = field.Rebuilt.ValueKind == JsonValueKind.Array;
        return writer == BundleWriter.ThisBuild ? null : field.Name switch
        {
            "audit" => null,
            _ when field.IsAdded => writer == BundleWriter.LaterRelease ? "another build of gstc added it" : null,
            _ when field.IsMissing => IsNewer(field.Name) ? Absent : null,
            "warnings" or "notes" or "obstacles" or "suggestions" or "assumptions" when IsText(field) => Worded,
            "counterexample.story" or "patients.violation" or "conditions.reason" when IsText(field) => Worded,

            // A claim's words are the claim, so only its one earlier wording passes.
            "claims.statement" when $"{field.Stored} at every sample" == field.Rebuilt.GetString() => Worded,
            "glucose.proved" or "invariant.e_x" or "invariant.e_i" when isList && IsWider(field) => Less,
            "invariant.max_rate" or "invariant.max_delivered" when IsWider(field) => Less,
            "claims.verdict" or "claims.method" when IsProvedOnlyNow(field.Parent!) => Less,
            "glucose.proved" when field.Stored.ValueKind == JsonValueKind.Null && isOpen => Less,
            "glucose.witnessed" when findings is { Verdict: Verdict.Refuted, Lowest.Glucose: 0 }
                && Finite(field.Stored) > Finite(field.Rebuilt)
                && Finite(field.Rebuilt) > 0 => "another build of gstc let a run go on after glucose had reached zero",
            "verdict" when IsCertifiedOnlyNow() => Less,
            _ => null,
        };

        static bool IsProvedOnlyNow(FieldPair claim) =>
            Says(claim.Stored, Verdict.Unknown, Method.None)
            && claim.Rebuilt.GetProperty("verdict").ValueEquals(Verdict.Certified.Id());

        bool IsCertifiedOnlyNow() =>
            (recorded.Verdict, findings?.Verdict) is (Verdict.Unknown, Verdict.Certified)
            && shown.Study.Required.Any(recorded.LeavesOpen);
    }

    /// <summary>Whether the first release wrote no such field.</summary>
    private bool IsNewer(string name) =>
        name is "scope" or "notes" or "glucose.limits" or "invariant.max_delivered" or "conditions.applies"
        || name is "cohort.csv" or "cohort.out_of_memory"
        || (findings is null && name is "claims" or "glucose" or "counterexample" or "obstacles" or "suggestions");
}

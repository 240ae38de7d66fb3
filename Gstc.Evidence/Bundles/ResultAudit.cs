using Gstc.Model;
using Gstc.Properties;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>
/// Where a recorded result says more than the evidence shows. If the <paramref name="sameTool"/> wrote it, then also where it says
/// anything else: a later release may prove tighter figures, but this one must find the ones it wrote.
/// </summary>
internal sealed class ResultAudit(RecordedResult result, Findings findings, ValueRange? witnessed, bool sameTool)
{
    /// <summary>Room for another machine's or release's rounding.</summary>
    private const double Rounding = 1e-6;

    /// <summary>Room for another release's integrator, mg/dL.</summary>
    private const double Integration = 0.01;

    /// <summary>Whether a counterexample's own figures are those of its replay. Another integrator may move the minute of a flat extreme.</summary>
    public static bool Matches(Counterexample saved, ReplayResult replay, bool sameTool) =>
        saved.Limit == replay.Limit
        && (Finite(saved.Value) == Finite(replay.Value) || Math.Abs(saved.Value - replay.Value) <= Integration * Math.Max(1, Math.Abs(replay.Value) / 100))
        && (!sameTool || Math.Abs(saved.Minute - replay.Minute) <= 0.5);

    public IEnumerable<string> Conditions()
    {
        var found = findings.Conditions!.All.ToDictionary(condition => condition.Id);
        foreach (var recorded in result.Conditions.Where(recorded => recorded.Holds is not null))
        {
            var condition = found.GetValueOrDefault(recorded.Id);
            if (condition?.Holds != recorded.Holds)
            {
                yield return $"The result says that {InputException.Shorten(recorded.Id)} {(recorded.Holds == true ? "holds" : "fails")}, but {condition?.ToString() ?? "there is no such condition"}.";
            }
            else if (sameTool && !Agree(recorded.Margin, Finite(condition!.Margin)))
            {
                yield return $"The result gives {recorded.Id} another margin: {condition}.";
            }
        }

        if (sameTool && !result.Conditions.Select(recorded => recorded.Id).SequenceEqual(findings.Conditions.All.Select(condition => condition.Id)))
        {
            yield return "The result does not list the study's conditions.";
        }
    }

    public IEnumerable<string> Claims()
    {
        var required = result.Claims.Where(claim => claim.Required).ToList();
        if (!result.Claims.Select(claim => claim.Claim).SequenceEqual(Enum.GetValues<Claim>()) || !required.Select(claim => claim.Claim).SequenceEqual(findings.Study.Required))
        {
            yield return "The result's claims are not those that the study requires.";
        }
        else if (VerdictRule.OfStudy([.. required.Select(claim => claim.Verdict)]) is var verdict && verdict != result.Verdict)
        {
            yield return $"The result's verdict is {result.Verdict.Id()}, but its claims make it {verdict.Id()}.";
        }

        // Z3 may now decide what it could not in the time or the release that it had.
        var wasCutShort = !sameTool || result.Conditions.Any(condition => condition.Holds is null);
        foreach (var recorded in result.Claims)
        {
            var found = findings.Judge(recorded.Claim);
            var excused = recorded.Verdict == Verdict.Unknown && wasCutShort && found.Method is Method.BoundaryConditions or Method.Saturation;
            if (found.Verdict != recorded.Verdict && !excused)
            {
                yield return $"The result calls the {recorded.Claim.Id()} claim {recorded.Verdict.Id()}, but the evidence leaves it {found.Verdict.Id()}.";
            }
            else if (found.Method != recorded.Method && !wasCutShort)
            {
                yield return $"The result rests the {recorded.Claim.Id()} claim on \"{recorded.Method.Id()}\", but it rests on \"{found.Method.Id()}\".";
            }
            else if (sameTool && found.Statement != recorded.Statement)
            {
                yield return $"The result puts the {recorded.Claim.Id()} claim in other words than the study: {found.Statement}.";
            }
        }
    }

    public IEnumerable<string> Figures()
    {
        var certified = result.Claims.Any(claim => claim is { Claim: Claim.Glucose, Verdict: Verdict.Certified });
        var invariant = findings.Invariant;
        (string Name, ValueRange? Recorded, ValueRange? Found)[] bounds =
        [
            ("glucose", result.Proved, certified ? findings.Proved : null),
            ("pump rate", result.Invariant is { } recorded ? new(0, recorded.MaxRate) : null, invariant is null ? null : new(0, invariant.MaxRate)),
            ("e_X", result.Invariant?.ActionError, invariant?.ActionError),
            ("e_I", result.Invariant?.InsulinError, invariant?.InsulinError),
        ];
        foreach (var bound in bounds.Where(bound => !Implies(bound.Found, bound.Recorded, Rounding) || (sameTool && !Implies(bound.Recorded, bound.Found, Rounding))))
        {
            yield return $"The result's proved range of {bound.Name} is {Show(bound.Recorded)}, but the evidence gives {Show(bound.Found)}.";
        }

        var tolerance = sameTool ? Rounding : Integration;
        if (!Implies(witnessed, result.Witnessed, tolerance) || !Implies(result.Witnessed, witnessed, tolerance))
        {
            yield return $"The result's witnessed range of glucose is {Show(result.Witnessed)}, but the saved runs give {Show(witnessed)}.";
        }

        VerdictRule.CrossCheck("glucose in mg/dL", findings.Proved, witnessed);
        if (sameTool && !result.Assumptions.SequenceEqual(StudyText.Assumptions(findings.Study)))
        {
            yield return "The result's assumptions are not the study's.";
        }

        // A bundle does not show whether its time-out came, so that one warning may be there or not.
        if (sameTool && Advice.Warnings(findings).Except(result.Warnings).Any() && result.Verdict == findings.Verdict)
        {
            yield return "The result leaves out a warning.";
        }
    }

    /// <summary>The result's account of its counterexample, against the saved one that <see cref="Matches"/> its replay.</summary>
    public IEnumerable<string> Refutation()
    {
        var found = findings.Study.Required.Select(claim => findings.Judge(claim).Counterexample).FirstOrDefault(each => each is not null);
        var agree = (result.Counterexample, found) switch
        {
            (null, null) => true,
            ({ } told, { } saved) =>
                (told.Claim, told.Limit, told.Minute, told.Value) == (saved.Claim, CounterexampleWriter.NameOf(saved.Limit), saved.Minute, Finite(saved.Value))
                && (!sameTool || told.Story.SequenceEqual(saved.Story)),
            _ => false,
        };
        return agree ? [] : [$"The result's counterexample is not the one that replays. {found?.Summary ?? "None breaks a required claim."}"];
    }

    /// <summary>What a condition that was left undecided spares even the same tool.</summary>
    public IEnumerable<string> NotCompared()
    {
        var undecided = findings.Conditions!.All.Select(condition => condition.Id)
            .Intersect(result.Conditions.Where(recorded => recorded.Holds is null).Select(recorded => recorded.Id)).ToList();
        if (undecided.Count > 0)
        {
            yield return $"The margins and saved queries of {List(undecided)}, which the result leaves undecided.";
        }

        if (result.Verdict != findings.Verdict)
        {
            yield return "The result's warnings, as the evidence now gives another verdict.";
        }
    }

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private static bool Implies(ValueRange? narrow, ValueRange? wide, double tolerance) =>
        narrow is { } inner && wide is { } outer ? outer.Contains(inner, tolerance) : narrow is null && wide is null;

    private static bool Agree(double? first, double? second) => first == second || Math.Abs((first - second) ?? double.NaN) <= Rounding * Math.Abs(second ?? 0);

    private static string Show(ValueRange? range) => range is var (low, high) ? $"{Number(low)} to {Number(high)}" : "none";
}

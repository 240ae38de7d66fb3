using Gstc.Model;
using Gstc.Verify;
using Gstc.Verify.Invariants;
using Gstc.Verify.Tuning;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>Warnings, and for an unknown verdict what stood in the way and what to try.</summary>
internal static class Advice
{
    public const string Tune = "Look for gains with more margin (gstc tune), or see how far meals, sensor error and spread can go (gstc margins).";
    public const string Wait = "Allow more time with --timeout.";

    public const string NoTop = "Basal insulin alone would pass too, as there is no upper limit. "
        + "The glucose claim is that the controller causes no low, not that it helps.";

    private const string GuardAlone = "A guard that gave no insulin would be certified too. "
        + "The glucose claim is that insulin causes no low, not that it helps.";

    private const string IntoAVein = "With no insulin_lag, the model describes insulin given into a vein.";
    private const string NotFromRest = "Some patients at rest lie outside the range or a funnel, so the proof does not cover switching the controller on at rest.";

    /// <summary>What "certified" leaves unsaid in a table of figures, each of which stands for one of the <paramref name="certified"/> studies.</summary>
    public static IEnumerable<string> Warnings(Study study, IEnumerable<Study?> certified, Cutoff cutoff)
    {
        if (cutoff == Cutoff.Memory)
        {
            yield return $"{cutoff.Cause()} ended the work, so figures are missing. {cutoff.Remedy()}";
        }

        if (!study.Required.Contains(Claim.Glucose))
        {
            yield return "The glucose claim is not required, so these figures do not say that patients stay in range.";
        }

        if (study.IsContinuous && certified.OfType<Study>().Any(each => !StartConditions.CoverRest(each)))
        {
            yield return NotFromRest;
        }
    }

    public static IEnumerable<string> Warnings(Findings findings)
    {
        var study = findings.Study;
        if (findings.Audit is { Passes: false } audit)
        {
            yield return $"The log contradicts the study, so no verdict covers its person. {AuditText.Finding(audit)}";
        }

        foreach (var warning in findings.Audit is null ? [] : AuditText.Warnings(findings.Audit))
        {
            yield return warning;
        }

        if (!study.Device.Guard && BasalInsulin.WouldPass(study))
        {
            yield return study.HasUpperLimit
                ? "Basal insulin alone would keep these patients in range, so this study says little about the controller."
                : NoTop;
        }

        foreach (var warning in OfDevice(study))
        {
            yield return warning;
        }

        if (!study.Required.Contains(Claim.Glucose))
        {
            yield return $"The glucose claim is not required, so the verdict does not say that patients stay in range. That claim is {findings.Judge(Claim.Glucose).Verdict.Id()}.";
        }

        if (study.IsContinuous && findings is { Verdict: Verdict.Certified, Conditions.CoversRest: false })
        {
            yield return NotFromRest;
        }

        if (findings.Proof is { Obstacle: Obstacle.Rejected, Check.Fault: var fault })
        {
            yield return $"The checker turned down the invariant that the search found: {fault}. This is a defect of the search; please report it with the study.";
        }
    }

    public static IEnumerable<string> OfDevice(Study study)
    {
        if (study.HasGains && EkfController.OvershootWarning(study) is { } overshoot)
        {
            yield return overshoot;
        }

        if (DoseSteps.Of(study.Device).Down(study.Device.PumpMax.ToDouble()) == 0)
        {
            yield return "One dose_step is more than pump_max allows in a sample, so the pump never gives insulin.";
        }
    }

    /// <summary>What the model stands for, where a reader may take it for more. A continuous study can have no lag, and is told of its limits otherwise.</summary>
    public static string[] Notes(IResult result) =>
    [
        .. !result.Study.IsContinuous
            && result.Populations.Any(each => each is { Padova: null } && each.InsulinLag == 0)
            ? new[] { IntoAVein }
            : [],
        .. result.Study.Device.Guard && result.Verdict == Verdict.Certified ? new[] { GuardAlone } : [],
    ];

    /// <summary>What befell this run, and so cannot be worked out again from its evidence.</summary>
    public static IEnumerable<string> WarningsAboutTheRun(Findings findings)
    {
        if (findings.Conditions?.SolverFault is not null)
        {
            yield return "Z3 cannot be loaded, so no condition is decided. The verdict was reached without it.";
        }

        if (findings.Days is { } days && days.Guarded.TimeInRange < days.Basal.TimeInRange - 1)
        {
            yield return "On simulated days, basal insulin alone spends more time in range than this guarded loop.";
        }

        if (findings is { Cutoff: not Cutoff.None, Verdict: not Verdict.Unknown })
        {
            yield return $"{findings.Cutoff.Cause()} cut some of the work short. "
                + "The verdict stands, but another run may give more evidence.";
        }
    }

    public static (string[] Obstacles, string[] Suggestions) ForUnknown(Findings findings, TimeSpan timeout)
    {
        if (findings.Verdict != Verdict.Unknown)
        {
            return ([], []);
        }

        var advice = (findings.Study.IsBergmanLaw ? Obstacles(findings) : GuardAdvice.Obstacles(findings)).ToList();
        string[] obstacles = [.. advice.Select(entry => entry.Obstacle)];
        string[] suggestions = [.. advice.Select(entry => entry.Suggestion).OfType<string>().Distinct()];
        if (findings.Cutoff == Cutoff.None)
        {
            return (obstacles, suggestions);
        }

        // What unfinished work has shown is no fault of the study yet, so it comes second.
        var cause = findings.Cutoff.Cause() + (findings.OutOfMemory ? "" : $" of {Number(timeout.TotalSeconds)} s");
        return (
            [$"{cause} ended the work.", .. obstacles],
            [findings.Cutoff.Remedy(), .. suggestions.Select(suggestion => $"If that does not help: {suggestion}")]);
    }

    /// <summary>What to say if a Kalman filter's updates are why a proof misses the range by this <paramref name="shortfall"/>, mg/dL; else null.</summary>
    public static (string Obstacle, string Suggestion)? OfFilter(Study study, double shortfall) =>
        FilterForecast.DriftsUnread(study)
        ? ("While readings are missing, the Kalman filter's error and gains can grow without bound, "
                + "so nothing can be proved.",
            "Set estimator.kind = \"observer\", or device.guard = true.")
        : FilterForecast.SettingAtFault(study, shortfall) is { } setting
        ? ($"The Kalman filter trusts its readings too much to be proved: with this {setting}, each reading can move its estimates too far.",
            $"Lower {setting}, or set estimator.kind = \"observer\".")
        : null;

    private static IEnumerable<(string Obstacle, string? Suggestion)> Obstacles(Findings findings)
    {
        var study = findings.Study;
        if (findings.Conditions is { SolverFault: null } report)
        {
            foreach (var condition in report.Boundary.Append(report.Pump).Append(report.Start).Where(condition => condition is { Holds: not true }))
            {
                yield return (condition!.Holds, condition.Margin) switch
                {
                    (null, _) => (
                        $"The condition {condition.Id} is undecided: {condition.Reason?.TrimEnd('.')}.",
                        findings.TimedOut ? null : Tune),
                    (_, { } margin) => ($"The condition {condition.Id} fails by {Number(Math.Abs(margin))} {condition.Unit}, yet no trajectory was found that breaks a required claim.", Tune),
                    _ => ($"The condition {condition.Id} fails. It says: {condition.Statement}", Tune),
                };
            }
        }

        if (findings.Proof is { Certificate: null } proof)
        {
            // A time-out before the first table says nothing of how wide it would be.
            var missedBy = proof.Reached is { } reached ? -Outlook.Of(study, reached).Least : proof.Obstacle == Obstacle.Timeout ? 0 : double.PositiveInfinity;
            if (missedBy > 0 && OfFilter(study, missedBy) is { } filter)
            {
                yield return proof.Obstacle == Obstacle.Timeout
                    ? ("The Kalman filter may trust its readings too much to be proved.", filter.Suggestion)
                    : filter;
            }

            foreach (var shortfall in Shortfalls(study, proof))
            {
                yield return (shortfall, Tune);
            }

            if (proof.Obstacle == Obstacle.Resolution)
            {
                var split = study.Population.Varies == Variation.OverTime
                    ? "If each patient's parameters are in fact fixed, set population.varies = \"between-patients\", which lets the proof split the population."
                    : "Certify narrower parts of the population, a study for each.";
                yield return ("The proof cannot be refined any further.", split);
            }
        }
    }

    /// <summary>Which end of the range the best invariant misses, and by how much.</summary>
    private static IEnumerable<string> Shortfalls(Study study, InvariantResult proof)
    {
        var (unit, safe) = (study.GlucoseUnit, study.SafeRange);
        if (proof.Reached is not { } reached)
        {
            return proof.Obstacle == Obstacle.Timeout ? [] : ["No invariant was found: the bounds on glucose grew without limit."];
        }

        var best = $"the best invariant gives {Proved(new(reached.Lo, reached.Hi), unit)}";
        (string End, double By)[] ends = [("low", safe.Low.ToDouble() - reached.Lo), ("high", reached.Hi - study.UpperLimit)];
        var missed = ends.Where(end => end.By > 0 && study.Required.Contains(Claim.Glucose)).Select(end => $"the {end.End} end by {Gap(end.By, unit)}").ToList();
        if (proof.Obstacle == Obstacle.Timeout)
        {
            return missed.Count > 0 ? [$"The unfinished proof still missed {List(missed)}: {best} so far."] : [];
        }

        return missed.Count > 0 ? [$"The proof misses {List(missed)}: {best}."]
            : proof.Obstacle == Obstacle.Rejected ? ["The checker turned down the invariant that was found."]
            : study.Required.Contains(Claim.Funnels) ? [$"No invariant was found that keeps the controller inside its funnels; for glucose, {best}."]
            : ["The proof did not finish."];
    }
}

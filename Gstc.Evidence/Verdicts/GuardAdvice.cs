using Gstc.Model;
using Gstc.Verify;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>Why no guard holds a study, or why a study needs one, and what to try. No verdict rests on this.</summary>
internal static class GuardAdvice
{
    public const string AddGuard = "Set device.guard = true, with no top in safety.glucose. "
        + "The guard proves the low limit on this model, for any controller.";

    public const string OnlyBehindGuard = "On the UVA/Padova model, glucose can be proved only behind the guard. "
        + "GSTC alone can be refuted, and no run was found that does so.";

    public const string ForPatients = "Lower the limit, the uptake, the pump's error or the spreads. "
        + "A study of one such patient tells which of them is the cause.";

    /// <summary>So long with the pump off, a shadow has settled.</summary>
    private const int SettlingMinutes = 3 * 1440;

    /// <summary>
    /// What stood in the way of a verdict on a study that has a guard, or is of the UVA/Padova model.
    /// </summary>
    public static IEnumerable<(string Obstacle, string? Suggestion)> Obstacles(Findings findings)
    {
        var study = findings.Study;
        if (IsOpen(Claim.Glucose) && !study.Device.Guard)
        {
            yield return (OnlyBehindGuard, AddGuard);
        }

        if (IsOpen(Claim.Glucose) && WhyNoneHolds(study, findings.Conditions) is { } fault)
        {
            yield return fault;
        }

        foreach (var open in findings.Conditions?.All.Where(each => each.Holds is null && !findings.TimedOut) ?? [])
        {
            yield return ($"The condition {open.Id} is undecided: {open.Reason?.TrimEnd('.')}.", null);
        }

        if (IsOpen(Claim.Funnels))
        {
            yield return OfFunnels;
        }

        bool IsOpen(Claim claim) => findings.Judge(claim) is { Required: true, Verdict: Verdict.Unknown };
    }

    public static (string Obstacle, string Suggestion) OfFunnels => (
        "The funnels can be proved only for GSTC alone on the Bergman model.", "Take funnels out of safety.require.");

    /// <summary>What to try after a counterexample.</summary>
    public static string ForRefuted(IResult result) =>
        result.Counterexample?.Claim == Claim.Funnels ? OfFunnels.Suggestion
        : !result.Study.Device.Guard ? AddGuard
        : WhyNoneHolds(result.Study, (result as Certification)?.Findings.Conditions)?.Suggestion ?? ForPatients;

    /// <summary>Null unless one of the guard's conditions fails.</summary>
    public static (string Obstacle, string Suggestion)? WhyNoneHolds(Study study, ConditionReport? report)
    {
        List<ConditionResult> failing = [.. report?.Guard.Where(condition => condition.Holds == false) ?? []];
        if (failing.Count == 0)
        {
            return null;
        }

        var limit = GlucoseWithUnit(study.SafeRange.Low, study.GlucoseUnit);
        var what = failing.Exists(condition => condition.Id == "guard-box")
            ? $"No last box holds: even with the pump off for good, glucose cannot be shown to stay above {limit}."
            : failing.Exists(condition => condition.Id == "guard-start")
            ? "The start is unsafe with the pump off: even with no insulin from minute 0, "
                + $"glucose cannot be shown to stay above {limit}."
            : null;
        if (what is null)
        {
            return (
                $"The condition {failing[0].Id} fails. It says: {failing[0].Statement}",
                "Check the patient's parameters and their units, or narrow their intervals.");
        }

        var (cause, remedy) = Cause(study);
        return ($"{what} {cause}", remedy);
    }

    /// <summary>Takes away what lowers glucose while the pump is off, until the shadow holds.</summary>
    private static (string Cause, string Remedy) Cause(Study study)
    {
        var (patients, device, unit) = (study.Population, study.Device, study.GlucoseUnit);
        var uptake = $"the uptake of {GlucoseRate(patients.Uptake, unit)}";
        var leak = $"the {Rate(device.PumpError)} that the pump may leak";
        var (calm, tight) = (patients with { Uptake = 0 }, device.With(pumpError: 0));
        var (hasUptake, leaks) = (patients.Uptake > 0, device.PumpError > 0);
        var start = patients.Padova is { } patient ? patient.StartGlucose : patients.GB.Low.ToDouble();
        return hasUptake && SeemsToHold(study.With(calm))
                ? ($"The cause is {uptake}.", "Lower population.uptake, or the limit.")
            : leaks && SeemsToHold(study.With(device: tight))
                ? ($"The cause is {leak}.", "Lower device.pump_error, or the limit.")
            : hasUptake && leaks && SeemsToHold(study.With(calm, device: tight))
                ? ($"The causes are {uptake} and {leak}.", "Lower both population.uptake and device.pump_error.")
            : (
                $"The limit leaves too little room, as a run may start at {Margin(start, unit)}.",
                "Lower the limit in safety.glucose, or narrow the patient's parameters.");
    }

    /// <summary>
    /// Whether the shadow is safe with the pump off, from the start until it has settled. It proves nothing.
    /// </summary>
    private static bool SeemsToHold(Study study)
    {
        var leak = study.Device.PumpError.RoundUp();
        var stepper = ShadowBody.Of(study).Stepper(SettlingMinutes);
        return stepper.LookAhead(stepper.Start, leak, leak) >= 0;
    }
}

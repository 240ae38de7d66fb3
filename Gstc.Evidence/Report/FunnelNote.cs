using Gstc.Model;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Evidence.Report;

/// <summary>That the funnels do not hold, where the study does not require them and so no claim says it.</summary>
/// <param name="Where">The runs that left them, as that ends a sentence.</param>
/// <param name="OnOrOff">The share of a day in which the pump is off or at its limit, if it mostly is.</param>
internal sealed record FunnelNote(string Where, string? OnOrOff)
{
    /// <summary>A rate within this share of the pump's limit from either end counts as that end.</summary>
    private const double Near = 0.01;

    private const double Mostly = 0.5;

    /// <summary>Null if no run is known to leave them, and behind a guard, whose claim is for any controller.</summary>
    public static FunnelNote? Of(Certification result, CancellationToken cancellation)
    {
        if (result.Study.Device.Guard || result[Claim.Funnels] is not { IsAside: true, Verdict: Verdict.Refuted })
        {
            return null;
        }

        var failing = result.Tests?.FailingCases(Claim.Funnels) ?? 0;
        var where = failing == 0 ? "a simulated run"
            : failing == result.Tests!.Cases ? Invariant($"all {failing:N0} random cases")
            : Invariant($"{failing:N0} of {result.Tests.Cases:N0} random cases");
        return new(where, Switching(result.Study, OrdinaryDay(result.Study, result.Seed, cancellation)));
    }

    /// <summary>
    /// A cohort is decided on its required claims alone, so this tries one patient. A day begins at rest, which only a
    /// sampled study allows for every patient.
    /// </summary>
    public static FunnelNote? Of(CohortCertification result, CancellationToken cancellation)
    {
        var first = result.Cohort.Covering([0]);
        var day = first.IsContinuous || first.Device.Guard || first.Required.Contains(Claim.Funnels)
            ? null
            : OrdinaryDay(first, 1, cancellation);
        return Leaves(day?.ActionError) || Leaves(day?.InsulinError)
            ? new("a simulated run of the cohort's first patient", Switching(first, day))
            : null;

        static bool Leaves(Extremes? error) => error is { Min: < -1 } or { Max: > 1 };
    }

    private static Trajectory? OrdinaryDay(Study study, ulong seed, CancellationToken cancellation)
    {
        var patient = new TrialDesign(study, new() { Seed = seed }).Draw(0);
        return Budget.Run(study, patient.ToScenario(Budget.Day, study.ControlInterval), cancellation);
    }

    private static string? Switching(Study study, Trajectory? day)
    {
        if (day is null)
        {
            return null;
        }

        var limit = study.Device.PumpMax.ToDouble();
        var off = day.Rows.Count(row => row.Rate <= Near * limit);
        var full = day.Rows.Count(row => row.Rate >= (1 - Near) * limit);
        var share = (double)(off + full) / day.Rows.Count;
        return off > 0 && full > 0 && share > Mostly ? Invariant($"{Math.Floor(100 * share)}%") : null;
    }
}

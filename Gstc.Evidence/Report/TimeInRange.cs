using Gstc.Model;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Evidence.Report;

/// <summary>A study's controller beside basal insulin alone, on the patients and days that tuning reports on.</summary>
internal sealed record TimeInRange(string Range, int Patients, string Meals, IReadOnlyList<TimeInRange.Arm> Rows)
{
    /// <summary>Two controllers, with three days for each of 128 patients.</summary>
    private const int Days = 2 * 3 * 128;

    /// <summary>Samples on whole minutes run in lanes, which are at least this much quicker.</summary>
    private const int LaneGain = 4;

    /// <summary>Null if the loop is too slow to simulate for a report.</summary>
    public static TimeInRange? Of(Study study, ulong seed, CancellationToken cancellation)
    {
        if (Budget.Days(study) * (double.IsInteger(study.ControlInterval) ? LaneGain : 1) < Days)
        {
            return null;
        }

        var unit = study.GlucoseUnit;
        var days = OrdinaryDays.ToReport(study, null, seed);
        return new(
            $"{Plots.TargetRange(unit)} {unit.Symbol()}",
            days.Patients,
            TrialDesign.Describe(days.Protocol),
            [With("This controller", ControllerKind.Gstc), With("Basal insulin alone", ControllerKind.Basal)]);

        Arm With(string label, ControllerKind controller)
        {
            var figures = days.Run(study, controller, cancellation);
            return new(
                label,
                Invariant($"{figures.TimeInRange:F1}%"),
                Invariant($"{figures.TimeBelow:F1}%"),
                Invariant($"{unit.FromMgPerDl(figures.Mean):F1} {unit.Symbol()}"));
        }
    }

    internal sealed record Arm(string Label, string InRange, string Below, string Mean);
}

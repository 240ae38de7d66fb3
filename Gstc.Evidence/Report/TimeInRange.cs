using Gstc.Model;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Evidence.Report;

/// <summary>A study's controller beside basal insulin alone, on the patients and days that tuning reports on.</summary>
internal sealed record TimeInRange(string Range, string Patients, string Meals, IReadOnlyList<TimeInRange.Arm> Rows)
{
    private const string BasalAlone = "Basal insulin alone";

    /// <summary>Two controllers, with three days for each of 128 patients.</summary>
    private const int Days = 2 * 3 * 128;

    /// <summary>Samples on whole minutes run in lanes, which are at least this much quicker.</summary>
    private const int LaneGain = 4;

    /// <summary>Null where the verdict says enough, or the loop is too slow to simulate for a report.</summary>
    public static TimeInRange? Of(IResult result, CancellationToken cancellation)
    {
        var (study, unit) = (result.Study, result.Study.GlucoseUnit);
        var range = Wording.CountedRange(unit);
        if (result.Days is { } guarded)
        {
            var label = study.HasGains ? "GSTC behind the guard" : "The guard alone";
            Arm[] rows = [Row(label, guarded.Guarded), Row(BasalAlone, guarded.Basal)];
            return new(range, Wording.Count(guarded.Patients, "patient"), guarded.Meals, rows);
        }

        // With no top, the verdict alone would not tell a good controller from none.
        if (result is not Certification { Study: { HasUpperLimit: false, Device.Guard: false }, Seed: var seed })
        {
            return null;
        }

        if (Budget.Days(study) * (double.IsInteger(study.ControlInterval) ? LaneGain : 1) < Days)
        {
            return null;
        }

        var days = OrdinaryDays.ToReport(study, null, seed);
        return new(
            range,
            Wording.Count(days.Patients, "patient"),
            TrialDesign.Describe(days.Protocol),
            [
                Row("This controller", days.Run(study, ControllerKind.Gstc, cancellation)),
                Row(BasalAlone, days.Run(study, ControllerKind.Basal, cancellation)),
            ]);

        Arm Row(string label, DayFigures figures) => new(
            label,
            Invariant($"{figures.TimeInRange:F1}%"),
            Invariant($"{figures.TimeBelow:F1}%"),
            Invariant($"{unit.FromMgPerDl(figures.Mean):F1} {unit.Symbol()}"),
            figures.Cuts.Requests > 0 ? Invariant($"{figures.Cuts.Percent:F1}%") : "–");
    }

    internal sealed record Arm(string Label, string InRange, string Below, string Mean, string Cuts);
}

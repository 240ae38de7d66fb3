using Gstc.Model;
using Gstc.Properties;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Evidence;

/// <summary>
/// Ordinary days behind the guard, beside basal insulin alone. A guard that gives nothing is safe and useless, so these
/// go with its verdict, which never rests on them.
/// </summary>
/// <param name="Patients">How many simulated patients lived them.</param>
/// <param name="Meals">What they ate, in words.</param>
/// <param name="Guarded">With the study's own controller making the requests.</param>
/// <param name="Basal">On basal insulin, with no guard.</param>
internal sealed record GuardedDays(int Patients, string Meals, DayFigures Guarded, DayFigures Basal)
{
    /// <summary>
    /// In steps of the simulator, which makes about half a second. Time would differ between machines.
    /// </summary>
    private const double Work = 4e6;

    private const int Minutes = 3 * 1440, MostPatients = 32;

    /// <summary>
    /// Null without a guard, or if one patient alone would take many times the <paramref name="share"/> of the work.
    /// </summary>
    public static GuardedDays? Of(Study study, ulong seed, double share, CancellationToken cancellation)
    {
        var affordable = study.Device.Guard ? share * Work / (Minutes * ClosedLoop.Of(study).WorkPerMinute) : 0;
        if (affordable < 0.1)
        {
            return null;
        }

        var size = (int)Math.Ceiling(Math.Min(affordable, share * MostPatients));
        var days = OrdinaryDays.ToReport(study, null, seed, size);
        return new(
            days.Patients,
            TrialDesign.Describe(days.Protocol),
            days.Run(study, ControllerKind.Gstc.In(study), cancellation),
            days.Run(study, ControllerKind.Basal, cancellation));
    }

    /// <summary>The means over a cohort's rows, and the cuts of all together; null unless all have figures.</summary>
    public static GuardedDays? Over(IReadOnlyList<GuardedDays?> rows)
    {
        GuardedDays[] known = [.. rows.OfType<GuardedDays>()];
        if (known.Length == 0 || known.Length < rows.Count)
        {
            return null;
        }

        var meals = known.All(row => row.Meals == known[0].Meals) ? known[0].Meals : "each one's own meals";
        return new(known.Length, meals, Mean(row => row.Guarded), Mean(row => row.Basal));

        DayFigures Mean(Func<GuardedDays, DayFigures> arm) => new(
            known.Average(row => arm(row).TimeInRange),
            known.Average(row => arm(row).TimeBelow),
            known.Average(row => arm(row).Mean),
            known.Average(row => arm(row).InsulinPerDay))
        {
            Cuts = known.Select(row => arm(row).Cuts).Aggregate((all, more) => all.And(more)),
        };
    }

    /// <summary>For the screen.</summary>
    public string Describe(GlucoseUnit unit) =>
        Invariant($"{Guarded.TimeInRange:F1}% of the time in {Wording.CountedRange(unit)}, ")
        + Invariant($"against {Basal.TimeInRange:F1}% on basal insulin alone; ")
        + Invariant($"the guard cut {Guarded.Cuts.Percent:F1}% of the requests");

    /// <summary>For a line about one patient of a cohort.</summary>
    public string Briefly() =>
        Invariant($"In range {Guarded.TimeInRange:F1}% (basal {Basal.TimeInRange:F1}%), ")
        + Invariant($"cut {Guarded.Cuts.Percent:F0}%.");
}

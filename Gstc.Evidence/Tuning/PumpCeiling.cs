using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Evidence;

/// <summary>
/// What the full pump rate from the first moment cannot hold. I, X and the lagged action are a positive system, so no other commands give more
/// action at any time; and more action only lowers glucose. So under the same meals and pump error, every controller's glucose is at least this run's.
/// </summary>
internal static class PumpCeiling
{
    private const double Minutes = 3 * 1440;

    /// <summary>A confirmed run from rest, inside the study's assumptions, that passes the top of the range at the full rate; or null.</summary>
    public static Counterexample? Breach(Study study, CancellationToken cancellation)
    {
        if (!study.HasUpperLimit)
        {
            return null;
        }

        var pumpMax = study.Device.PumpMax.ToDouble();
        var loop = ClosedLoop.Of(study, (_, _) => pumpMax, "full pump rate");
        var (allowed, patients) = (loop.Assumptions, loop.Assumptions.Patients);
        var worst = patients.Corners
            .SelectMany(corner => Feasts(study.Meals, new(patients.Corner(corner), Minutes)))
            .Select(scenario => scenario with { PumpError = allowed.PumpError.Low < 0 ? Signal.Steps([new(0, allowed.PumpError.Low)]) : Signal.Zero })
            .MaxBy(scenario => loop.Run(scenario, 1, cancellation).Glucose.Max)!;
        return Counterexample.Confirm(loop, worst, Limit.GlucoseHigh, shrink: false, cancellation);
    }

    /// <summary>The highest rung of <paramref name="meals"/> without a breach, or −1.</summary>
    public static int Rung(Ladder meals, CancellationToken cancellation) =>
        Ladder.Last(meals.Own, meals.Top, 32, rung => Breach(meals[rung], cancellation) is null);

    /// <summary>The most that may be eaten: the peak rate for ever, or the largest meals as close as they may be, at each end of their peak times.</summary>
    private static IEnumerable<Scenario> Feasts(MealBound meals, Scenario fasting)
    {
        if (meals is not { Spacing: { } spacing, MaxCarbs: { } grams })
        {
            return [fasting with { Disturbance = Signal.Steps([new(0, meals.MaxRate.ToDouble())]) }];
        }

        // Multiples of a whole number of minutes are exact, so no two meals come too close by rounding.
        var gap = Math.Ceiling(spacing.RoundUp());
        var starts = Enumerable.Range(0, (int)Math.Ceiling(Minutes / gap)).Select(count => count * gap);
        return new[] { meals.PeakTime.Low, meals.PeakTime.High }.Distinct().Select(peak => fasting with
        {
            Meals = [.. starts.Select(start => new Meal(start, grams.ToDouble()) { PeakTime = meals.PeakTime.IsPoint ? null : peak.ToDouble() })],
            Disturbance = meals.Grazing > 0 ? Signal.Steps([new(0, meals.GrazingRate.RoundDown())]) : Signal.Zero,
        });
    }
}

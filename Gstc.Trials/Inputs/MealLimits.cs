using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Trials;

/// <summary>The extremes of one or more runs' meals.</summary>
/// <param name="PeakRate">The highest D, mg/dL/min.</param>
/// <param name="Largest">The most grams eaten at once.</param>
/// <param name="LeastGap">The fewest minutes between two meals.</param>
/// <param name="HasOddPeak">Whether a meal has a peak time outside the study's.</param>
internal readonly record struct MealLoad(double PeakRate, double Largest, double LeastGap, bool HasOddPeak)
{
    public static MealLoad None => new(0, 0, double.PositiveInfinity, false);

    public MealLoad Join(in MealLoad other) =>
        new(Math.Max(PeakRate, other.PeakRate), Math.Max(Largest, other.Largest), Math.Min(LeastGap, other.LeastGap), HasOddPeak || other.HasOddPeak);
}

/// <summary>Holds a run's meals against a study's: by size and distance if it has a spacing, and otherwise by their summed rate.</summary>
internal sealed class MealLimits(Study study)
{
    /// <summary>Of minutes or grams. A difference or a sum of doubles may miss the limit that its terms were written to meet.</summary>
    private const double Rounding = 1e-9;

    private readonly double maxRate = study.Meals.MaxRate.RoundUp();
    private readonly double maxCarbs = study.Meals.MaxCarbs?.ToDouble() ?? double.PositiveInfinity;
    private readonly double? spacing = study.Meals.Spacing?.ToDouble();
    private readonly double shortestPeak = study.Meals.PeakTime.Low.RoundDown(), longestPeak = study.Meals.PeakTime.High.RoundUp();

    /// <summary>The <paramref name="meals"/> are in order of time. Those of one instant count as one.</summary>
    public MealLoad Measure(IReadOnlyList<Meal> meals, double peakRate)
    {
        var load = MealLoad.None with { PeakRate = peakRate };
        if (spacing is null)
        {
            return load;
        }

        var previous = double.NegativeInfinity;
        var grams = 0.0;
        foreach (var meal in meals.Where(meal => meal.Carbs > 0))
        {
            var isNew = meal.At > previous;
            var gap = isNew ? meal.At - previous : double.PositiveInfinity;
            grams = isNew ? meal.Carbs : grams + meal.Carbs;
            load = load.Join(new(0, grams, gap, meal.PeakTime < shortestPeak || meal.PeakTime > longestPeak));
            previous = meal.At;
        }

        return load;
    }

    public MealLoad Measure(Protocol protocol, Trajectory run) => Measure(protocol.Meals, run.Rows.Max(row => row.Disturbance));

    public bool Allow(in MealLoad load) => spacing is null ? !(load.PeakRate > maxRate) : !IsTooLarge(load) && !IsTooClose(load) && !load.HasOddPeak;

    /// <summary>Says how the meals that are <paramref name="whose"/> go beyond the study's.</summary>
    public string Warning(in MealLoad load, string whose)
    {
        var unit = study.GlucoseUnit;
        if (spacing is null)
        {
            return Invariant($"{whose} exceed the study's meal bound: up to {unit.FromMgPerDl(load.PeakRate):0.####} against {unit.FromMgPerDl(maxRate):0.####} {unit.Symbol()}/min. ")
                + "A certificate for the study would not cover those runs.";
        }

        string?[] faults =
        [
            IsTooLarge(load) ? Invariant($"up to {load.Largest:0.###} g against {maxCarbs:0.###} g") : null,
            IsTooClose(load) ? Invariant($"as little as {load.LeastGap:0.###} min apart against {spacing:0.###} min") : null,
            load.HasOddPeak ? "a peak time outside meals.peak_time" : null,
        ];

        // Small meals that are too close can still lie under the ceiling of one large meal, or of grazing.
        return $"{whose} go beyond the study's: {string.Join(", and ", faults.OfType<string>())}. A certificate for the study may not cover such meals.";
    }

    private bool IsTooLarge(in MealLoad load) => load.Largest > maxCarbs + Rounding;

    private bool IsTooClose(in MealLoad load) => load.LeastGap < spacing - Rounding;
}

using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>
/// What is known so far at each of a chart's <paramref name="rungs"/>. A narrower population lies inside a wider one and has the same
/// nominal patient, so a proof at one spread holds for the same gains and meal at all below it.
/// </summary>
internal sealed class ChartPoints(Ladder spreads, IReadOnlyList<int> rungs)
{
    private readonly SortedDictionary<int, MealChartPoint> points = [];

    /// <summary>Records what tuning found at the next rung.</summary>
    public void Add(int rung, Study? largest, double? impossible)
    {
        points[rung] = new(spreads.Value(rung), null, impossible);
        if (largest is not null)
        {
            Prove(rung, largest);
        }
    }

    /// <summary>Raises each point up to <paramref name="rung"/> to the meal of a study that is <paramref name="proved"/> there.</summary>
    public void Prove(int rung, Study proved)
    {
        foreach (var lower in rungs.Where(lower => lower <= rung && !Covers(lower, proved.Meals)))
        {
            var narrowed = spreads[lower].With(meals: proved.Meals, gains: proved.Gains);
            points[lower] = new(spreads.Value(lower), narrowed, points.GetValueOrDefault(lower)?.Impossible);
        }
    }

    public bool Covers(int rung, MealBound meals) => points.GetValueOrDefault(rung)?.LargestMeal is { } largest && largest.Meals.MaxRate >= meals.MaxRate;

    public List<MealChartPoint> ToList() => [.. points.Values];
}

using static System.FormattableString;

namespace Gstc.Model;

/// <summary>The extremes of one or more runs' meals.</summary>
/// <param name="PeakRate">The highest D, mg/dL/min.</param>
/// <param name="Largest">The most grams eaten at once.</param>
/// <param name="LeastGap">The fewest minutes between two meals.</param>
/// <param name="HasOddPeak">Whether a meal has a peak time outside the study's.</param>
internal readonly record struct MealLoad(double PeakRate, double Largest, double LeastGap, bool HasOddPeak)
{
    public static MealLoad None => new(0, 0, double.PositiveInfinity, false);

    public MealLoad Join(in MealLoad other) => new(
        Math.Max(PeakRate, other.PeakRate),
        Math.Max(Largest, other.Largest),
        Math.Min(LeastGap, other.LeastGap),
        HasOddPeak || other.HasOddPeak);
}

/// <summary>
/// Holds meals against a study's: by size, distance and peak time if it has a spacing, and otherwise by their summed
/// rate. Each limit is the double nearest to the study's exact one.
/// </summary>
internal sealed class MealRule(Study study)
{
    /// <summary>Two minutes of one year differ from their exact distance by less than this.</summary>
    private const double MinuteRounding = 1e-8;

    /// <summary>A sum of grams may pass the size that its terms were written to meet, by less than this share.</summary>
    private const double SumRounding = 1e-12;

    private readonly double maxRate = study.Meals.MaxRate.RoundUp();

    /// <summary>The largest meal, g.</summary>
    public double MaxCarbs { get; } = study.Meals.MaxCarbs?.ToDouble() ?? double.PositiveInfinity;

    /// <summary>The least minutes between the starts of two meals; 0 if they keep no distance.</summary>
    public double Spacing { get; } = study.Meals.Spacing?.ToDouble() ?? 0;

    public double ShortestPeak { get; } = study.Meals.PeakTime.Low.ToDouble();

    public double LongestPeak { get; } = study.Meals.PeakTime.High.ToDouble();

    /// <summary>The <paramref name="meals"/> are in order of time. Those of one instant count as one, and 0 g as none.</summary>
    public MealLoad Measure(IEnumerable<Meal> meals, double peakRate = 0)
    {
        var load = MealLoad.None with { PeakRate = peakRate };
        var previous = double.NegativeInfinity;
        var grams = 0.0;
        foreach (var meal in Spacing > 0 ? meals.Where(meal => meal.Carbs > 0) : [])
        {
            var isNew = meal.At > previous;
            var gap = isNew ? meal.At - previous : double.PositiveInfinity;
            grams = isNew ? meal.Carbs : (grams + meal.Carbs) * (1 - SumRounding);
            load = load.Join(new(0, grams, gap, meal.PeakTime < ShortestPeak || meal.PeakTime > LongestPeak));
            previous = meal.At;
        }

        return load;
    }

    public bool Allows(in MealLoad load) => Spacing > 0 ? BrokenKey(load) is null : !(load.PeakRate > maxRate);

    /// <summary>The first key of a study with a spacing that the <paramref name="load"/> does not keep to, or null.</summary>
    public string? BrokenKey(in MealLoad load) =>
        IsTooLarge(load) ? "meals.max_carbs"
        : IsTooClose(load) ? "meals.spacing"
        : load.HasOddPeak ? "meals.peak_time"
        : null;

    /// <summary>Says how the meals of a <paramref name="protocol"/> go beyond the study's; null if they do not.</summary>
    public string? Warning(Protocol protocol, Trajectory run) =>
        Warning(Measure(protocol.Meals, run.Rows.Max(row => row.Disturbance)), "The protocol's meals");

    /// <summary>The same for the meals that are <paramref name="whose"/>.</summary>
    public string? Warning(in MealLoad load, string whose)
    {
        if (Allows(load))
        {
            return null;
        }

        if (Spacing == 0)
        {
            var unit = study.GlucoseUnit;
            var (seen, most) = (unit.FromMgPerDl(load.PeakRate), unit.FromMgPerDl(maxRate));
            return Invariant($"{whose} exceed the study's meal bound: up to {seen:0.####} against {most:0.####} ")
                + $"{unit.Symbol()}/min. A certificate for the study would not cover those runs.";
        }

        string?[] faults =
        [
            IsTooLarge(load) ? Invariant($"up to {load.Largest:0.###} g against {MaxCarbs:0.###} g") : null,
            IsTooClose(load) ? Invariant($"as little as {load.LeastGap:0.###} min apart against {Spacing:0.###} min") : null,
            load.HasOddPeak ? "a peak time outside meals.peak_time" : null,
        ];

        // Small meals that are too close can still lie under the ceiling of one large meal, or of grazing.
        return $"{whose} go beyond the study's: {string.Join(", and ", faults.OfType<string>())}. "
            + "A certificate for the study may not cover such meals.";
    }

    /// <summary>Puts meals off by whole minutes to keep the spacing, and leaves out one that would miss its day.</summary>
    public List<Meal> PutOff(IEnumerable<Meal> timetable)
    {
        const double Day = 1440;
        var meals = new List<Meal>();
        foreach (var meal in timetable)
        {
            var at = meals is [.., var last] ? Math.Max(meal.At, last.At + Math.Ceiling(Spacing)) : meal.At;
            if (Math.Floor(at / Day) == Math.Floor(meal.At / Day))
            {
                meals.Add(meal with { At = at });
            }
        }

        return meals;
    }

    private bool IsTooLarge(in MealLoad load) => load.Largest > MaxCarbs;

    private bool IsTooClose(in MealLoad load) => load.LeastGap < Spacing - MinuteRounding;
}

using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// Meals that keep a study's spacing. One that comes as soon as it may starts at the exact distance, between two ticks
/// if need be. Each draws its own peak time: an end of the interval, or the one value inside it that its case has.
/// </summary>
internal sealed class SpacedDays(MealRule rule, Timetable clock, SeededRandom random)
{
    /// <summary>The most peak times in one case.</summary>
    public const int PeakTimes = 3;

    private readonly double[] peakTimes = rule.ShortestPeak < rule.LongestPeak
        ? [rule.ShortestPeak, rule.LongestPeak, new Extent(rule.ShortestPeak, rule.LongestPeak).At(random.NextDouble())]
        : [];

    /// <summary>Breakfast, lunch and dinner, each put off for as long as the spacing asks.</summary>
    public Meal[] AtMealtimes()
    {
        var meals = new List<Meal>();
        for (var (k, ready) = (0, 0.0); ; k += 2)
        {
            var at = Math.Max(ready, clock.MinuteOf(MealDays.TickOf(k, clock, random)));
            if (at >= clock.Duration)
            {
                return [.. meals];
            }

            meals.Add(new(at, Size(random.Uniform(0.4, 1.4))) { PeakTime = PeakTime() });
            ready = at + rule.Spacing;
        }
    }

    /// <summary>Mostly the largest meals, mostly as soon as they may come. If they may <paramref name="stop"/>, most do so near their peak.</summary>
    public Meal[] BackToBack(bool stop)
    {
        // What a scenario may hold and a file may be read with.
        const int MostMeals = 5_000;
        var meals = new List<Meal>();
        var at = clock.MinuteOf(Math.Min(Delay(), clock.Ticks / 2));
        while (at < clock.Duration && meals.Count < MostMeals)
        {
            var peakTime = PeakTime();
            var end = clock.FirstTickFrom(at) + clock.TicksIn((peakTime ?? rule.LongestPeak) * random.Uniform(0.5, 4));
            var stops = stop && (meals.Count == 0 || random.Next(4) > 0);
            meals.Add(new(at, Size(random.Uniform(0.3, 4))) { PeakTime = peakTime, StopsAt = stops ? clock.MinuteOf(end) : null });

            at += rule.Spacing;
            at = Delay() is > 0 and var ticks ? clock.MinuteOf(clock.FirstTickFrom(at) + ticks) : at;
        }

        return [.. meals];
    }

    /// <summary>Pauses, and stretches between them, that last from a tick to a few peak times.</summary>
    public Signal Pauses()
    {
        var knots = new List<Knot>();
        for (var tick = Math.Min(Stretch(), clock.Ticks - 1); tick < clock.Ticks; tick += Stretch())
        {
            knots.Add(new(clock.MinuteOf(tick), 1 - (knots.Count % 2)));
        }

        return Signal.Steps(knots);

        int Stretch() => clock.TicksIn(rule.LongestPeak * random.Uniform(0, 2.5));
    }

    private double? PeakTime() => peakTimes.Length > 0 ? peakTimes[random.Next(PeakTimes)] : null;

    private int Delay() => random.Next(2) == 0 ? 0 : clock.TickAt(random.Uniform(0, Math.Min(rule.Spacing, 360)));

    /// <summary>That <paramref name="share"/> of the largest meal in whole grams, and no more than all of it.</summary>
    private double Size(double share) => Math.Min(rule.MaxCarbs, Math.Ceiling(share * rule.MaxCarbs));
}

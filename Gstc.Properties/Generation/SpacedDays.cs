using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Meals that keep a study's spacing. Those of one case share a peak time, so that a lane of a batch needs one gut.</summary>
internal sealed class SpacedDays(MealRule rule, Timetable clock, SeededRandom random)
{
    private readonly int spacing = rule.SpacingIn(clock.Tick);

    /// <summary>Breakfast, lunch and dinner, each put off for as long as the spacing asks.</summary>
    public Meal[] AtMealtimes(double? peakTime)
    {
        var meals = new List<Meal>();
        for (var (k, ready) = (0, 0); ; k += 2)
        {
            var tick = Math.Max(ready, MealDays.TickOf(k, clock, random));
            if (tick >= clock.Ticks)
            {
                return [.. meals];
            }

            meals.Add(new(clock.MinuteOf(tick), Size(random.Uniform(0.4, 1.4))) { PeakTime = peakTime });
            ready = tick + spacing;
        }
    }

    /// <summary>Mostly the largest meals, mostly as soon as they may come. If they may <paramref name="stop"/>, most do so near their peak.</summary>
    public Meal[] BackToBack(double? peakTime, bool stop)
    {
        // What a scenario may hold and a file may be read with.
        const int MostMeals = 5_000;
        var meals = new List<Meal>();
        for (var tick = Math.Min(Delay(), clock.Ticks / 2); tick < clock.Ticks && meals.Count < MostMeals; tick += spacing + Delay())
        {
            var lasts = clock.TicksIn((peakTime ?? rule.PeakTime.Middle) * random.Uniform(0.5, 4));
            var stops = stop && (meals.Count == 0 || random.Next(4) > 0);
            meals.Add(new(clock.MinuteOf(tick), Size(random.Uniform(0.3, 4))) { PeakTime = peakTime, StopsAt = stops ? clock.MinuteOf(tick + lasts) : null });
        }

        return [.. meals];
    }

    private int Delay() => random.Next(2) == 0 ? 0 : clock.TickAt(random.Uniform(0, Math.Min(rule.Spacing, 360)));

    /// <summary>That <paramref name="share"/> of the largest meal in whole grams, and no more than all of it.</summary>
    private double Size(double share) => Math.Min(rule.MaxCarbs, Math.Ceiling(share * rule.MaxCarbs));
}

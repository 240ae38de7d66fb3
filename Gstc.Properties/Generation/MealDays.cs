using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Days of three meals and some snacks. Overlapping meals add, so each is cut to what still fits under D̄.</summary>
internal static class MealDays
{
    /// <summary>The earliest and latest minute of the day of breakfast, a snack, lunch, a snack, dinner and a snack.</summary>
    private static readonly (int From, int To)[] Windows = [(360, 540), (570, 660), (690, 840), (870, 1020), (1050, 1230), (1260, 1380)];

    public static Meal[] Draw(Timetable clock, double maxRate, Absorption absorption, SeededRandom random)
    {
        var meals = new List<Meal>(6);
        var (eaten, last, slopePerGram) = (default(MealTail<Real>), 0.0, absorption.SlopePerGram);

        for (var k = 0; ; k++)
        {
            var (tick, snack) = (TickOf(k, clock, random), k % 2 == 1);
            if (tick >= clock.Ticks)
            {
                return [.. meals];
            }

            var minute = clock.MinuteOf(tick);
            eaten = eaten.After(minute - last, absorption.Decay(minute - last));
            last = minute;
            var share = snack ? random.Uniform(-0.5, 0.5) : Math.Min(1, random.Uniform(0.5, 1.5));
            var room = (Room(eaten.Rate.Value, maxRate * (1 - 1e-5)) / absorption.PeakMinute) - eaten.Slope.Value;
            if (Rounded(share * room / slopePerGram) is > 0 and var grams && share > 0)
            {
                meals.Add(new(minute, grams));
                eaten = eaten with { Slope = eaten.Slope + (grams * slopePerGram) };
            }
        }
    }

    /// <summary>A time for a run's meal number <paramref name="meal"/>, where the odd ones are snacks.</summary>
    public static int TickOf(int meal, Timetable clock, SeededRandom random)
    {
        // A run shorter than a day starts at six in the morning, or it would see no meal.
        var midnight = clock.Duration < 1440 ? -360 : 0;
        var (from, to) = Windows[meal % Windows.Length];
        return clock.TickAt(midnight + (meal / Windows.Length * 1440) + random.Uniform(from, to));
    }

    /// <summary>
    /// A product a·τ that keeps the peak within <paramref name="bound"/>. The peak is a·τ·exp(b/(a·τ) − 1) for rate b and slope a, and
    /// it is convex in a, so Newton's method closes in from above; the last step is doubled to land below.
    /// </summary>
    private static double Room(double rate, double bound)
    {
        var size = bound * Math.E;
        for (var k = 0; k < 40 && rate < bound; k++)
        {
            var (ratio, factor) = (rate / size, Math.Exp((rate / size) - 1));
            var step = ((size * factor) - bound) / (factor * (1 - ratio));
            if (step < 1e-4 * size)
            {
                return size - (2 * step);
            }

            size -= step;
        }

        return 0;
    }

    private static double Rounded(double grams) => grams >= 10 ? Math.Floor(grams) : Math.Floor(grams * 10) / 10;
}

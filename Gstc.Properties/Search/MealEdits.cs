using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Changes to a list of spaced meals. Each keeps to the <paramref name="rule"/>.</summary>
internal sealed class MealEdits(MealRule rule)
{
    /// <summary>How many kinds of <see cref="Nudged"/> make a difference.</summary>
    public int Nudges => rule.ShortestPeak < rule.LongestPeak ? 5 : 3;

    /// <summary>
    /// Changes meal <paramref name="k"/> by some <paramref name="minutes"/>, which may be negative: its start, alone or with all
    /// before or after it, or its peak time, with the start as it is or moved so that the peak stays.
    /// </summary>
    public Meal[] Nudged(Meal[] meals, int k, int kind, double minutes) => kind switch
    {
        0 => Moved(meals, k, k, minutes),
        1 => Moved(meals, 0, k, minutes),
        2 => Moved(meals, k, meals.Length - 1, minutes),
        3 => Slowed(meals, k, minutes),
        _ => Moved(Slowed(meals, k, minutes), k, k, -minutes),
    };

    /// <summary>A random nudge to the last meal up to a <paramref name="minute"/>. Now and then it is dropped or doubled instead.</summary>
    public Meal[] Near(Meal[] meals, double minute, SeededRandom random)
    {
        var k = Math.Max(0, Array.FindLastIndex(meals, meal => meal.At <= minute));
        var by = ((2 * random.Next(2)) - 1) * Math.Exp(random.Uniform(-1.5, Math.Log(Math.Max(30, rule.LongestPeak))));
        var twin = by > 0 ? k + 1 : k;
        return random.Next(30) switch
        {
            _ when meals.Length == 0 => meals,
            0 => [.. meals[..k], .. meals[(k + 1)..]],
            1 or 2 => Moved([.. meals[..(k + 1)], .. meals[k..]], twin, twin, Math.Sign(by) * rule.Spacing),
            _ => Nudged(meals, k, random.Next(Nudges), by),
        };
    }

    /// <summary>
    /// The last few meals, after as many of the slowest as fit before them. Those leave most for later.
    /// </summary>
    public Meal[] Packed(Meal[] meals, double minute)
    {
        Meal[] last = [.. meals.Where(meal => meal.At > minute - (3 * rule.LongestPeak) - rule.Spacing)];
        var fit = last.Length > 0 ? (int)Math.Min(last[0].At / rule.Spacing, 1000) : 0;
        var earlier = Enumerable.Range(1, fit).Reverse().Select(k => last[0] with { At = Math.Max(0, last[0].At - (k * rule.Spacing)) });
        return [.. earlier.Select(meal => meal.PeakTime is null ? meal : meal with { PeakTime = rule.LongestPeak }), .. last];
    }

    /// <summary>Meals that are in the way are pushed along, as far as the start of the run.</summary>
    private Meal[] Moved(Meal[] meals, int first, int last, double minutes)
    {
        Meal[] moved = [.. meals];
        for (var k = first; k <= last; k++)
        {
            moved[k] = moved[k] with { At = moved[k].At + minutes };
        }

        for (var k = first - 1; k >= 0 && moved[k].At > moved[k + 1].At - rule.Spacing; k--)
        {
            moved[k] = moved[k] with { At = moved[k + 1].At - rule.Spacing };
        }

        for (var k = 0; k < moved.Length; k++)
        {
            var earliest = k > 0 ? moved[k - 1].At + rule.Spacing : 0;
            moved[k] = moved[k] with { At = Math.Max(moved[k].At, earliest) };
        }

        return moved;
    }

    private Meal[] Slowed(Meal[] meals, int k, double minutes)
    {
        Meal[] slowed = [.. meals];
        slowed[k] = meals[k] with { PeakTime = Math.Clamp(meals[k].PeakTime!.Value + minutes, rule.ShortestPeak, rule.LongestPeak) };
        return slowed;
    }
}

using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// The meals of a search, where they keep a spacing. Each is the largest, and has any start and peak time that the study
/// allows. A list of them is in order of time and is never changed, so runs can share it.
/// </summary>
internal sealed class SlotMeals(MealRule rule, Absorption absorption, double slotMinutes, long stepsPerSlot)
{
    /// <summary>Food that adds less than this to glucose, in mg/dL, is not worth holding back.</summary>
    public const double Crumbs = 0.02;

    /// <summary>A meal that is so many of the longest peak time old has a ten-thousandth of itself left.</summary>
    private const double Memory = 12;

    public MealRule Rule => rule;

    public double SlotMinutes => slotMinutes;

    /// <summary>The meals' rate is held at its mean over each of so many parts of a slot, which is near enough to guide a search.</summary>
    public int Parts { get; } = (int)Math.Clamp(slotMinutes / 2, 1, stepsPerSlot);

    /// <summary>The slots in a spacing, rounded up.</summary>
    public int Spacing { get; } = (int)Math.Ceiling((rule.Spacing / slotMinutes) - 1e-9);

    /// <summary>The ends of the peak time, or only null if it has no width.</summary>
    public double?[] PeakTimes { get; } = rule.ShortestPeak < rule.LongestPeak ? [rule.ShortestPeak, rule.LongestPeak] : [null];

    /// <summary>Whether another meal may start before this <paramref name="slot"/> ends.</summary>
    public bool IsReady(Meal[] meals, int slot) => ReadyAt(meals) < ((slot + 1) * slotMinutes) - 1e-9;

    /// <summary>The <paramref name="meals"/> and all further ones that can start in these slots, each as soon as it may.</summary>
    public Meal[] Eat(Meal[] meals, double fromSlot, int toSlot, double? peakTime)
    {
        // What a counterexample file may hold.
        const int MostMeals = 5_000;
        List<Meal> longer = [.. meals];
        var end = (toSlot * slotMinutes) - 1e-9;
        for (var at = Math.Max(ReadyAt(meals), fromSlot * slotMinutes); at < end && longer.Count < MostMeals; at += rule.Spacing)
        {
            longer.Add(new(at, rule.MaxCarbs) { PeakTime = peakTime });
        }

        return [.. longer];
    }

    /// <summary>Writes the rate in each part of a <paramref name="slot"/>, and returns what is left after it, mg/dL.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Serve(Meal[] meals, int slot, Span<double> rates)
    {
        var (start, part) = (slot * slotMinutes, slotMinutes / Parts);
        var total = 0.0;
        rates[..Parts].Clear();
        for (var k = meals.Length - 1; k >= 0 && start - meals[k].At < Memory * rule.LongestPeak; k--)
        {
            var (own, age) = (absorption.For(meals[k]), start - meals[k].At);
            if (age + slotMinutes > 0)
            {
                var left = own.Left(rule.MaxCarbs, age);
                for (var j = 0; j < Parts; j++)
                {
                    var after = own.Left(rule.MaxCarbs, age + ((j + 1) * part));
                    rates[j] += (left - after) / part;
                    left = after;
                }

                total += left;
            }
        }

        return total;
    }

    private double ReadyAt(Meal[] meals) => meals.Length > 0 ? meals[^1].At + rule.Spacing : 0;
}

using Gstc.Model;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>
/// Finds where a study may allow less food than an earlier one. What meals allow grows with each key on its own, so if no key is weaker
/// they allow no less. The glucose volume is the patients', and is compared with them.
/// </summary>
internal static class WeakenedMeals
{
    public static IEnumerable<Regression> Between(MealBound before, MealBound now, GlucoseUnit unit)
    {
        if (before.MaxCarbs is { } carbsBefore && now.MaxCarbs is { } carbsNow && carbsNow < carbsBefore)
        {
            yield return Regression.OfChange("meals.max_carbs", carbsBefore, carbsNow, grams => $"{Number(grams)} g");
        }

        if (before.GivenRate is { } rateBefore && now.GivenRate is { } rateNow && rateNow < rateBefore)
        {
            yield return Regression.OfChange("meals.max_rate", rateBefore, rateNow, rate => GlucoseRate(rate, unit));
        }

        if (now.Spacing is { } spacing && !(spacing <= before.Spacing))
        {
            yield return before.Spacing is { } earlier
                ? Regression.OfChange("meals.spacing", earlier, spacing, minutes => $"{Number(minutes)} min")
                : new("meals.spacing", $"the peak rate could last for ever, and meals must now start {Number(spacing)} min apart");
        }

        if (!WeakenedAssumptions.Covers(now.PeakTime, before.PeakTime))
        {
            yield return new("meals.peak_time", $"it was {Span(before.PeakTime)} min and is now {Span(now.PeakTime)} min, which leaves values out");
        }

        if (now.Bioavailability < before.Bioavailability && LessReachesTheBlood(before, now))
        {
            yield return Regression.OfChange("meals.bioavailability", before.Bioavailability, now.Bioavailability, Percentage);
        }

        if (now.Grazing < before.Grazing)
        {
            yield return Regression.OfChange("meals.grazing", before.Grazing, now.Grazing, grams => $"{Number(grams)} g an hour");
        }

        if (AcrossKinds(before, now, unit) is { } lower)
        {
            yield return lower;
        }
    }

    /// <summary>
    /// Bounds of different kinds have only their highest rates in common. To drop a spacing can lower that rate, since spaced meals
    /// ride on what is left of earlier ones.
    /// </summary>
    public static Regression? AcrossKinds(MealBound before, MealBound now, GlucoseUnit unit)
    {
        var changedUnit = before.MaxCarbs.HasValue != now.MaxCarbs.HasValue;
        var droppedSpacing = before.Spacing is not null && now.Spacing is null;
        if (now.MaxRate >= before.MaxRate || !(changedUnit || droppedSpacing))
        {
            return null;
        }

        var fall = $"fell from {GlucoseRate(before.MaxRate, unit)} to {GlucoseRate(now.MaxRate, unit)}";
        return changedUnit ? new("meals.max_rate", $"it {fall}") : new("meals.spacing", $"without it meals do not add up, and their highest rate {fall}");
    }

    private static bool LessReachesTheBlood(MealBound before, MealBound now) =>
        now.MaxCarbs * now.Bioavailability < before.MaxCarbs * before.Bioavailability || now.Grazing * now.Bioavailability < before.Grazing * before.Bioavailability;
}

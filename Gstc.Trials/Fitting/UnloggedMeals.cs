using Gstc.Model;

namespace Gstc.Trials;

/// <summary>
/// People often take a bolus for a meal and do not log the meal. Glucose then seems not to answer, and a fit understates insulin several times over.
/// A bolus with no carbohydrate near it may be that or a correction, so the fit tries both.
/// </summary>
internal static class UnloggedMeals
{
    /// <summary>A bolus belongs to a meal that is logged up to so many minutes before it, or after it.</summary>
    private const double Late = 75, Early = 60;

    /// <summary>A bolus that would cover fewer grams is no meal's.</summary>
    private const double SmallestMeal = 10;

    /// <summary>Few people correct a reading below this, mg/dL.</summary>
    private const double High = 180;

    /// <summary>
    /// The sets of meals that may be missing, each meal at its bolus and of the size that the log's own ratio gives: none, those
    /// for the lone boluses that follow no high reading, and those for all. No set comes twice.
    /// </summary>
    public static IEnumerable<IReadOnlyList<Meal>> Guesses(IReadOnlyList<LogRow> rows)
    {
        double[] mealTimes = [.. rows.Where(row => row.Carbs > 0).Select(row => row.Minute)];
        var boluses = rows.Where(row => row.Bolus > 0).ToLookup(row => Any(mealTimes, row.Minute - Late, row.Minute + Early));
        double[] bolusTimes = [.. boluses[true].Select(row => row.Minute)];
        var covered = rows.Where(row => row.Carbs > 0 && Any(bolusTimes, row.Minute - Early, row.Minute + Late)).Sum(row => row.Carbs);
        var gramsPerDose = bolusTimes.Length > 0 ? covered / boluses[true].Sum(row => row.Bolus) : 0;
        Meal[] all = [.. boluses[false].Select(row => new Meal(row.Minute, gramsPerDose * row.Bolus)).Where(meal => meal.Carbs >= SmallestMeal)];

        double[] highTimes = [.. rows.Where(row => row.Glucose >= High).Select(row => row.Minute)];
        Meal[] unprovoked = [.. all.Where(meal => !Any(highTimes, meal.At - 15, meal.At))];
        return new[] { [], unprovoked, all }.DistinctBy(meals => meals.Length);
    }

    /// <summary>Whether one of some increasing <paramref name="times"/> lies in a range.</summary>
    private static bool Any(double[] times, double from, double to)
    {
        var index = Array.BinarySearch(times, from);
        return index >= 0 || (~index < times.Length && times[~index] <= to);
    }
}

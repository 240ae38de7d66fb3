using Gstc.Model;

namespace Gstc.Properties;

/// <summary>The meals of a study that gives them by size and spacing.</summary>
/// <param name="MaxCarbs">The largest meal, g.</param>
/// <param name="Spacing">The least minutes between the starts of two meals.</param>
/// <param name="PeakTime">The minutes after which a meal may peak.</param>
internal sealed record MealRule(double MaxCarbs, double Spacing, Extent PeakTime)
{
    /// <summary>The minutes of two samples differ by rounding from their exact distance, by less than this in a year.</summary>
    private const double Rounding = 1e-8;

    /// <summary>Null for a study that bounds only the rate.</summary>
    public static MealRule? Of(MealBound meals) =>
        meals is { MaxCarbs: { } grams, Spacing: { } minutes } ? new(grams.ToDouble(), minutes.ToDouble(), Extent.Of(meals.PeakTime)) : null;

    /// <summary>The fewest <paramref name="periods"/>, given in minutes, that keep two meals apart.</summary>
    public int SpacingIn(double periods) => (int)Math.Ceiling((Spacing - (Rounding / 10)) / periods);

    /// <summary>The first way in which the <paramref name="meals"/> break the rule, or null. One of 0 g is no meal.</summary>
    public string? Breach(IEnumerable<Meal> meals)
    {
        var last = double.NegativeInfinity;
        foreach (var meal in meals.Where(meal => meal.Carbs > 0).OrderBy(meal => meal.At))
        {
            var problem = meal.At < 0 ? "a meal starts before the run"
                : meal.Carbs > MaxCarbs ? "a meal is larger than meals.max_carbs"
                : meal.At - last < Spacing - Rounding ? "two meals are closer than meals.spacing"
                : meal.PeakTime is { } peak && !PeakTime.Contains(peak) ? "a meal's peak time lies outside meals.peak_time"
                : null;
            if (problem is not null)
            {
                return problem;
            }

            last = meal.At;
        }

        return null;
    }
}

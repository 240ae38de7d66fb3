namespace Gstc.Model;

/// <summary>A timetable of meals.</summary>
public sealed partial class Protocol
{
    /// <summary>A run of <paramref name="duration"/> minutes with these meals.</summary>
    /// <exception cref="InputException">The duration is not between 0 and a year, or a meal lies outside the run.</exception>
    public Protocol(double duration, IEnumerable<Meal> meals)
    {
        ArgumentNullException.ThrowIfNull(meals);
        InputException.Unless(duration is > 0 and <= Magnitude.LongestRun, "duration", "it is not above 0 and at most a year", "Give the length in minutes.");
        (Duration, Meals) = (duration, [.. meals.Select(meal => Checked(meal, duration)).OrderBy(meal => meal.At)]);
        Scenario.CheckMealCount(Meals.Count);
    }

    /// <summary>Free text, if the protocol has a name.</summary>
    public string? Name { get; init; }

    /// <summary>The length of the run, minutes.</summary>
    public double Duration { get; }

    /// <summary>The meals, in order of time.</summary>
    public IReadOnlyList<Meal> Meals { get; }

    /// <summary>This timetable for one patient who starts at rest, with a perfect sensor and pump.</summary>
    public Scenario For(Patient patient) => new(patient, Duration) { Meals = Meals };

    private static Meal Checked(Meal meal, double duration)
    {
        InputException.Unless(meal.At >= 0 && meal.At <= duration, "meals.at", "the meal lies outside the run", "Give a minute from 0 to the duration.");
        InputException.Unless(meal.Carbs is >= 0 and <= 1000, "meals.carbs", "the meal is not between 0 and 1000 g", "Give its carbohydrate in grams.");
        return meal;
    }
}

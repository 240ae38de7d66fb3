namespace Gstc.Model;

/// <summary>A timetable of meals.</summary>
public sealed partial class Protocol
{
    /// <summary>A run of <paramref name="duration"/> minutes with these meals.</summary>
    public Protocol(double duration, IEnumerable<Meal> meals)
    {
        InputException.Unless(duration is > 0 and <= Simulator.MaxDuration, "duration", "it is not between 0 and a year", "Give the length in minutes.");
        (Duration, Meals) = (duration, [.. meals.OrderBy(meal => meal.At)]);
        InputException.Unless(Meals.All(meal => meal.At >= 0 && meal.At <= duration), "meals", "a meal lies outside the run", "Give minutes from 0 to the duration.");
        InputException.Unless(Meals.All(meal => meal.Carbs is >= 0 and <= 1000), "meals", "a meal is not between 0 and 1000 g", "Give carbs in grams.");
    }

    /// <summary>The length of the run, minutes.</summary>
    public double Duration { get; }

    /// <summary>The meals, in order of time.</summary>
    public IReadOnlyList<Meal> Meals { get; }

    /// <summary>This timetable for one patient who starts at rest, with a perfect sensor and pump.</summary>
    public Scenario For(Patient patient) => new(patient, Duration) { Meals = Meals };
}

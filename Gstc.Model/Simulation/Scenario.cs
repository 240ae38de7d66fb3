namespace Gstc.Model;

/// <summary>A patient's parameters from one minute on.</summary>
/// <param name="Minute">When they change.</param>
/// <param name="Patient">What they change to.</param>
public readonly record struct PatientChange(double Minute, Patient Patient);

/// <summary>Everything outside the controller that decides one run. It need not lie inside a study's assumptions.</summary>
/// <param name="Patient">The patient at minute 0.</param>
/// <param name="Duration">The length of the run, minutes.</param>
public sealed record Scenario(Patient Patient, double Duration)
{
    /// <summary>Every meal in the last day adds to the cost of each step.</summary>
    private const int MaxMeals = 10_000;

    /// <summary>The state at minute 0; null is rest, with g = G_b and X = I = 0.</summary>
    public PatientState? Start { get; init; }

    /// <summary>Later values of the patient's parameters, in order of time.</summary>
    public IReadOnlyList<PatientChange> Changes { get; init; } = [];

    /// <summary>Meals. Their rates add to <see cref="Disturbance"/>.</summary>
    public IReadOnlyList<Meal> Meals { get; init; } = [];

    /// <summary>The share of the meals' rate that never reaches the blood, from 0 to 1. While it is 1 they pause.</summary>
    public Signal MealsHeldBack { get; init; } = Signal.Zero;

    /// <summary>The part of D that is not from <see cref="Meals"/>, mg/dL/min.</summary>
    public Signal Disturbance { get; init; } = Signal.Zero;

    /// <summary>Reading minus glucose in a sampled loop, mg/dL.</summary>
    public Signal SensorError { get; init; } = Signal.Zero;

    /// <summary>A reading's error as a share of what the sensor sees. At each reading, the larger of this error and <see cref="SensorError"/> counts.</summary>
    public Signal RelativeSensorError { get; init; } = Signal.Zero;

    /// <summary>Delivered minus commanded insulin in a sampled loop, mU/min. A pump never delivers less than 0.</summary>
    public Signal PumpError { get; init; } = Signal.Zero;

    /// <summary>A reading is missing wherever this is above 0.</summary>
    public Signal Outages { get; init; } = Signal.Zero;

    /// <summary>What is asked of a guard, mU/min. If it has any knot, it takes the controller's place.</summary>
    public Signal Requests { get; init; } = Signal.Zero;

    /// <summary>X − X̂ in a continuous loop, 1/min.</summary>
    public Signal ActionEstimateError { get; init; } = Signal.Zero;

    /// <summary>I − Î in a continuous loop, mU/L.</summary>
    public Signal InsulinEstimateError { get; init; } = Signal.Zero;

    internal PatientState StartOrRest => Start ?? Patient.Rest;

    /// <summary>Whether no meal has a peak time, a stop or a pause, which a patient's own gut would decide.</summary>
    internal bool LeavesMealsToTheGut => MealsHeldBack.Knots.Count == 0 && !Meals.Any(meal => meal.HasOwnCourse);

    internal Signal[] Signals =>
    [
        MealsHeldBack, Disturbance, SensorError, RelativeSensorError, PumpError, Outages, Requests,
        ActionEstimateError, InsulinEstimateError,
    ];

    /// <summary>The patient and each input that it has, a line each, as a failing property shows it.</summary>
    public override string ToString() => ScenarioText.Of(this);

    internal static void CheckMealCount(int count) =>
        InputException.Unless(count <= MaxMeals, "meals", $"there are more than the limit of {MaxMeals}", "Split the run.");

    /// <summary>Refuses what no run can be made of. Records are built by <c>with</c> too, so this is for whatever runs one to call.</summary>
    internal void Check()
    {
        InputException.Unless(
            Changes is not null && Meals is not null && Signals.All(signal => signal is not null),
            "scenario",
            "a list or a signal is null",
            "Give an empty list or Signal.Zero.");
        InputException.Unless(Duration is >= 0 and <= Magnitude.LongestRun, "duration", "it is not between 0 and a year", "Give the length in minutes.");
        InputException.Unless(
            Start is not { } start || (start.Glucose >= 0 && Magnitude.IsOrdinary(start.Glucose) && Magnitude.IsOrdinary(start.Action) && Magnitude.IsOrdinary(start.Insulin)),
            "start",
            "the state is not finite, is huge or has negative glucose",
            "Give g in mg/dL, X in 1/min and I in mU/L.");
        Patient.Check();
        var previous = double.NegativeInfinity;
        foreach (var (minute, patient) in Changes!)
        {
            InputException.Unless(double.IsFinite(minute) && minute >= previous, "changes", "the patient's changes are not in order", "Give them at finite, increasing minutes.");
            patient.Check();
            InputException.Unless(patient.InsulinLag == Patient.InsulinLag, "changes", "the patient's insulin lag changes", "Keep one lag throughout a run.");
            previous = minute;
        }

        CheckMealCount(Meals!.Count);
        InputException.Unless(
            MealsHeldBack.Knots.All(knot => knot.Value is >= 0 and <= 1),
            "meals_held_back",
            "a share is not between 0 and 1",
            "Give 1 while the meals pause, and 0 while they go on.");
        InputException.Unless(
            Meals.All(meal => Magnitude.IsOrdinary(meal.At) && meal.Carbs >= 0 && Magnitude.IsOrdinary(meal.Carbs)),
            "meals",
            "a meal is negative, huge or not finite",
            "Give its time in minutes and its carbohydrate in grams.");
        InputException.Unless(
            Meals.All(meal => meal.HasOrdinaryCourse),
            "meals",
            "a meal's peak time is under a minute or huge, or the minute at which it stops is not finite",
            "Give both in minutes, or leave them out.");
    }
}

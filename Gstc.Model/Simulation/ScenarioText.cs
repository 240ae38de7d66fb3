using System.Globalization;
using static System.FormattableString;

namespace Gstc.Model;

/// <summary>Scenarios and signals as a test's failure shows them. There is no study to go by, so glucose is in mg/dL.</summary>
internal static class ScenarioText
{
    /// <summary>A shrunk list is seldom longer, and a day of sensor noise would bury the rest.</summary>
    private const int MostItems = 24;

    /// <summary>A line for each part that the scenario has. One that cannot be run, with a null in it, is shown too.</summary>
    public static string Of(Scenario scenario)
    {
        List<string> lines = [$"A scenario of {Number(scenario.Duration)} min", $"Patient: {Of(scenario.Patient)}"];
        if (scenario.Start is { } start)
        {
            lines.Add($"Start: g = {Number(start.Glucose)} mg/dL, X = {Number(start.Action)} /min, I = {Number(start.Insulin)} mU/L");
        }

        lines.AddRange(Limited(scenario.Changes ?? [], change => $"Patient from minute {Number(change.Minute)}: {Of(change.Patient)}"));
        if (scenario.Meals is [_, ..] meals)
        {
            lines.Add($"Meals: {string.Join(", ", Limited(meals, Of))}");
        }

        (string Name, Signal Signal)[] signals =
        [
            ("MealsHeldBack", scenario.MealsHeldBack),
            ("Disturbance, mg/dL/min", scenario.Disturbance),
            ("SensorError, mg/dL", scenario.SensorError),
            ("RelativeSensorError", scenario.RelativeSensorError),
            ("PumpError, mU/min", scenario.PumpError),
            ("Outages", scenario.Outages),
            ("Requests, mU/min", scenario.Requests),
            ("ActionEstimateError, /min", scenario.ActionEstimateError),
            ("InsulinEstimateError, mU/L", scenario.InsulinEstimateError),
        ];
        lines.AddRange(signals.Where(part => part.Signal is { Knots.Count: > 0 }).Select(part => $"{part.Name}: {Of(part.Signal)}"));
        return string.Join("\n  ", lines);
    }

    public static string Of(Signal signal) => signal.Knots switch
    {
        [] => "0 throughout",
        [var only] when signal.IsLinear || only.Minute == 0 => $"{Number(only.Value)} throughout",
        var knots when signal.IsLinear => "lines through " + string.Join(", ", Limited(knots, knot => $"{Number(knot.Value)} at minute {Number(knot.Minute)}")),
        var knots => string.Join(", ", Limited(knots, knot => $"{Number(knot.Value)} from minute {Number(knot.Minute)}")),
    };

    private static string Of(Patient patient) =>
        $"S_G = {Number(patient.SG)}, P2 = {Number(patient.P2)}, P3 = {Number(patient.P3)}, n = {Number(patient.N)}, "
        + $"G_b = {Number(patient.GB)}, I_b = {Number(patient.IB)}, V = {Number(patient.V)}"
        + (patient.InsulinLag > 0 ? $", insulin lag = {Number(patient.InsulinLag)}" : "")
        + (patient is { UptakeShift: 0, LiverShift: 0 }
            ? ""
            : $", shifts = {Number(patient.UptakeShift)} and {Number(patient.LiverShift)}");

    private static string Of(Meal meal) =>
        $"{Number(meal.Carbs)} g at minute {Number(meal.At)}"
        + (meal.PeakTime is { } peak ? $" that peak after {Number(peak)} min" : "")
        + (meal.StopsAt is { } end ? $" until minute {Number(end)}" : "");

    private static IEnumerable<string> Limited<T>(IReadOnlyList<T> items, Func<T, string> text)
    {
        var shown = items.Take(MostItems).Select(text);
        return items.Count > MostItems ? shown.Append(Invariant($"and {items.Count - MostItems} more")) : shown;
    }

    private static string Number(double value) => value.ToString("g6", CultureInfo.InvariantCulture);
}

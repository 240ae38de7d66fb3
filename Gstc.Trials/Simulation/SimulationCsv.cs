using Gstc.Model;

namespace Gstc.Trials;

/// <summary>A simulation's minutes as CSV. Both plants have the same columns, and one that does not apply is empty.</summary>
internal static class SimulationCsv
{
    public static void Write(SimulationResult result, CsvWriter csv, CancellationToken cancellation)
    {
        csv.Row("patient", "minute", "glucose", "insulin", "reading", "carbs", "subcutaneous_glucose", "e_x", "e_i");
        var served = result.Protocol.Meals.AggregateBy(meal => (int)meal.At, 0.0, (grams, meal) => grams + meal.Carbs).ToDictionary();
        foreach (var run in result.Runs)
        {
            CsvCell name = run.Name;
            for (var minute = 0; minute < run.Glucose.Count; minute++)
            {
                cancellation.ThrowIfCancellationRequested();
                var stages = run.Trajectory?.Rows[minute].Stages;
                csv.Row(
                    name,
                    minute,
                    Rounded(run.Glucose[minute]),
                    Rounded(run.Rate[minute]),
                    Rounded(run.ReadingAt(minute)),
                    Rounded(served.GetValueOrDefault(minute)),
                    Rounded(run.SubcutaneousGlucose?[minute]),
                    Rounded(stages?.ActionError),
                    Rounded(stages?.InsulinError));
            }
        }
    }

    private static CsvCell Rounded(double? value) => value is { } known ? Math.Round(known, 6) : default(CsvCell);
}

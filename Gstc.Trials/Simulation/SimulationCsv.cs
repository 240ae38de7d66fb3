using Gstc.Model;

namespace Gstc.Trials;

/// <summary>A simulation's minutes as CSV. Both plants have the same columns, and one that does not apply is empty.</summary>
/// <remarks>A guarded run has three more at the end.</remarks>
internal static class SimulationCsv
{
    public static void Write(SimulationResult result, CsvWriter csv, CancellationToken cancellation)
    {
        CsvCell[] titles =
        [
            "patient", "minute", "glucose", "insulin", "reading", "carbs", "subcutaneous_glucose", "e_x", "e_i",
            "request", "shadow", "cut",
        ];
        var columns = result.Runs.Any(run => run.Guard is not null) ? titles.Length : titles.Length - 3;
        csv.Row(titles.AsSpan(..columns));
        var served = result.Protocol.Meals.AggregateBy(meal => (int)meal.At, 0.0, (grams, meal) => grams + meal.Carbs).ToDictionary();
        foreach (var run in result.Runs)
        {
            CsvCell name = run.Name;
            for (var minute = 0; minute < run.Glucose.Count; minute++)
            {
                cancellation.ThrowIfCancellationRequested();
                var stages = run.Trajectory?.Rows[minute].Stages;
                var guard = run.Guard?[minute];
                ReadOnlySpan<CsvCell> cells =
                [
                    name,
                    minute,
                    Rounded(run.Glucose[minute]),
                    Rounded(run.Rate[minute]),
                    Rounded(run.ReadingAt(minute)),
                    Rounded(served.GetValueOrDefault(minute)),
                    Rounded(run.SubcutaneousGlucose?[minute]),
                    Rounded(stages?.ActionError),
                    Rounded(stages?.InsulinError),
                    Rounded(guard?.Request),
                    Rounded(guard?.Shadow),
                    Rounded(guard is { WasCut: var wasCut } ? wasCut ? 1 : 0 : null),
                ];
                csv.Row(cells[..columns]);
            }
        }
    }

    private static CsvCell Rounded(double? value) => value is { } known ? Math.Round(known, 6) : default(CsvCell);
}

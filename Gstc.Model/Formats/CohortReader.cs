namespace Gstc.Model;

/// <summary>The patients of a table, and what was passed over in it. No warning names the file.</summary>
internal sealed record CohortTable(IReadOnlyList<(string Id, Population Population)> Patients, IReadOnlyList<string> Warnings);

/// <summary>Reads a table of patients: an id and any of the population's parameters a row, the rest from the study.</summary>
internal static class CohortReader
{
    /// <summary>See <see cref="PatientRows.Read"/> for <paramref name="storedIds"/>.</summary>
    public static CohortTable Parse(string text, Study study, string? fileName = null, IReadOnlySet<string>? storedIds = null)
    {
        var table = CsvTable.Parse(text, fileName, CohortColumns.Layout);
        var (columns, ignored) = CohortColumns.Of(table);
        var (rows, passedOver) = PatientRows.Read(table, [.. columns.OfType<CsvColumn>()], IsValid, storedIds);
        Bounds[] defaults = [.. study.Population.Intervals, study.Population.V];
        var patients = new List<(string, Population)>();
        foreach (var row in rows)
        {
            var p = columns
                .Select((column, k) => column is null || CsvContent.IsMissing(row[column])
                    ? defaults[k]
                    : table.Number(row, column, CohortColumns.Parameters[k].Quantity, study.GlucoseUnit))
                .ToArray();
            patients.Add((row[table.Key!], study.Population.WithIntervals(p).With(v: p[^1].Low)));
        }

        return new(patients, [.. table.Ignoring(ignored), .. passedOver]);

        bool IsValid(CsvColumn column, string cell) => table.IsValid(cell, column, CohortColumns.Parameters[Array.IndexOf(columns, column)].Quantity, study.GlucoseUnit);
    }
}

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
        var (columns, ignored) = CohortColumns.Of(table, isStored: storedIds is not null);
        var (rows, passedOver) = PatientRows.Read(table, [.. columns.OfType<CsvColumn>()], IsValid, storedIds);
        Bounds[] defaults = [.. study.Population.Intervals, study.Population.V, study.Population.GlucoseVolume, study.Population.Uptake];
        var patients = new List<(string, Population)>();
        foreach (var row in rows)
        {
            var p = columns
                .Select((column, k) => column is null || CsvContent.IsMissing(row[column]) ? defaults[k] : Read(table, row, column, CohortColumns.Parameters[k], study))
                .ToArray();
            var patient = study.Population.WithIntervals(p).With(v: p[^3].Low) with { GlucoseVolume = p[^2].Low, Uptake = p[^1].Low };
            patients.Add((row[table.Key!], patient));
        }

        return new(patients, [.. table.Ignoring(ignored), .. passedOver]);

        bool IsValid(CsvColumn column, string cell) => table.IsValid(cell, column, CohortColumns.Parameters[Array.IndexOf(columns, column)].Quantity, study.GlucoseUnit);
    }

    private static Exact Read(CsvTable table, CsvRow row, CsvColumn column, (string Key, Quantity Quantity) parameter, Study study)
    {
        const string NameTheUnit = "Give the whole body's volume with its unit, as in v_g (dL) or v_g (L). Multiply a volume per kg by the weight first.";
        var isBareVolume = parameter.Key == "v_g" && column.Unit.Length == 0 && !row[column].Contains('L', StringComparison.OrdinalIgnoreCase);
        if (isBareVolume && column.Name != parameter.Key)
        {
            throw table.Error(null, column, "it has no unit, and other models give this volume in litres or per kg", NameTheUnit);
        }

        var value = table.Number(row, column, parameter.Quantity, study.GlucoseUnit);
        if (isBareVolume && value < StudyWords.MostLitres)
        {
            throw table.Error(row, column, $"{InputException.Quote(row[column])} looks like litres, but a bare number is in dL", NameTheUnit);
        }

        return parameter.Key is "insulin_lag" or "uptake" && study.IsContinuous && value != 0
            ? throw table.Error(row, column, "the theorem for a continuous loop has no lag and no uptake", "Remove the column, or give the study a sample time.")
            : value;
    }
}

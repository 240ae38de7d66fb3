namespace Gstc.Model;

/// <summary>A row that was read, and either its patient or the reason why the study can have no such patient.</summary>
internal sealed record CohortRow(string Id, int Line, Population? Population, InputException? Fault = null)
{
    /// <summary>This row of <paramref name="file"/>, with the <paramref name="error"/> that its patient met as its fault.</summary>
    public CohortRow Failed(InputException error, string? file) =>
        new(Id, Line, null, new(error.Key, $"for patient {InputException.Quote(Id)}, {error.Problem}", error.Remedy, file, Line));
}

/// <summary>The rows of a table, and what was passed over or changed in it. No warning names the file.</summary>
internal sealed record CohortTable(IReadOnlyList<CohortRow> Rows, IReadOnlyList<string> Warnings, bool IsMedtronic)
{
    /// <summary>Those of the rows that have no fault.</summary>
    public IReadOnlyList<(string Id, Population Population)> Patients => [.. Rows.Where(row => row.Fault is null).Select(row => (row.Id, row.Population!))];
}

/// <summary>
/// Reads a table of patients: an id and any of the population's parameters a row, the rest from the study; or an id and all
/// of the Medtronic model's.
/// </summary>
internal static class CohortReader
{
    /// <summary>A table in which every row is a patient. See <see cref="PatientRows.Read"/> for <paramref name="storedIds"/>.</summary>
    public static CohortTable Parse(string text, Study study, string? fileName = null, IReadOnlySet<string>? storedIds = null)
    {
        var table = ParseWithFaults(text, study, fileName, storedIds);
        return table.Rows.FirstOrDefault(row => row.Fault is not null) is { Fault: { } fault } ? throw fault : table;
    }

    /// <summary>A cell that cannot be read still refuses the whole table, as its column may be wrong in the other rows too.</summary>
    public static CohortTable ParseWithFaults(string text, Study study, string? fileName = null, IReadOnlySet<string>? storedIds = null)
    {
        var table = CsvTable.Parse(text, fileName, CohortColumns.Layout);
        var medtronic = MedtronicColumns.Of(table);
        var (columns, ignored) = CohortColumns.Of(table, medtronic);
        var quantities = medtronic?.All.ToDictionary() ?? [];
        foreach (var (column, parameter) in columns.Zip(CohortColumns.Parameters).Where(pair => pair.First is not null))
        {
            quantities.Add(column!, parameter.Quantity);
        }

        var (rows, passedOver) = PatientRows.Read(table, [.. quantities.Keys], IsValid, storedIds);
        string[] warnings = [.. table.Ignoring(ignored), .. passedOver, .. medtronic is null ? [] : ScaledVolumes(study)];
        return new([.. rows.Select(Patient)], warnings, medtronic is not null);

        bool IsValid(CsvColumn column, string cell) => table.IsValid(cell, column, quantities[column], study.GlucoseUnit);

        CohortRow Patient(CsvRow row)
        {
            var read = new CohortRow(row[table.Key!], row.Line, null);
            var given = WithCells(table, row, columns, study);
            var figures = medtronic?.Read(row, study.GlucoseUnit);
            try
            {
                var patient = figures is null ? given : figures.In(study, given.GB.Nominal) with { Uptake = given.Uptake };
                RefuseIfContinuous(study, patient, lagKey: figures is null ? "insulin_lag" : "tau2");
                return read with { Population = patient };
            }
            catch (InputException error)
            {
                return read.Failed(error, table.File);
            }
        }
    }

    private static string[] ScaledVolumes(Study study) => study.Meals.Bioavailability == 1 ? [] :
    [
        $"The Medtronic model absorbs all of a meal, but the study's bioavailability is {study.Meals.Bioavailability}. "
            + "Each V_G was multiplied by that, so that a gram raises glucose as far as the table says.",
    ];

    private static void RefuseIfContinuous(Study study, Population patient, string lagKey)
    {
        const string Problem = "the theorem for a continuous loop cannot be used, as it has no lag and no uptake";
        const string Remedy = "Give the study a sample time, or use a table without them.";
        InputException.Unless(!study.IsContinuous || patient.InsulinLag == 0, lagKey, Problem, Remedy);
        InputException.Unless(!study.IsContinuous || patient.Uptake == 0, "uptake", Problem, Remedy);
    }

    /// <summary>The study's population, with what the row gives of <see cref="CohortColumns.Parameters"/>.</summary>
    private static Population WithCells(CsvTable table, CsvRow row, CsvColumn?[] columns, Study study)
    {
        Bounds[] defaults = [.. study.Population.Intervals, study.Population.V, study.Population.GlucoseVolume, study.Population.Uptake];
        var p = columns
            .Select((column, k) => column is null || CsvContent.IsMissing(row[column]) ? defaults[k] : Read(table, row, column, CohortColumns.Parameters[k], study))
            .ToArray();
        return study.Population.WithIntervals(p).With(v: p[^3].Low) with { GlucoseVolume = p[^2].Low, Uptake = p[^1].Low };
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
        return isBareVolume && value < StudyWords.MostLitres
            ? throw table.Error(row, column, $"{InputException.Quote(row[column])} looks like litres, but a bare number is in dL", NameTheUnit)
            : value;
    }
}

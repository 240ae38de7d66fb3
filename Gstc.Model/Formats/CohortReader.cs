namespace Gstc.Model;

/// <summary>Reads a table of patients: an id and any of the population's parameters a row, the rest from the study.</summary>
internal static class CohortReader
{
    private static readonly string[] IdNames = ["id", "patient", "patient_id", "name"];
    private static readonly string[] Remarks = ["note", "notes", "comment", "comments", "remark", "remarks"];
    private static readonly Parameter[] Parameters = [.. Parameter.All, new("v", Quantity.Volume)];
    private static readonly string[] Known = ["id", .. Parameters.Select(parameter => parameter.Key), .. IdNames[1..]];

    public static IReadOnlyList<(string Id, Population Population)> Load(string path, Study study) => Read(CsvTable.Load(path, Known), study);

    public static IReadOnlyList<(string Id, Population Population)> Parse(string text, Study study, string? fileName = null) =>
        Read(CsvTable.Parse(text, fileName, Known), study);

    private static List<(string, Population)> Read(CsvTable table, Study study)
    {
        var id = IdNames.Select(table.Find).FirstOrDefault(column => column is not null);
        var columns = Parameters.Select(parameter => table.Find(parameter.Key)).ToArray();
        if (table.Columns.FirstOrDefault(column => column != id && !columns.Contains(column) && !Remarks.Contains(Spelling.Fold(column.Name))) is { } unknown)
        {
            // Ignoring a misspelt parameter would certify the study's value in place of the patient's.
            throw table.Error(null, unknown, "the column is unknown", $"Remove or rename it. The nearest known column is {Spelling.Nearest(unknown.Name, Known[..(Parameters.Length + 1)])}.");
        }

        id ??= table.Column("id");
        Bounds[] defaults = [.. study.Population.Intervals, study.Population.V];
        var (patients, lines) = (new List<(string, Population)>(), new Dictionary<string, int>());
        foreach (var row in table.Rows)
        {
            if (row[id].Length == 0 || !lines.TryAdd(row[id], row.Line))
            {
                throw row[id].Length == 0
                    ? table.Error(row, id, "the patient has no id", "Give one. If this is a row of units, move them into the header, as in g_b (mmol/L).")
                    : table.Error(row, id, $"{InputException.Quote(row[id])} was already used on line {lines[row[id]]}", "Give each patient an id of their own.");
            }

            if (Spelling.Fold(row[id]) is "total" or "totals" or "sum" or "grandtotal")
            {
                throw table.Error(row, id, $"{InputException.Quote(row[id])} looks like a row of sums, not a patient", "Remove the row, or give the patient another id.");
            }

            var p = columns
                .Select((column, k) => column is null || row[column].Length == 0 ? defaults[k] : table.Number(row, column, Parameters[k].Quantity, study.GlucoseUnit))
                .ToArray();
            patients.Add((row[id], new(p[0], p[1], p[2], p[3], p[4], p[5], p[6].Low, study.Population.Varies)));
        }

        return patients;
    }
}

using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Trials;

/// <summary>Reads simglucose's table of patients. Columns that no equation uses may be there or not.</summary>
internal static class PadovaFile
{
    public static readonly CsvLayout Layout = new(["Name"], ["BW", "kabs", "kmax", "Vg", "u2ss"]);

    public static IReadOnlyList<PadovaPatient> Read(CsvTable table)
    {
        var columns = new Dictionary<string, CsvColumn>();
        var name = table.Key ?? Column("Name");
        var (rows, passedOver) = PatientRows.Read(table, [.. Layout.Others.Select(Column)]);
        var read = rows.Select(row => (Row: row, Patient: Patient(row))).ToList();
        var unknown = table.Columns.Where(column => !columns.ContainsValue(column) && !DerivedColumns.Has(column));
        string[] ofFile = [.. table.Ignoring(unknown), .. passedOver];
        return [.. read.Select(each => new PadovaPatient(each.Row[name], each.Patient.Model, each.Patient.Start)
        {
            FileWarnings = ofFile,
            RowWarnings = [.. DerivedColumns.Disagreements(table, each.Row, each.Patient.Model, each.Patient.Start)],
        })];

        (PadovaModel Model, PadovaState Start) Patient(CsvRow row)
        {
            return (new(Value), PadovaState.Read(Value));

            double Value(string title, Allowed allowed)
            {
                var column = Column(title);
                if (column.Unit.Length > 0 && !Spelling.Same(column.Unit, allowed.Unit))
                {
                    throw table.Error(null, column, $"the unit {InputException.Quote(column.Unit)} is not converted", $"Give {UnitOf(allowed)}, and name no other unit.");
                }

                var value = table.Number(row, column);
                return value >= allowed.Low && value <= allowed.High
                    ? value
                    : throw table.Error(row, column, Invariant($"{value} is not between {allowed.Low} and {allowed.High}"), $"Give {UnitOf(allowed)}.");
            }
        }

        CsvColumn Column(string title) => columns.TryGetValue(title, out var known) ? known : columns[title] = table.Find(title)
            ?? throw new InputException(title, "the column is missing", "Give the columns of simglucose's vpatient_params.csv.", table.File, table.HeaderLine);

        static string UnitOf(Allowed allowed) => allowed.Unit.Length > 0 ? $"the value in {allowed.Unit}" : "a fraction";
    }
}

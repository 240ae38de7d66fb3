using System.Globalization;

namespace Gstc.Model;

/// <summary>
/// The table <c>[patient]</c>: one row of simglucose's table, for a study of the UVA/Padova model that is not about the
/// average adult. It lets a counterexample to one patient of a cohort stand alone.
/// </summary>
internal static class PatientTable
{
    public const string Name = "patient";

    public static PadovaSubject Read(TomlNode table)
    {
        table.Table(["name", .. AverageAdult.Subject.Model.Columns.Select(column => column.Name), "x0"]);
        var start = table["x0"] is { Kind: TomlKind.List, Children.Count: 13 } list
            ? new Queue<TomlNode>(list.Children)
            : throw table["x0"].Error(
                "it is not a list of 13 numbers", "Give the columns x0_ 1 to x0_13 in their order.");
        var model = new PadovaModel((column, allowed) => Value(table[column], allowed));
        return new(table["name"].Text(), model, PadovaState.Read((_, allowed) => Value(start.Dequeue(), allowed)));
    }

    /// <summary>Nothing for the average adult.</summary>
    public static string Write(PadovaSubject? patient) =>
        patient is null || patient == AverageAdult.Subject ? "" : StudyWriter.Table(
            $"[{Name}]",
            [
                ("name", StudyWriter.Text(patient.Name)),
                .. patient.Model.Columns.Select(column => (column.Name, Number(column.Value))),
                ("x0", $"[{string.Join(", ", patient.Start.ToArray().Select(Number))}]"),
            ]);

    private static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private static double Value(TomlNode node, Allowed allowed) =>
        node.Number(new(Dimension.Plain, allowed.Low, allowed.High)).ToDouble();
}

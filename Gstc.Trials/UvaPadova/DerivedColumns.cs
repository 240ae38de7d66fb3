using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Trials;

/// <summary>The columns of simglucose's file that no equation reads. Most follow from those that are read, so an edit to one shows.</summary>
internal static class DerivedColumns
{
    private static readonly string[] Unrelated = ["i", "m5", "dosekempt", "patient_history"];

    private static readonly Derived[] All =
    [
        new("Gb", "x0_4 and Vg", (m, s) => s.Gp / m.Vg),
        new("Gpb", "x0_4", (_, s) => s.Gp),
        new("Gtb", "x0_5", (_, s) => s.Gt),
        new("Ipb", "Ib and Vi", (m, _) => m.Ib * m.Vi),
        new("Ilb", "x0_10", (_, s) => s.Il),
        new("isc1ss", "x0_11", (_, s) => s.S1),
        new("isc2ss", "x0_12", (_, s) => s.S2),
        new("EGPb", "kp1, kp2, kp3, x0_4 and Ib", (m, s) => m.Kp1 - (m.Kp2 * s.Gp) - (m.Kp3 * m.Ib)),
        new("Rdb", "Fsnc, Vm0, Km0 and x0_5", Disposal),
        new("PCRb", "Fsnc, Vm0, Km0, Vg, x0_4 and x0_5", (m, s) => Disposal(m, s) * m.Vg / s.Gp),
        new("HEb", "m1 and m30", (m, _) => m.M30 / (m.M1 + m.M30)),

        // m4 = 2·CL/(5·Vi·BW), which simglucose's own patients miss by up to 5.5%.
        new("CL", "m4, Vi and BW", (m, _) => 2.5 * m.M4 * m.Vi * m.BW, Tolerance: 0.06),
    ];

    public static bool Has(CsvColumn column) => All.Select(derived => derived.Title).Concat(Unrelated).Any(title => Spelling.Same(title, column.Name));

    /// <summary>A warning for each such cell of a patient's row that is not what the columns that are read make it.</summary>
    public static IEnumerable<string> Disagreements(CsvTable table, CsvRow row, PadovaModel model, PadovaState start)
    {
        foreach (var derived in All)
        {
            var expected = derived.Value(model, start);
            if (table.Find(derived.Title) is { } column && !CsvContent.IsMissing(row[column]) && !Agrees(table, row, column, expected, derived.Tolerance))
            {
                var cell = $"{derived.Title} of {InputException.Quote(row[table.Key!])} is {InputException.Shorten(row[column])}";
                yield return Invariant($"Line {row.Line}: {cell}, but that column is not read. It disagrees with {derived.Sources}, by which it is {expected:g5}.");
            }
        }
    }

    private static double Disposal(PadovaModel m, PadovaState s) => m.Fsnc + (m.Vm0 * s.Gt / (m.Km0 + s.Gt));

    private static bool Agrees(CsvTable table, CsvRow row, CsvColumn column, double expected, double tolerance)
    {
        try
        {
            return Math.Abs(table.Number(row, column) - expected) <= tolerance * Math.Abs(expected);
        }
        catch (InputException)
        {
            // No run depends on the cell, so what is no number there earns a warning too.
            return false;
        }
    }

    private sealed record Derived(string Title, string Sources, Func<PadovaModel, PadovaState, double> Value, double Tolerance = 0.001);
}

using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>The columns of a table that gives each patient as a <see cref="MedtronicPatient"/>. None of them ever takes the study's value.</summary>
internal sealed partial class MedtronicColumns
{
    /// <summary>In the order of <see cref="MedtronicPatient"/>. Each usual range leaves out an adult's value in the other units that papers use.</summary>
    private static readonly Figure[] Figures =
    [
        new(["C_I"], new(Dimension.Clearance, 50, 20_000), new(150, 10_000)),
        new(["tau1", "τ1", "τ₁"], new(Dimension.Time, 1, 600), new(5, 300)),
        new(["tau2", "τ2", "τ₂"], new(Dimension.Time, 1, 600), new(5, 300)),
        new(["V_G"], new(Dimension.GlucoseVolume, 35, 2000), new(StudyWords.MostLitres, 1000)),
        new(["p2", "p₂"], new(Dimension.PerMinute, 0.0001, 0.2), new(0.001, 0.1)),
        new(["EGP", "EGP0"], new(Dimension.GlucoseRate, 0.01, 10), new(0.15, 5)),
        new(["GEZI"], new(Dimension.PerMinute, 0, 1), new(0, 0.05)),
        new(["S_I"], new(Dimension.Sensitivity, 1e-6, 0.01), new(1e-5, 0.005)),
    ];

    /// <summary>The keys of a study that the figures settle.</summary>
    private static readonly string[] Derived = ["s_g", StudyWords.BergmanEffectiveness, "p3", "n", "i_b", "v", "insulin_lag"];

    private readonly CsvTable table;
    private readonly CsvColumn[] columns;

    private MedtronicColumns(CsvTable table, CsvColumn[] columns)
    {
        this.table = table;
        this.columns = columns;
    }

    public IEnumerable<(CsvColumn Column, Quantity Quantity)> All => columns.Zip(Figures, (column, figure) => (column, figure.Quantity));

    /// <summary>Null if the table has none of them but p2 and V_G, which a table in Bergman's terms may have too.</summary>
    /// <exception cref="InputException">One is missing, or another column says the same.</exception>
    public static MedtronicColumns? Of(CsvTable table)
    {
        var found = Figures.Select(figure => Find(table, figure)).ToArray();
        var own = found.Where((column, k) => column is not null && Figures[k].Symbol is not ("p2" or "V_G")).FirstOrDefault();
        if (own is null)
        {
            return null;
        }

        var missing = Figures.Where((_, k) => found[k] is null).Select(figure => figure.Symbol).ToList();
        if (missing.Count > 0)
        {
            throw table.Error(
                null,
                own,
                $"it is a column of the Medtronic model, but the table has no {Spelling.OneOf(missing)}",
                $"Give all of {string.Join(", ", Figures.Select(figure => figure.Symbol))}, with any unit in brackets after the name, or use the study's own parameters alone.");
        }

        return Derived.Select(table.Find).FirstOrDefault(column => column is not null) is { } rival
            ? throw table.Error(null, rival, "it follows from the columns of the Medtronic model, and could contradict them", "Remove it. Only g_b and uptake go with those.")
            : new(table, [.. found.OfType<CsvColumn>()]);
    }

    /// <summary>Body weight and daily insulin stand in the published tables, and the model uses neither.</summary>
    public static bool IsBackground(CsvColumn column) => Background().IsMatch(Spelling.Fold(column.Name));

    /// <summary>A bare EGP is in the study's glucose <paramref name="unit"/>, like every bare number.</summary>
    public MedtronicPatient Read(CsvRow row, GlucoseUnit unit)
    {
        var p = columns.Zip(Figures, (column, figure) => Read(row, column, figure, unit)).ToArray();
        return new(p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]);
    }

    private static CsvColumn? Find(CsvTable table, Figure figure)
    {
        var named = figure.Names.Select(table.Find).OfType<CsvColumn>().ToList();
        return named.Count > 1
            ? throw table.Error(null, named[1], $"it is another name for {figure.Symbol}, so the column appears twice", "Remove one.")
            : named.FirstOrDefault();
    }

    [GeneratedRegex(@"^(?:(?:bw|(?:body)?(?:weight|mass))(?:kg)?|(?:tdd|tdi|(?:total)?daily(?:insulin|dose|insulindose))(?:u|uday|uperday)?)\z")]
    private static partial Regex Background();

    private Exact Read(CsvRow row, CsvColumn column, Figure figure, GlucoseUnit unit)
    {
        var cell = row[column];
        if (CsvContent.IsMissing(cell))
        {
            throw table.Error(row, column, "the cell has no value, and a patient in the Medtronic model's terms takes none from the study", "Give a number, or remove the row.");
        }

        var dimension = figure.Quantity.Dimension;
        var value = table.Number(row, column, new(dimension, -1e12, 1e12), unit);
        var isBare = column.Unit.Length == 0 && !cell.Any(character => char.IsLetter(character) && character is not ('e' or 'E'));
        if (isBare && value >= 0 && !figure.Usual.Contains(value))
        {
            var assumed = dimension.SymbolIn(unit);
            throw table.Error(
                row,
                column,
                $"{InputException.Quote(cell)} looks like another unit than {assumed}, which a bare number is in",
                $"Put the unit that you mean in brackets after the column's name, even if it is ({assumed}).");
        }

        var (least, most) = (figure.Quantity.Min, figure.Quantity.Max);
        return value >= least && value <= most
            ? value
            : throw table.Error(
                row, column, $"{InputException.Quote(cell)} is no patient's value, or is in another unit", $"Check both: it must come to between {least} and {most} {dimension.Symbol}.");
    }

    /// <param name="Names">Its titles, the usual one first.</param>
    /// <param name="Quantity">Its units, and its limits in any of them.</param>
    /// <param name="Usual">Where it must lie if no unit is named.</param>
    private sealed record Figure(string[] Names, Quantity Quantity, Bounds Usual)
    {
        public string Symbol => Names[0];
    }
}

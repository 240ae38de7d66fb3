using static System.FormattableString;

namespace Gstc.Model;

/// <summary>Reads a log's basal rates, boluses or carbohydrate. The limits are in the usual <paramref name="Unit"/>, which is that of a bare number.</summary>
/// <param name="Dimension">The units that it may have.</param>
/// <param name="Unit">The usual one.</param>
/// <param name="Large">More than this gets a warning.</param>
/// <param name="Most">More than this is refused.</param>
/// <param name="Typical">Where the median of the bare amounts lies, unless they are in another unit.</param>
/// <param name="OtherUnits">What to do if they are.</param>
internal sealed record LogAmount(Dimension Dimension, string Unit, double Large, double Most, (double Low, double High) Typical, string OtherUnits)
{
    public static LogAmount Basal { get; } = new(Dimension.PumpRate, "U/h", 15, 35, (0.05, 5), "Name the unit in the title: basal (U/h), basal (mU/min) or basal (U/min).");

    public static LogAmount Bolus { get; } = new(Dimension.Dose, "U", 30, 100, (0, 30), "Name the unit in the title: bolus (U) or bolus (mU).");

    public static LogAmount Carbs { get; } = new(Dimension.Mass, "g", 300, 1000, (7, 300), "Convert exchanges or other units to grams, and write carbs (g) in the title.");

    /// <summary>Each row's amount in the library's unit; null where it has none.</summary>
    public double?[] Read(LogTable log, CsvColumn? column)
    {
        if (column is null)
        {
            return new double?[log.Rows.Count];
        }

        var remedy = Invariant($"Give 0 to {Most} {Unit}, or leave the cell empty.");
        var numbers = log.Numbers(column, Dimension, remedy);
        var median = LogTable.Median(numbers.Where(number => number is { Factor: null, Value: > 0 }).Select(number => number!.Value.Value));
        if (column.Unit.Length == 0 && (median < Typical.Low || median > Typical.High))
        {
            throw log.Error(null, column, Invariant($"the column has no unit, and its median of {median:g6} is unlikely in {Unit}"), OtherUnits);
        }

        var usual = Dimension.FactorOf(Unit).ToDouble();
        var ofTitle = column.Unit.Length > 0 ? Dimension.FactorOf(column.Unit).ToDouble() : usual;
        var amounts = Array.ConvertAll(numbers, number => number?.Value * (number?.Factor ?? ofTitle));
        if (Array.FindIndex(amounts, amount => amount < 0 || amount > Most * usual) is >= 0 and var wrong)
        {
            var row = log.Rows[wrong];
            throw log.Error(row, column, $"{InputException.Quote(row[column])} is {(amounts[wrong] < 0 ? "negative" : "too large")}", remedy);
        }

        log.Warn(log.Rows.Where((_, k) => amounts[k] > Large * usual), Invariant($"{InputException.Quote(column.Name)} is above {Large} {Unit}. Check for a lost decimal mark."));
        return amounts;
    }
}

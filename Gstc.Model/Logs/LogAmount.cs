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
    public const string FromRates = "If it holds rates, multiply each by the minutes for which it stands.";

    public static LogAmount Basal { get; } = new(Dimension.PumpRate, "U/h", 15, 35, (0.05, 5),
        "Name the unit in the title: basal (U/h), basal (mU/min), basal (U/min) or basal (U/5min).");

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
        var usual = Dimension.FactorOf(Unit).ToDouble();
        var ofTitle = column.Unit.Length > 0 ? LogUnits.FactorOf(Dimension, column.Unit) : usual;
        if (Dimension == Dimension.PumpRate)
        {
            log.IsPerMinute = (numbers.FirstOrDefault(number => number is not null)?.Factor ?? ofTitle) is 1 or 1000;
        }
        else if (log.IsPerMinute && column.Unit.Length == 0 && median > 0)
        {
            const string Problem = "the column has no unit, and may be per minute, as the basal rate is";
            throw log.Error(null, column, Problem, $"{FromRates} Then write {column.Name} ({Unit}) in the title.");
        }

        if (column.Unit.Length == 0 && (median < Typical.Low || median > Typical.High))
        {
            throw log.Error(null, column, Invariant($"the column has no unit, and its median of {median:g6} is unlikely in {Unit}"), OtherUnits);
        }

        var amounts = numbers.Select(number => number?.Value * (number?.Factor ?? ofTitle)).ToArray();
        if (Array.FindIndex(amounts, amount => amount < 0 || amount > Most * usual) is >= 0 and var wrong)
        {
            var row = log.Rows[wrong];
            throw log.Error(
                row,
                column,
                $"{LogTable.Shown(row[column])} is {(amounts[wrong] < 0 ? "negative" : "too large")}",
                remedy);
        }

        log.Warn(log.Rows.Where((_, k) => amounts[k] > Large * usual), Invariant($"{InputException.Quote(column.Name)} is above {Large} {Unit}. Check for a lost decimal mark."));
        return amounts;
    }
}

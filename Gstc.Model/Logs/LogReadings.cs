using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Gstc.Model;

/// <summary>The glucose in each row of a log, mg/dL, and the unit in which it was written.</summary>
internal sealed partial record LogReadings(double?[] Values, GlucoseUnit Unit)
{
    /// <summary>What any meter can show, mg/dL. Only readings from 18 to 50 fit both units.</summary>
    public const double Least = 18, Most = 901;

    /// <summary>The usual range of a sensor, beyond which it shows a word, mg/dL.</summary>
    public const double SensorLow = 40, SensorHigh = 400;

    private const string Flag = "--glucose-unit";
    private const string Remedy = "Give a reading, Low or High, or leave the cell empty.";

    public static LogReadings Read(LogTable log, LogStamp[] stamps, GlucoseUnit? option)
    {
        var column = log.Columns.Glucose;
        var numbers = log
            .Numbers(column, Dimension.Glucose, Remedy, cell => Low().IsMatch(cell) || High().IsMatch(cell))
            .ToArray();
        var zeros = Enumerable.Range(0, numbers.Length).Where(k => numbers[k]?.Value == 0).ToList();
        zeros.ForEach(k => numbers[k] = null);
        log.Warn(
            zeros.Select(k => log.Rows[k]),
            "a glucose of 0 was taken as no reading. If it stands for one below the sensor's range, write Low.");

        var unit = UnitOf(log, numbers.Where(number => number is not null).Select(number => number!.Value), option);
        var factor = unit.InMgPerDl().ToDouble();
        var values = Array.ConvertAll(numbers, number => number?.Value * (number?.Factor ?? factor));
        var lows = Enumerable.Range(0, values.Length)
            .Where(k => values[k] is null && Low().IsMatch(log.Rows[k].Cell(column.Index)))
            .ToList();
        lows.ForEach(k => values[k] = SensorLow);
        var codes = LogCodes.Find(values, stamps, unit);
        codes.ForEach(k => values[k] = null);
        log.Warn(
            codes.Select(k => log.Rows[k]),
            "the glucose is far below the readings around it, like a sensor's error code, and was taken as no reading. "
                + "If it was a real low, write Low.");
        if (Array.FindIndex(values, value => value is < Least or > Most) is >= 0 and var wrong)
        {
            var row = log.Rows[wrong];
            var range = Invariant($"{unit.FromMgPerDl(Least):0} to {unit.FromMgPerDl(Most - 1):0} {unit.Symbol()}");
            var (side, word) = values[wrong] < Least ? ("below", "Low") : ("above", "High");
            throw log.Error(
                row,
                column,
                $"{LogTable.Shown(row[column])} is no reading from {range}",
                $"If glucose was {side} the sensor's range, write {word}. If it is in another unit, convert it. "
                    + "Only if it is an error code, remove it.");
        }

        // Left out, these would hide just the lows that matter most.
        var lowest = Math.Min(SensorLow, values.Min() ?? throw NoReading(log));
        var highest = Math.Max(SensorHigh, values.Max()!.Value);
        var highs = Enumerable.Range(0, values.Length)
            .Where(k => values[k] is null && High().IsMatch(log.Rows[k].Cell(column.Index)))
            .ToList();
        ReadWord(lows, "below", lowest);
        ReadWord(highs, "above", highest);
        return new(values, unit);

        void ReadWord(List<int> places, string side, double limit)
        {
            places.ForEach(k => values[k] = limit);
            log.Warn(places.Select(k => log.Rows[k]), Invariant($"a reading {side} the sensor's range was taken as {unit.FromMgPerDl(limit):0.#} {unit.Symbol()}."));
        }
    }

    private static InputException NoReading(LogTable log) =>
        log.Error(null, log.Columns.Glucose, "the column holds no reading", "Give the sensor's readings.");

    private static GlucoseUnit UnitOf(LogTable log, IEnumerable<LogNumber> numbers, GlucoseUnit? option)
    {
        var column = log.Columns.Glucose;
        if (!numbers.Any())
        {
            throw NoReading(log);
        }

        var median = LogTable.Median(numbers.Where(number => number.Factor is null).Select(number => number.Value));
        var namedFactor = column.Unit.Length > 0 ? Dimension.Glucose.FactorOf(column.Unit).ToDouble()
            : double.IsNaN(median) ? numbers.First().Factor
            : null;
        GlucoseUnit? named = namedFactor is null ? null : namedFactor == 1 ? GlucoseUnit.MgPerDl : GlucoseUnit.MmolPerL;
        if (named is { } inFile && option == inFile.Other())
        {
            throw log.Error(null, column, $"the file says {inFile.Symbol()}, but {Flag} says {inFile.Other().Symbol()}", $"Leave out {Flag}, or correct the file.");
        }

        GlucoseUnit? bySize = median > 50 ? GlucoseUnit.MgPerDl : median is >= 3 and < Least ? GlucoseUnit.MmolPerL : null;
        var unit = named ?? option ?? bySize ?? throw log.Error(
            null, column, Invariant($"the column has no unit, and its median of {median:g6} does not settle it"), $"Give {Flag} mg/dL or {Flag} mmol/L.");
        return bySize != unit.Other() ? unit : throw log.Error(
            null,
            column,
            Invariant($"{(named is null ? Flag : "the title")} says {unit.Symbol()}, but the median of {median:g6} looks like {unit.Other().Symbol()}"),
            named is null ? $"Leave out {Flag}." : $"Write {unit.Other().Symbol()} in the title, or convert the readings.");
    }

    /// <summary>A word, or the bound that a sensor gives in its place.</summary>
    [GeneratedRegex(@"^(?:low?|<\s*(?:39|40|2[.,]2)(?:\s*m[a-z/]+)?)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Low();

    [GeneratedRegex(@"^(?:hi|high|>\s*(?:[456]0[01]|22[.,]2|27[.,]8|33[.,]3)(?:\s*m[a-z/]+)?)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex High();
}

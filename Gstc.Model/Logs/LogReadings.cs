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

    public static LogReadings Read(LogTable log, GlucoseUnit? option)
    {
        var column = log.Columns.Glucose;
        var numbers = log.Numbers(column, Dimension.Glucose, Remedy, cell => Low().IsMatch(cell) || High().IsMatch(cell));
        log.Warn(log.Rows.Where((_, k) => numbers[k]?.Value == 0), "a glucose of 0 was taken as no reading.");
        numbers = Array.ConvertAll(numbers, number => number?.Value == 0 ? null : number);

        var unit = UnitOf(log, [.. numbers.OfType<LogNumber>()], option);
        var factor = unit.InMgPerDl().ToDouble();
        var values = Array.ConvertAll(numbers, number => number?.Value * (number?.Factor ?? factor));
        if (Array.FindIndex(values, value => value is < Least or > Most) is >= 0 and var wrong)
        {
            var row = log.Rows[wrong];
            var range = Invariant($"{unit.FromMgPerDl(Least):0} to {unit.FromMgPerDl(Most - 1):0} {unit.Symbol()}");
            throw log.Error(row, column, $"{InputException.Quote(row[column])} is no reading from {range}", "Keep to one unit, and leave the cell empty where there is no reading.");
        }

        // Left out, these would hide just the lows that matter most.
        var lowest = Math.Min(SensorLow, values.Min()!.Value);
        var highest = Math.Max(SensorHigh, values.Max()!.Value);
        ReadWord(Low(), "below", lowest);
        ReadWord(High(), "above", highest);
        return new(values, unit);

        void ReadWord(Regex word, string side, double limit)
        {
            var places = Enumerable.Range(0, values.Length).Where(k => values[k] is null && word.IsMatch(log.Rows[k][column])).ToList();
            places.ForEach(k => values[k] = limit);
            log.Warn(places.Select(k => log.Rows[k]), Invariant($"a reading {side} the sensor's range was taken as {unit.FromMgPerDl(limit):0.#} {unit.Symbol()}."));
        }
    }

    private static GlucoseUnit UnitOf(LogTable log, LogNumber[] numbers, GlucoseUnit? option)
    {
        var column = log.Columns.Glucose;
        if (numbers.Length == 0)
        {
            throw log.Error(null, column, "the column holds no reading", "Give the sensor's readings.");
        }

        var median = LogTable.Median(numbers.Where(number => number.Factor is null).Select(number => number.Value));
        var namedFactor = column.Unit.Length > 0 ? Dimension.Glucose.FactorOf(column.Unit).ToDouble() : double.IsNaN(median) ? numbers[0].Factor : null;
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

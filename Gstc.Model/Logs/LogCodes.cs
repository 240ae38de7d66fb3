namespace Gstc.Model;

/// <summary>
/// Tells a sensor's error codes from lows. Some exports write them as readings below 39 mg/dL. A real low is reached
/// step by step, and is never taken for one.
/// </summary>
internal static class LogCodes
{
    /// <summary>Codes lie below this, mg/dL. A sensor writes 39 for a reading below its range.</summary>
    private const double Limit = 38.9;

    /// <summary>Between readings below this, a number may stand for a low that the sensor cannot measure.</summary>
    private const double Low = 70;

    /// <summary>No glucose falls by so many mg/dL to a flat floor, within so many minutes.</summary>
    private const double Jump = 40, Soon = 20;

    /// <summary>The one known code that could be a reading, and the minutes beyond which others stay lows.</summary>
    private const double Usual = 38, Brief = 30;

    /// <summary>The places of the codes among <paramref name="values"/> in mg/dL.</summary>
    public static List<int> Find(double?[] values, LogStamp[] stamps, GlucoseUnit unit)
    {
        List<int> codes = [];
        int[] order = values.Min() < Limit
            ? [.. Enumerable.Range(0, values.Length).Where(k => values[k] is not null).OrderBy(k => stamps[k].Time)]
            : [];
        for (var from = 0; from < order.Length; from++)
        {
            var to = from;
            while (to < order.Length && values[order[to]] is > 0 and < Limit)
            {
                to++;
            }

            if (to > from)
            {
                codes.AddRange(Among(order[from..to], [.. Beside(from, from - 1), .. Beside(to - 1, to)]));
                from = to;
            }
        }

        return codes;

        double[] Beside(int own, int other) =>
            other >= 0 && other < order.Length
                && (stamps[order[own]].Time - stamps[order[other]].Time).Duration().TotalMinutes <= Soon
                ? [values[order[other]]!.Value]
                : [];

        IEnumerable<int> Among(int[] run, double[] sides)
        {
            var readable = run
                .Select(k => values[k]!.Value)
                .Where(value => value >= LogReadings.Least)
                .Distinct()
                .ToList();
            var minutes = (stamps[run[^1]].Time - stamps[run[0]].Time).TotalMinutes;
            var isCutOff = readable is [var floor]
                && sides.Length > 0
                && sides.Min() >= floor + Jump
                && (Math.Round(floor) == Usual || minutes <= Brief);
            var isInLow = (readable.Count > 0 && !isCutOff) || (sides.Length > 0 && sides.Max() < Low);

            // Codes are whole numbers, and a number such as 6.5 among mg/dL is in the other unit.
            return run.Where(k => !isInLow && (unit == GlucoseUnit.MmolPerL || double.IsInteger(values[k]!.Value)));
        }
    }
}

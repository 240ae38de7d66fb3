using static System.FormattableString;

namespace Gstc.Model;

/// <summary>Judges whether a log's basal rates can be taken as they stand.</summary>
internal static class LogBasal
{
    private const double Hour = 60, Day = 1440;

    /// <summary>The most that a pump gives at once in place of a basal rate, mU.</summary>
    private const double MicroBolus = 1500;

    public static LogRow[] Checked(LogTable log, LogRow[] rows)
    {
        var column = log.Columns.Basal;
        var hasMicroBoluses = HasMicroBoluses(rows);
        if (column is null || rows[^1].Basal is null)
        {
            const string Remedy = "Give the pump's rate in the first row, and wherever it changes.";
            var error = column is null
                ? log.Columns.Missing(LogField.Basal)
                : log.Error(null, column, "the column holds no rate", Remedy);
            log.FitError = hasMicroBoluses ? error : throw error;
            log.Warn("The log gives no basal rate, so its frequent small boluses were taken to stand for one.");
            return Array.ConvertAll(rows, row => row with { Basal = 0 });
        }

        var minutesOff = rows.Skip(1).Zip(rows, (next, row) => row.Basal == 0 ? next.Minute - row.Minute : 0).Sum();
        if (!hasMicroBoluses)
        {
            if (2 * minutesOff > rows[^1].Minute)
            {
                log.Warn("The basal rate is 0 for most of the log. "
                    + "A 0 stops the pump; where the rate does not change, leave the cell empty.");
            }

            RefusePerRow(log, column, rows);
        }

        return rows;
    }

    /// <summary>Whether small boluses come at least hourly on average, as nobody gives them by hand.</summary>
    private static bool HasMicroBoluses(LogRow[] rows)
    {
        var minutes = rows.Skip(1).Zip(rows, (next, row) => Math.Min(next.Minute - row.Minute, Hour)).Sum();
        return rows.Count(row => row.Bolus is > 0 and <= MicroBolus) >= Math.Max(3, minutes / Hour);
    }

    /// <summary>
    /// Basal insulin is about half of all, and a twelfth of that if the units of each five minutes are taken for a rate.
    /// </summary>
    private static void RefusePerRow(LogTable log, CsvColumn column, LogRow[] rows)
    {
        const double LeastShare = 0.2;
        var basal = rows.Zip(rows.Skip(1), (row, next) => (row.Basal ?? 0) * (next.Minute - row.Minute)).Sum();
        var share = basal / (basal + rows.Sum(row => row.Bolus));
        if (column.Unit.Length == 0 && rows[^1].Minute >= Day && share is > 0 and < LeastShare)
        {
            throw log.Error(
                null,
                column,
                Invariant($"the column has no unit, and in U/h it would be only {100 * share:F0}% of all insulin"),
                "If it holds the units given in each row, convert them to a rate. Then write basal (U/h) in the title.");
        }
    }
}

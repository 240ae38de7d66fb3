using static System.FormattableString;

namespace Gstc.Model;

/// <summary>Judges whether a log's basal rates can be taken as they stand.</summary>
internal static class LogBasal
{
    /// <summary>The most that a pump gives at once in place of a basal rate, mU.</summary>
    public const double MicroBolus = 1500;

    private const double Hour = 60, Day = 1440;

    private const string ZeroStops = "A 0 stops the pump; where the rate does not change, leave the cell empty.";

    /// <summary>
    /// Mends the <paramref name="rows"/>, each of which is made of one of the <paramref name="moments"/>.
    /// </summary>
    public static void Check(LogTable log, LogEntry[] moments, LogRow[] rows)
    {
        var hasMicroBoluses = HasMicroBoluses(rows);
        if (rows[^1].Basal is null)
        {
            const string Remedy = "Give the pump's rate in the first row, and wherever it changes.";
            var error = log.Columns.Basal is { } column
                ? log.Error(null, column, "the column holds no rate", Remedy)
                : log.Columns.Missing(LogField.Basal);
            log.FitError = hasMicroBoluses ? error : throw error;
            log.Warn("The log gives no basal rate, so its frequent small boluses were taken to stand for one.");
            for (var k = 0; k < rows.Length; k++)
            {
                rows[k] = rows[k] with { Basal = 0 };
            }
        }

        var isMostlyOff = 2 * Integral(rows, row => row.Basal == 0 ? 1 : 0) > rows[^1].Minute;
        if ((isMostlyOff && ZerosFollowRates(moments, hasMicroBoluses))
            || (!hasMicroBoluses && (ZerosGoWithBoluses(moments) || ZerosAreBlips(rows))))
        {
            throw log.Error(
                moments.SkipWhile(moment => !(moment.Basal > 0)).First(moment => moment.Basal == 0).Row,
                log.Columns.Basal,
                "the zeros in this column are ambiguous: they may mean that the pump stopped, or that nothing changed",
                $"{ZeroStops} If it did stop, write 0 only where each stop begins.");
        }

        if (isMostlyOff && !hasMicroBoluses)
        {
            log.Warn($"The basal rate is 0 for most of the log. {ZeroStops}");
        }
        else
        {
            LogOutages.LeaveOut(log, moments, rows, hasMicroBoluses);
        }

        if (!hasMicroBoluses)
        {
            CheckShare(log, log.Columns.Basal!, rows);
        }
    }

    private static double Integral(LogRow[] rows, Func<LogRow, double> rate) =>
        rows.Zip(rows.Skip(1), (row, next) => rate(row) * (next.Minute - row.Minute)).Sum();

    /// <summary>Whether small boluses come at least hourly on average, as nobody gives them by hand.</summary>
    private static bool HasMicroBoluses(LogRow[] rows)
    {
        var minutes = rows.Skip(1).Zip(rows, (next, row) => Math.Min(next.Minute - row.Minute, Hour)).Sum();
        return rows.Count(row => row.Bolus is > 0 and <= MicroBolus) >= Math.Max(3, minutes / Hour);
    }

    /// <summary>Whether zeros are written again and again, and rates are not.</summary>
    private static bool ZerosFollowRates(LogEntry[] moments, bool hasMicroBoluses)
    {
        // A pump that gives micro-boluses may have a rate for a while, and then none.
        var longest = hasMicroBoluses ? Hour / 4 : double.PositiveInfinity;
        var given = moments.Where(moment => moment.Basal is not null);
        var steps = given.Zip(
            given.Skip(1), (one, next) => (From: one.Basal, To: next.Basal, Time: next.Time - one.Time));
        var cutShort = steps.Count(step => step is { From: > 0, To: 0 } && step.Time.TotalMinutes <= longest);
        return cutShort >= (hasMicroBoluses ? 3 : 1)
            && 2 * cutShort >= steps.Count(step => step.From > 0)
            && steps.Count(step => step is { From: 0, To: 0 }) > 5;
    }

    /// <summary>Whether the pump stops at nearly every bolus, in a log that gives rates only now and then.</summary>
    private static bool ZerosGoWithBoluses(LogEntry[] moments)
    {
        var boluses = moments.Zip(moments.Skip(1))
            .SkipWhile(pair => !(pair.First.Basal > 0))
            .Where(pair => pair.Second.Bolus > 0)
            .ToList();
        var stopping = boluses.Count(pair => pair is ({ Basal: null }, { Basal: 0 }));
        return stopping > Math.Max(5, 2 * boluses.Count / 3);
    }

    /// <summary>
    /// Whether most stops last less than a sample and end at the rate before them, as when the rows of a sensor and a
    /// pump are merged and their empty cells filled.
    /// </summary>
    private static bool ZerosAreBlips(LogRow[] rows)
    {
        var changes = rows.Where((row, k) => k == 0 || row.Basal != rows[k - 1].Basal).ToList();
        var stops = changes.Zip(changes.Skip(1), changes.Skip(2)).Where(each => each.Second.Basal == 0).ToList();
        var blips = stops.Count(each =>
            each.First.Basal == each.Third.Basal && each.Third.Minute - each.Second.Minute < 4.5);
        return blips > Math.Max(10, stops.Count / 2);
    }

    /// <summary>
    /// Basal insulin is about half of all, and little of it if the units of each five minutes are taken for a rate.
    /// </summary>
    private static void CheckShare(LogTable log, CsvColumn column, LogRow[] rows)
    {
        const double LeastShare = 0.2, SmallShare = 0.3, SmallRate = 200 / Hour;
        const string Remedy =
            "If it holds the units given in each row, name their time in the title, as in basal (U/5min).";
        var basal = Integral(rows, row => row.Basal ?? 0);
        var minutes = Integral(rows, row => row.Basal is null ? 0 : 1);
        var share = basal / (basal + rows.Sum(row => row.Basal is null ? 0 : row.Bolus));
        if (minutes < Day || !(share > 0 && share < (basal / minutes < SmallRate ? SmallShare : LeastShare)))
        {
            return;
        }

        var little = Invariant($"only {100 * share:F0}% of all insulin");
        if (column.Unit.Length == 0 && share < LeastShare)
        {
            var problem = $"the column has no unit, and in U/h it would be {little}";
            throw log.Error(null, column, problem, $"{Remedy} If it holds rates, write basal (U/h).");
        }

        log.Warn($"The basal column makes up {little}, where about half is usual. {Remedy}");
    }
}

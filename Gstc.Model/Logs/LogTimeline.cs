using static System.FormattableString;

namespace Gstc.Model;

/// <summary>Makes one row of all the lines that a log has for one time.</summary>
internal static class LogTimeline
{
    public const int YearDays = 300, MostDays = 3 * 366;

    private const int QuietHours = 6, MonthDays = 27;

    /// <summary>The <paramref name="entries"/> are in order of time.</summary>
    public static LogRow[] Merge(LogTable log, LogEntry[] entries, bool followsWallClock)
    {
        CheckGaps(log, entries);
        entries = LogRepeats.Without(log, entries);
        var repeatedHours = followsWallClock ? LogClocks.RepeatedHours(entries) : [];
        LogEntry[] moments = [.. AtOneTime(entries).Select(same => same.Count == 1 ? same[0] : Merged(same))];
        CheckSharedTimes(
            log,
            [.. AtOneTime(entries).Where(same => same.Count > 1 && !IsRepeated(same[0]))],
            moments.Count(moment => moment.Glucose is not null));

        var rows = new LogRow[moments.Length];
        double? basal = null;
        foreach (var (k, moment) in moments.Index())
        {
            basal = moment.Basal ?? basal;
            rows[k] = new(
                (moment.Time - moments[0].Time).TotalMinutes, moment.Glucose, basal, moment.Bolus, moment.Carbs);
        }

        LogBasal.Check(log, moments, rows);
        foreach (var k in Enumerable.Range(0, rows.Length).Where(k => IsRepeated(moments[k])))
        {
            rows[k] = rows[k] with { Basal = null };
        }

        log.Warn(
            moments.Where(IsRepeated).DistinctBy(LogClocks.HourOf).Select(moment => moment.Row),
            "this hour comes twice, as when the clock is put back at the end of summer time. Its rows are mixed, "
                + "so it was left out. To keep it, give the times their offsets from UTC.");
        return rows;

        bool IsRepeated(LogEntry entry) => repeatedHours.Contains(LogClocks.HourOf(entry));
    }

    /// <summary>The lines of each time.</summary>
    public static IEnumerable<ArraySegment<LogEntry>> AtOneTime(LogEntry[] entries)
    {
        for (var (from, to) = (0, 1); from < entries.Length; to++)
        {
            if (to == entries.Length || entries[to].Time != entries[from].Time)
            {
                yield return new(entries, from, to - from);
                from = to;
            }
        }
    }

    private static LogEntry Merged(ArraySegment<LogEntry> same) => same[0] with
    {
        Glucose = same.Average(entry => entry.Glucose),
        Basal = same.LastOrDefault(entry => entry.Basal is not null)?.Basal,
        Bolus = same.Sum(entry => entry.Bolus),
        Carbs = same.Sum(entry => entry.Carbs),
    };

    private static void CheckGaps(LogTable log, LogEntry[] entries)
    {
        var column = log.Columns.Date ?? log.Columns.Time;
        var gaps = entries.Skip(1).Zip(entries, (next, entry) => (After: entry.Row, next.Row, Length: next.Time - entry.Time)).Where(gap => gap.Length.TotalHours > QuietHours).ToList();
        foreach (var (after, row, length) in gaps.Where(gap => gap.Length.TotalDays > YearDays))
        {
            throw log.Error(
                row,
                column,
                Invariant($"{LogTable.Shown(row[column])} comes {length.TotalDays:0} days after the time on line ")
                    + Invariant($"{after.Line}, with no row between"),
                "Correct the time, or split the file. A year that stands first needs four digits.");
        }

        if ((entries[^1].Time - entries[0].Time).TotalDays > MostDays)
        {
            throw log.Error(entries[^1].Row, column, "the log is longer than the limit of three years", "Split the file.");
        }

        log.Warn(gaps.Select(gap => gap.Row), Invariant($"no row comes in the {QuietHours} hours or more before, so doses and meals may be missing."));
        log.Warn(gaps.Where(gap => gap.Length.TotalDays > MonthDays).Select(gap => gap.Row), "a month or more is missing before. Check the order of day and month.");
    }

    private static void CheckSharedTimes(LogTable log, List<ArraySegment<LogEntry>> shared, int read)
    {
        var disputed = shared.FindAll(same => Differ(same, entry => entry.Glucose));

        // A clock that is put back repeats twelve times.
        if (disputed.Count > 12 ? 4 * disputed.Count > read : disputed.Count > 2 && disputed.Count == read)
        {
            var lines = disputed[0]
                .Where(entry => entry.Glucose is not null)
                .DistinctBy(entry => entry.Glucose)
                .ToList();
            throw log.Error(
                lines[1].Row,
                log.Columns.Glucose,
                Invariant($"line {lines[0].Row.Line} has another reading for this time, as happens at {disputed.Count} of {read} times"),
                "Keep to one person and one sensor, and give times to the minute.");
        }

        log.Warn(disputed.Select(same => same[^1].Row), "the readings for this time differ, and their mean was taken.");
        log.Warn(
            shared.Where(same => Differ(same, entry => entry.Basal)).Select(same => same[^1].Row),
            "the basal rates for this time differ, and the later row's holds.");

        static bool Differ(ArraySegment<LogEntry> same, Func<LogEntry, double?> value) =>
            same.Min(value) != same.Max(value);
    }
}

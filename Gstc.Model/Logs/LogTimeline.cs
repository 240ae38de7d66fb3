using static System.FormattableString;

namespace Gstc.Model;

/// <summary>Makes one row of all the lines that a log has for one time.</summary>
internal static class LogTimeline
{
    public const int YearDays = 300, MostDays = 3 * 366;

    private const int QuietHours = 6, MonthDays = 27;

    /// <summary>The <paramref name="entries"/> are in order of time.</summary>
    public static LogRow[] Merge(LogTable log, LogEntry[] entries)
    {
        CheckGaps(log, entries);
        var moments = entries.GroupBy(entry => entry.Time).Select(same => new SharedTime([.. same])).ToList();
        CheckSharedTimes(log, moments);

        var rows = new LogRow[moments.Count];
        double? basal = null;
        foreach (var (k, moment) in moments.Index())
        {
            var minute = (moment.Lines[0].Time - entries[0].Time).TotalMinutes;
            var counted = moment.Distinct;
            basal = Array.FindLast(moment.Lines, entry => entry.Basal is not null)?.Basal ?? basal;
            rows[k] = new(minute, counted.Average(entry => entry.Glucose), basal, counted.Sum(entry => entry.Bolus), counted.Sum(entry => entry.Carbs));
        }

        return LogBasal.Checked(log, rows);
    }

    private static void CheckGaps(LogTable log, LogEntry[] entries)
    {
        var column = log.Columns.Date ?? log.Columns.Time;
        var gaps = entries.Skip(1).Zip(entries, (next, entry) => (After: entry.Row, next.Row, Length: next.Time - entry.Time)).Where(gap => gap.Length.TotalHours > QuietHours).ToList();
        foreach (var (after, row, length) in gaps.Where(gap => gap.Length.TotalDays > YearDays))
        {
            throw log.Error(
                row,
                column,
                Invariant($"{InputException.Quote(row[column])} comes {length.TotalDays:0} days after {InputException.Quote(after[column])} on line {after.Line}, with no row between"),
                "Correct the time, or split the file. A year that stands first needs four digits.");
        }

        if ((entries[^1].Time - entries[0].Time).TotalDays > MostDays)
        {
            throw log.Error(entries[^1].Row, column, "the log is longer than the limit of three years", "Split the file.");
        }

        log.Warn(gaps.Select(gap => gap.Row), Invariant($"no row comes in the {QuietHours} hours or more before, so doses and meals may be missing."));
        log.Warn(gaps.Where(gap => gap.Length.TotalDays > MonthDays).Select(gap => gap.Row), "a month or more is missing before. Check the order of day and month.");
    }

    private static void CheckSharedTimes(LogTable log, List<SharedTime> moments)
    {
        var shared = moments.FindAll(moment => moment.Lines.Length > 1);
        var disputed = shared.FindAll(moment => moment.Differs(entry => entry.Glucose));
        var read = moments.Count(moment => Array.Exists(moment.Lines, entry => entry.Glucose is not null));

        // A clock that is put back repeats twelve times.
        if (disputed.Count > 12 ? 4 * disputed.Count > read : disputed.Count > 2 && disputed.Count == read)
        {
            var lines = disputed[0].Lines.Where(entry => entry.Glucose is not null).DistinctBy(entry => entry.Glucose).ToList();
            throw log.Error(
                lines[1].Row,
                log.Columns.Glucose,
                Invariant($"line {lines[0].Row.Line} has another reading for this time, as happens at {disputed.Count} of {read} times"),
                "Keep to one person and one sensor, and give times to the minute.");
        }

        var repeats = shared.SelectMany(moment => moment.Lines.Except(moment.Distinct)).ToLookup(entry => entry.Bolus > 0 || entry.Carbs > 0, entry => entry.Row);
        log.Warn(repeats[false], "the row repeats another, and counts once.");
        log.Warn(repeats[true], "the row repeats another, and its bolus and carbs count once. If there were two, write their sum in one row.");
        Warn(shared.Where(moment => moment.HasTwice(entry => entry.Bolus) || moment.HasTwice(entry => entry.Carbs)), "another row has the same bolus or carbs at this time, and both count.");
        Warn(disputed, "the readings for this time differ, and their mean was taken.");
        Warn(shared.Where(moment => moment.Differs(entry => entry.Basal)), "the basal rates for this time differ, and the later row's holds.");

        void Warn(IEnumerable<SharedTime> some, string warning) => log.Warn(some.Select(moment => moment.Lines[^1].Row), warning);
    }

    private sealed class SharedTime(LogEntry[] lines)
    {
        public LogEntry[] Lines => lines;

        /// <summary>Without the copies that overlapping exports leave, which would double a dose.</summary>
        public LogEntry[] Distinct { get; } = lines.Length == 1 ? lines : [.. lines.DistinctBy(entry => (entry.Glucose, entry.Basal, entry.Bolus, entry.Carbs))];

        public bool Differs(Func<LogEntry, double?> value) => lines.Select(value).OfType<double>().Distinct().Count() > 1;

        public bool HasTwice(Func<LogEntry, double> amount) => Distinct.CountBy(amount).Any(same => same.Key > 0 && same.Value > 1);
    }
}

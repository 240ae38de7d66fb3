using static System.FormattableString;

namespace Gstc.Model;

/// <summary>One line of a log, in the units of a <see cref="LogRow"/>. Its basal rate is null unless the line gives one.</summary>
internal sealed record LogEntry(CsvRow Row, LogStamp Stamp, double? Glucose, double? Basal, double Bolus, double Carbs)
{
    public TimeSpan Time => Stamp.Time;
}

/// <summary>Puts a log's lines in order of time.</summary>
internal static class LogOrder
{
    /// <summary>So many readings in order are a series, and not stray rows.</summary>
    private const int LeastSeries = 6;

    /// <summary>How often the readings of two series may take turns: for two hours, at one every five minutes.</summary>
    private const int MostTurns = 48;

    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    /// <summary>Lines of one time keep their order, which is from the bottom up in a file that has the newest first.</summary>
    public static LogEntry[] Sort(LogTable log, LogEntry[] entries, bool followsWallClock)
    {
        var direction = entries.Skip(1).Zip(entries, (next, entry) => next.Time.CompareTo(entry.Time)).Sum();
        LogEntry[] forward = direction < 0 ? [.. Enumerable.Reverse(entries)] : entries;
        var stepsBack = Enumerable.Range(1, forward.Length - 1).Where(k => forward[k].Time < forward[k - 1].Time).ToList();
        if (stepsBack.Count == 0)
        {
            return forward;
        }

        var rows = stepsBack.Select(k => forward[k].Row);
        if (followsWallClock && stepsBack.TrueForAll(k => IsClockChange(forward, k)))
        {
            log.Warn(rows, "the clock seems to have been put back by an hour, so an hour was added to all times from there on.");
            return Shifted(forward, [.. stepsBack]);
        }

        RefuseTwoSeries(log, forward);
        log.Warn(rows, "time goes back, so the rows were sorted.");
        return [.. forward.OrderBy(entry => entry.Time)];
    }

    /// <summary>Whether an hour is gone through twice, with other readings the second time. Overlapping exports have the same ones.</summary>
    private static bool IsClockChange(LogEntry[] entries, int at)
    {
        var from = entries[at].Time;
        var until = entries[at - 1].Time;
        if (until - from > Hour || until - from < Hour * 2 / 3)
        {
            return false;
        }

        var before = Readings(Enumerable.Range(1, at).Select(back => entries[at - back]).TakeWhile(entry => entry.Time >= from));
        var after = Readings(entries.Skip(at).TakeWhile(entry => entry.Time <= until));
        return before.Count > 2 && after.Count > 2 && 2 * after.Count(before.Contains) < after.Count;

        static HashSet<(TimeSpan, double?)> Readings(IEnumerable<LogEntry> some) => [.. some.Where(entry => entry.Glucose is not null).Select(entry => (entry.Time, entry.Glucose))];
    }

    private static LogEntry[] Shifted(LogEntry[] entries, HashSet<int> changes)
    {
        var shifted = new LogEntry[entries.Length];
        var shift = TimeSpan.Zero;
        foreach (var (k, entry) in entries.Index())
        {
            shift += changes.Contains(k) ? Hour : TimeSpan.Zero;
            shifted[k] = entry with { Stamp = new(entry.Time + shift, -shift) };
        }

        return shifted;
    }

    /// <summary>Sorting would weave the readings of two people, or of morning and afternoon on a 12-hour clock, into one curve.</summary>
    private static void RefuseTwoSeries(LogTable log, LogEntry[] entries)
    {
        List<List<LogEntry>> series = [];
        foreach (var entry in entries.Where(entry => entry.Glucose is not null).DistinctBy(entry => (entry.Time, entry.Glucose)))
        {
            if (series.Count == 0 || entry.Time < series[^1][^1].Time)
            {
                series.Add([]);
            }

            series[^1].Add(entry);
        }

        var woven = series.Where(one => one.Count >= LeastSeries).SelectMany(one => one.Select(entry => (entry.Time, Start: one[0].Row))).OrderBy(each => each.Time).ToList();
        var turns = woven.Skip(1).Zip(woven, (next, each) => (each.Start, Next: next.Start)).Where(turn => turn.Start.Line != turn.Next.Line).ToList();
        if (turns.Count > MostTurns)
        {
            var (one, other) = turns[turns.Count / 2];
            throw log.Error(
                one.Line > other.Line ? one : other,
                log.Columns.Time,
                Invariant($"these readings cover the same hours as those from line {Math.Min(one.Line, other.Line)}, with other values"),
                "Keep to one person and one sensor. If the clock was changed or has 12 hours, add offsets from UTC or AM and PM.");
        }
    }
}

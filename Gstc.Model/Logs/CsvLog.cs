namespace Gstc.Model;

/// <summary>Reads a log that is a table of time, glucose, basal rate, bolus and carbohydrate.</summary>
internal static class CsvLog
{
    public const int MaxBytes = 64 * TextFile.Megabyte, MaxRows = 1_000_000;

    /// <exception cref="InputException">The text is not a valid log, or is ambiguous without an option.</exception>
    public static LogContent Read(string text, LogOptions options, string? fileName)
    {
        var hash = Sha256.Of(text);
        var log = new LogTable(CsvTable.Parse(text, fileName, LogTitles.Layout));
        var times = LogTimes.Read(log, options.DateOrder);
        var readings = LogReadings.Read(log, times.Stamps, options.GlucoseUnit);
        var ordered = LogOrder.Sort(log, Entries(log, times, readings), times.FollowsWallClock);
        var rows = LogTimeline.Merge(log, ordered, times.FollowsWallClock);
        foreach (var warning in LogDoubts.Of(rows))
        {
            log.Warn(warning);
        }

        return new(
            rows,
            times.AreDates ? LogClocks.Of(ordered) : [],
            readings.Unit,
            log.Warnings,
            fileName is null ? "a log" : Path.GetFileName(fileName),
            hash)
        {
            FitError = log.FitError,
        };
    }

    private static LogEntry[] Entries(LogTable log, LogTimes times, LogReadings readings)
    {
        var basal = LogAmount.Basal.Read(log, log.Columns.Basal);
        var bolus = LogAmount.Bolus.Read(log, log.Columns.Bolus);
        var carbs = Carbs(log);
        return [.. log.Rows.Select((row, k) =>
            new LogEntry(row, times.Stamps[k], readings.Values[k], basal[k], bolus[k] ?? 0, carbs[k] ?? 0))];
    }

    /// <summary>None if they cannot be read, which stops only a fit.</summary>
    private static double?[] Carbs(LogTable log)
    {
        try
        {
            return LogAmount.Carbs.Read(log, log.Columns.Carbs);
        }
        catch (InputException error) when (LogTitles.NamesOnlyFood(log.Columns.Carbs!))
        {
            log.LeaveOutCarbs(error);
            return LogAmount.Carbs.Read(log, null);
        }
    }
}

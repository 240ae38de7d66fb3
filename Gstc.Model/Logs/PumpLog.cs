namespace Gstc.Model;

/// <summary>All that a log holds for one time.</summary>
/// <param name="Minute">Minutes from the first row.</param>
/// <param name="Glucose">The reading, mg/dL, if there is one.</param>
/// <param name="Basal">The rate in force from this row on, mU/min; null before the log gives one.</param>
/// <param name="Bolus">mU.</param>
/// <param name="Carbs">g.</param>
internal readonly record struct LogRow(double Minute, double? Glucose, double? Basal, double Bolus, double Carbs);

/// <summary>One person's record of pump therapy: a CSV file of time, glucose, basal rate, bolus and carbohydrate.</summary>
public sealed class PumpLog
{
    private PumpLog(string text, LogOptions options, string? fileName)
    {
        InputException.Unless(Enum.IsDefined(options.DateOrder ?? default), "date_order", "it is no known order", "Use DayFirst or MonthFirst.");
        InputException.Unless(Enum.IsDefined(options.GlucoseUnit ?? default), "glucose_unit", "it is no known unit", "Use MgPerDl or MmolPerL.");

        var log = new LogTable(CsvTable.Parse(text, fileName, LogTitles.Layout));
        var times = LogTimes.Read(log, options.DateOrder);
        var readings = LogReadings.Read(log, options.GlucoseUnit);
        var basal = LogAmount.Basal.Read(log, log.Columns.Basal);
        var bolus = LogAmount.Bolus.Read(log, log.Columns.Bolus);
        var carbs = LogAmount.Carbs.Read(log, log.Columns.Carbs);
        var entries = log.Rows.Select((row, k) => new LogEntry(row, times.Stamps[k], readings.Values[k], basal[k], bolus[k] ?? 0, carbs[k] ?? 0));
        var ordered = LogOrder.Sort(log, [.. entries], times.FollowsWallClock);

        Rows = LogTimeline.Merge(log, ordered);
        Start = times.AreDates ? ordered[0].Stamp.OnWallClock : null;
        GlucoseUnit = readings.Unit;
        Warnings = log.Warnings;
        FileName = fileName;
        Text = text;
    }

    /// <summary>The unit in which the log gives glucose.</summary>
    public GlucoseUnit GlucoseUnit { get; }

    /// <summary>What was passed over, or read otherwise than it stands. No warning names the file.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>One row for each time, in order. At least one has a reading, and at least one a basal rate.</summary>
    internal IReadOnlyList<LogRow> Rows { get; }

    /// <summary>What the log's own clock showed at the first row; null if its times are plain numbers.</summary>
    internal DateTime? Start { get; }

    internal string? FileName { get; }

    /// <summary>The text that was read.</summary>
    internal string Text { get; }

    /// <summary>Reads a log file.</summary>
    /// <exception cref="InputException">The file cannot be read, is not a valid log, or is ambiguous without an option.</exception>
    public static PumpLog Load(string path, LogOptions? options = null) => Parse(TextFile.Read(path, CsvTable.MaxBytes), options, path);

    /// <summary>Reads the text of a log file. Errors name <paramref name="fileName"/>.</summary>
    /// <exception cref="InputException">The text is not a valid log, or is ambiguous without an option.</exception>
    public static PumpLog Parse(string text, LogOptions? options = null, string? fileName = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new(text, options ?? new(), fileName);
    }
}

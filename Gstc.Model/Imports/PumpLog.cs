using System.Text;

namespace Gstc.Model;

/// <summary>One person's record of pump therapy: their readings, basal rates, boluses and carbohydrate.</summary>
public sealed class PumpLog
{
    private PumpLog(LogContent content) => Content = content;

    /// <summary>The unit in which the log gives glucose.</summary>
    public GlucoseUnit GlucoseUnit => Content.Unit;

    /// <summary>What was passed over, or read otherwise than it stands. No warning names the file.</summary>
    public IReadOnlyList<string> Warnings => Content.Warnings;

    internal LogContent Content { get; }

    internal IReadOnlyList<LogRow> Rows => Content.Rows;

    /// <summary>What the log's own clock showed at the first row; null if its times are plain numbers.</summary>
    internal DateTime? Start => ClockAt(0);

    /// <summary>
    /// Reads a CSV file, a Tidepool JSON export, or a folder with Nightscout's entries, treatments and profile as JSON.
    /// </summary>
    /// <exception cref="InputException">It cannot be read, is no valid log, or needs an option.</exception>
    public static PumpLog Load(string path, LogOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        options = Checked(options);
        if (Directory.Exists(path))
        {
            return new(NightscoutLog.Read(path, options));
        }

        using var file = UploadFile.Open(path);
        return new(file.IsJson ? TidepoolLog.Read(file, options) : CsvLog.Read(file.ReadText(), options, path));
    }

    /// <summary>Reads the text of a CSV file or a Tidepool export. Errors name <paramref name="fileName"/>.</summary>
    /// <exception cref="InputException">The text is not a valid log, or is ambiguous without an option.</exception>
    public static PumpLog Parse(string text, LogOptions? options = null, string? fileName = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        options = Checked(options);
        using var file = new UploadFile(new MemoryStream(Encoding.UTF8.GetBytes(text)), fileName);
        return new(file.IsJson ? TidepoolLog.Read(file, options) : CsvLog.Read(text, options, fileName));
    }

    /// <summary>What the log's own clock showed at a <paramref name="minute"/>; null if it has no dates.</summary>
    internal DateTime? ClockAt(double minute) =>
        Content.Clocks.Where(clock => clock.Minute <= minute).ToList() is [.., var last]
            ? last.Shown.AddMinutes(minute - last.Minute)
            : null;

    /// <summary>A <paramref name="minute"/> as a person would look it up.</summary>
    internal string TimeOf(double minute) => ClockAt(minute) is { } shown
        ? FormattableString.Invariant($"{shown:yyyy-MM-dd HH:mm}")
        : FormattableString.Invariant($"{minute:F0} minutes from the first row");

    private static LogOptions Checked(LogOptions? options)
    {
        options ??= new();
        InputException.Unless(
            Enum.IsDefined(options.DateOrder ?? default),
            "date_order",
            "it is no known order",
            "Use DayFirst or MonthFirst.");
        InputException.Unless(
            Enum.IsDefined(options.GlucoseUnit ?? default),
            "glucose_unit",
            "it is no known unit",
            "Use MgPerDl or MmolPerL.");
        return options;
    }
}

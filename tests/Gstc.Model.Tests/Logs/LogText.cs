namespace Gstc.Model.Tests;

/// <summary>Made-up logs. In their text a bar ends a line.</summary>
internal static class LogText
{
    public const string Header = "time,glucose,basal,bolus,carbs|";

    public static PumpLog Read(string text, LogOptions options = null) => PumpLog.Parse(text.Replace('|', '\n'), options, "log.csv");

    public static string Refusal(string text, LogOptions options = null) => Assert.Throws<InputException>(() => Read(text, options)).Message;

    /// <summary>The error that a fit gives for a log that is read all the same.</summary>
    public static string FitRefusal(string text) => Read(text).Content.FitError.Message;

    /// <summary>Rows at these times, with other readings in each.</summary>
    public static string At(params string[] times) => Header + string.Join('|', times.Select((time, k) => $"\"{time}\",{100 + k},1.2,,"));

    /// <summary>A row every five minutes, with readings that rise by one.</summary>
    public static string Series(string start, int rows, int glucose) => string.Concat(Enumerable.Range(0, rows).Select(
        k => FormattableString.Invariant($"{DateTime.Parse(start, System.Globalization.CultureInfo.InvariantCulture).AddMinutes(5 * k):s},{glucose + k},1.2,,|")));
}

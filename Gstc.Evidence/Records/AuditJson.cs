using System.Text.Json;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Evidence;

/// <summary>An audit's figures, and the file from which <c>check</c> repeats it.</summary>
internal static class AuditJson
{
    private const int Format = 1;

    /// <summary>A <paramref name="log"/> gives each episode its time. A bundle holds no dates.</summary>
    public static void WriteFields(Utf8JsonWriter json, LogAudit audit, PumpLog? log = null)
    {
        json.WriteBoolean("passes", audit.Passes);
        json.WriteNumber("contradicted", audit.Contradicted);
        json.WriteNumber("allow", audit.Allow);
        json.WriteNumberOrNull("uptake", audit.Uptake);
        json.WriteNumber("readings", audit.Readings.Length);
        json.WriteNumber("readings_left_out", audit.LeftOut);
        json.WriteNumber("lows_left_out", audit.LowsLeftOut);
        json.WriteNumber("days", audit.Days);
        json.WriteObjects("episodes", audit.Episodes, episode =>
        {
            json.WriteString("time", log?.Start is null ? null : log.TimeOf(episode.Start));
            json.WriteNumber("start", episode.Start);
            json.WriteNumber("end", episode.End);
            json.WriteNumber("readings", episode.Readings);
            json.WriteNumber("excess", episode.Excess);
            json.WriteNumber("lowest", episode.Lowest);
            json.WriteBoolean("low", episode.IsLow);
        });
    }

    /// <summary>The allowance, and a line for each row: minute, reading, basal rate and bolus.</summary>
    public static string Store(LogAudit audit) => ResultJson.Document(json =>
    {
        json.WriteNumber("format", Format);
        json.WriteNumber("allow", audit.Allow);
        json.WriteStartArray("rows");
        foreach (var (minute, glucose, basal, bolus, _) in audit.Rows)
        {
            json.WriteRawValue($"\n[{Written(minute)},{Written(glucose)},{Written(basal)},{Written(bolus)}]");
        }

        json.WriteEndArray();

        static string Written(double? number) => number is null ? "null" : FormattableString.Invariant($"{number}");
    });

    /// <exception cref="InputException">It is not what <see cref="Store"/> writes.</exception>
    public static LogAudit Repeat(Study study, JsonElement stored, CancellationToken cancellation)
    {
        const double Longest = 4 * 366 * 1440, Largest = 1e7;
        try
        {
            LogRow[] rows = stored.GetProperty("format").GetInt32() == Format
                ? [.. stored.GetProperty("rows").EnumerateArray().Select(row => new LogRow(
                    Number(row[0], Longest)!.Value,
                    Number(row[1], GuardRule.HighestReading),
                    Number(row[2], Largest),
                    Number(row[3], Largest)!.Value,
                    Carbs: 0))]
                : throw new FormatException();
            return rows.Zip(rows.Skip(1)).All(pair => pair.First.Minute <= pair.Second.Minute)
                ? new(study, rows, stored.GetProperty("allow").GetDouble(), cancellation)
                : throw new FormatException();
        }
        catch (Exception error) when (
            error is FormatException or InvalidOperationException or KeyNotFoundException or IndexOutOfRangeException)
        {
            throw new InputException(
                null, $"it is no log of format {Format}", "Get a true copy, or a newer gstc.", Manifest.AuditedLog);
        }

        static double? Number(JsonElement value, double most) =>
            value.ValueKind == JsonValueKind.Null ? null
            : value.GetDouble() is >= 0 and var number && number <= most ? number
            : throw new FormatException();
    }
}

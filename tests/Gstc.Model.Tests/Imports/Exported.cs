using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Gstc.Model.Tests;

/// <summary>
/// Made-up exports with six hours of readings from midnight UTC. A record is written without braces or quotes around
/// its keys, with single quotes around text, and with @90 for the time 90 minutes in.
/// </summary>
internal static class Exported
{
    public const string Flat = "timezone:'UTC',basal:[{time:'00:00',value:1}]";

    private static readonly DateTime Midnight = new(2026, 3, 29, 0, 0, 0, DateTimeKind.Utc);

    public static string Json(params IEnumerable<string> records)
    {
        var text = $"[{string.Join(",\n", records.Select(each => $"{{{each}}}"))}]";
        text = Regex.Replace(text, @"([{,])([\w$]+):", "$1'$2':");
        return Regex.Replace(text, @"@(-?[\d.]+)", time => $"'{TimeAt(time.Groups[1].Value):O}'").Replace('\'', '"');

        static DateTime TimeAt(string minute) =>
            Midnight.AddMinutes(double.Parse(minute, CultureInfo.InvariantCulture));
    }

    public static IEnumerable<string> Every(int minutes, int from, int to, Func<int, string> record) =>
        Enumerable.Range(0, ((to - from) / minutes) + 1).Select(k => record(from + (k * minutes)));

    public static IEnumerable<string> Entries(int minutes = 360) =>
        Every(5, 0, minutes, minute => $"type:'sgv',sgv:120,date:@{minute},device:'one'");

    public static IEnumerable<string> Readings() =>
        Every(5, 0, 360, minute => $"type:'cbg',units:'mmol/L',value:6.6609,time:@{minute},deviceId:'one'");

    /// <summary>A profile document, from long before the readings.</summary>
    public static string Profile(string schedule = Flat) =>
        $"startDate:@-9000,defaultProfile:'A',store:{{A:{{{schedule}}},B:{{timezone:'UTC',basal:2}}}}";

    /// <summary>Treatments are parted by bars, and so are profile documents.</summary>
    public static PumpLog Nightscout(string treatments, string profile = null, IEnumerable<string> entries = null)
    {
        using var folder = new TemporaryDirectory();
        folder.Write("entries.json", Json(entries ?? Entries()));
        folder.Write("treatments.json", Json([.. treatments.Split('|'), "eventType:'Snack',carbs:5,date:@1"]));
        folder.Write("profile.json", Json((profile ?? Profile()).Split('|')));
        return PumpLog.Load(folder.Root);
    }

    /// <summary>With a scheduled 1 U/h throughout, unless there is another <paramref name="basal"/>.</summary>
    public static PumpLog Tidepool(string records, string basal = "rate:1,duration:21600000,time:@0") =>
        PumpLog.Parse(Json([.. Readings(), $"type:'basal',deliveryType:'scheduled',{basal}", .. records.Split('|')]));

    /// <summary>Each change of rate as minute=U/h, with ? where it is not known, and each bolus as minute+U.</summary>
    public static string Doses(this PumpLog log)
    {
        var (words, last) = (new List<string>(), "");
        foreach (var row in log.Rows)
        {
            var rate = row.Basal is { } basal ? Invariant($"{basal * 0.06:0.###}") : "?";
            words.AddRange(rate == last ? [] : [Invariant($"{row.Minute:0.##}={rate}")]);
            words.AddRange(row.Bolus == 0 ? [] : [Invariant($"{row.Minute:0.##}+{row.Bolus / 1000:0.###}")]);
            last = rate;
        }

        return string.Join(' ', words);
    }

    public static string Refusal(Func<PumpLog> read) => Assert.Throws<InputException>(read).Message;
}

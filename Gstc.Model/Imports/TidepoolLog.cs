using System.Security.Cryptography;
using System.Text.RegularExpressions;
using static Gstc.Model.UploadLog;

namespace Gstc.Model;

/// <summary>Reads a list of records in Tidepool's data model.</summary>
internal sealed partial class TidepoolLog
{
    /// <summary>Tidepool's own, with which it made mmol/L of what the sensor said.</summary>
    private const double MgPerDlInMmolPerL = 18.01559;

    private const long LongestBasal = 5 * Day;

    private readonly UploadLog log = new();
    private readonly List<(bool IsBasal, long Time, long Offset)> offsets = [];
    private readonly List<(UploadPlace Place, ulong Id)> calculations = [];
    private readonly HashSet<ulong> bolusIds = [];
    private readonly Dictionary<(ulong Pump, ulong Shown, double Units), (long Time, ulong Upload)> onPumpClock = [];
    private ulong person;

    public static LogContent Read(UploadFile file, LogOptions options)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var reader = new TidepoolLog();
        var isEmpty = true;
        foreach (var record in file.Records(hash))
        {
            if (isEmpty && !(record.Has("type") && record.Has("time")) && !record.Has("exportError"))
            {
                var what = NightscoutLog.CollectionOf(record) is { } collection
                    ? $"this is Nightscout's {collection} alone"
                    : "this JSON is no Tidepool export, whose records have a type and a time";
                throw new InputException(null, what, Give, file.Path);
            }

            isEmpty = false;
            reader.Add(record);
        }

        var log = isEmpty ? throw new InputException(null, "this JSON has no record", Give, file.Path) : reader.log;
        reader.ConvertMinutes();
        log.Settle(file.Path);
        reader.CheckCalculations();
        var unit = options.GlucoseUnit ?? GlucoseUnit.MgPerDl;
        return log.ToContent("Tidepool", file.Path, reader.Basal(), reader.Offsets(), unit, hash);
    }

    private static UploadOrigin OriginOf(UploadRecord record) => new(
        record.Key("id", "_id"),
        record.Time("modifiedTime") ?? (long)(record.Number("_version") ?? 0),
        record.Key("guid"),
        unchecked(record.Key("uploadId") + (31 * record.Key("deviceId"))),
        record.Key("deviceId"));

    private void Add(UploadRecord record)
    {
        if (record.Has("exportError"))
        {
            throw record.Error(null, "Tidepool says here that the export is incomplete", "Export fewer days.");
        }

        Place(record, record.Time("time"));
        var user = record.Key("_userId", "userId");
        person = user == 0 || person == 0 || user == person
            ? person | user
            : throw record.Error(null, "the export is of several people", "Give each person a file.");
        if (IsDeleted(record))
        {
            return;
        }

        var type = record.Text("type")?.Trim().ToLowerInvariant() ?? throw record.Missing("type");
        if (record.Number("timezoneOffset", -7 * 1440, 7 * 1440, "minutes") is { } offset && type is "cbg" or "basal")
        {
            offsets.Add((type == "basal", record.Place.Time, (long)(offset * Minute)));
        }

        switch (type)
        {
            case "cbg":
                AddReading(record);
                break;
            case "basal":
                AddBasal(record);
                break;
            case "bolus":
                AddBolus(record, OriginOf(record));
                break;
            case "wizard":
                AddCalculation(record);
                break;
            case "insulin":
                AddInjection(record);
                break;
            case "food":
                var carbs = record.Child("nutrition")?.Child("carbohydrate");
                AddCarbs(record, carbs?.Amount("net", LogAmount.Carbs), carbs?.Text("units"));
                _ = record.Has("amount");
                break;
            case "deviceevent" when record.Is("status", "suspended") && record.Is("subType", "status"):
                // The same stop is usually a basal record too.
                var length = record.Number("duration", 0, 8 * LongestBasal, "ms") ?? 0;
                Add(UploadKind.Suspend, record, OriginOf(record), 0, length);
                return;
            case "smbg":
                log.Warn(record.Place.Time, "a meter's reading is not the sensor's, and was passed over");
                return;
            case var _ when WithoutDoses().IsMatch(type):
                return;
            case var _ when UploadRecord.SoundsLikeInsulin(type):
                throw record.Error("type", "gstc does not know this type, which may hold insulin");
            default:
                log.Warn(record.Place.Time, "its type is unknown and shows no insulin, so it was passed over");
                record.RefuseUnread();
                return;
        }

        // Beside a known type, this is only the device's own account of the same.
        _ = record.Has("payload");
        record.RefuseUnread();
    }

    /// <summary>An inactive record may be an old version of a live one, so only a deletion takes its id.</summary>
    private bool IsDeleted(UploadRecord record)
    {
        var isDeleted = record.Has("deletedTime") || record.Is("deleted", "true");
        if (isDeleted)
        {
            log.Supersede(OriginOf(record), isDeleted);
        }
        else if (!record.Is("_active", "false") && !record.Has("archivedTime"))
        {
            return false;
        }

        bolusIds.Add(record.Key("id", "_id"));
        log.Warn(record.Place.Time, "it is marked as deleted, and does not count");
        return true;
    }

    private void Add(
        UploadKind kind, UploadRecord record, UploadOrigin origin, double amount, double length = 0, double? sum = null)
    {
        log.Supersede(origin, isDeleted: false);
        var isPlanned = record.Mentions("annotations", "fabricated"u8);
        log.Add(new(kind, record.Place, origin, amount, length, IsPlanned: isPlanned, Delivered: sum));
    }

    private void AddReading(UploadRecord record)
    {
        var factor = record.Is("units", "mmol/L") ? MgPerDlInMmolPerL
            : record.Is("units", "mg/dL") ? 1
            : throw record.Error("units", "it is neither mmol/L nor mg/dL", "Correct the record.");

        // Tidepool keeps five decimals of mmol/L, so this gives back the sensor's own number.
        var value = Math.Round(factor * record.Number("value") ?? 0, 2);
        var beyond = record.Children("annotations").Find(note => note.Is("code", "bg/out-of-range"));
        if (beyond is not null)
        {
            log.Warn(record.Place.Time, "a reading beyond the sensor's range was taken as the end of that range");
            value = beyond.Is("value", "low") && value < LogReadings.Least ? LogReadings.SensorLow
                : beyond.Is("value", "high") && value is 0 or > LogReadings.Most ? LogReadings.SensorHigh
                : value;
        }

        if (value == 0)
        {
            log.Warn(record.Place.Time, "a glucose of 0 was taken as no reading");
            return;
        }

        log.AddReading(record, "value", value, record.Key("deviceId", "uploadId"));
    }

    private void AddBasal(UploadRecord record)
    {
        var kind = record.Is("deliveryType", "scheduled") ? UploadKind.Scheduled
            : record.Is("deliveryType", "temp") || record.Is("deliveryType", "automated") ? UploadKind.Temporary
            : record.Is("deliveryType", "suspend") ? UploadKind.Suspend
            : throw record.Error("deliveryType", "it is not scheduled, temp, automated or suspend");
        var length = record.Number("duration", 0, LongestBasal, "ms") ?? throw record.Missing("duration");
        var share = record.Number("percent", 0, 10);
        var rate = record.Amount("rate", LogAmount.Basal)
            ?? (kind == UploadKind.Suspend ? 0 : default(double?))
            ?? share * (record.Number("suppressed.rate") ?? record.Child("suppressed")?.Number("rate"))
            ?? throw record.Missing("rate");
        if (kind == UploadKind.Suspend && rate > 0)
        {
            throw record.Error("rate", "a suspended pump has none");
        }

        var payload = record.Mentions("payload", "deliveredUnits"u8) ? record.Child("payload") : null;
        Add(kind, record, OriginOf(record), rate, length, payload?.Amount("deliveredUnits", LogAmount.Bolus));
    }

    private void AddBolus(UploadRecord record, UploadOrigin origin)
    {
        var (now, later) = (record.Amount("normal", LogAmount.Bolus), record.Amount("extended", LogAmount.Bolus));
        var form = record.Text("subType")?.ToLowerInvariant() ?? "";
        if ((now is null && (later is null || form.StartsWith("dual", StringComparison.Ordinal)))
            || (later is null && form.EndsWith("square", StringComparison.Ordinal)))
        {
            throw record.Error(null, "the bolus does not say what was delivered, in normal and extended");
        }

        bolusIds.Add(origin.Id);
        Add(UploadKind.Bolus, record, origin, now ?? 0);
        if (later > 0)
        {
            var length = record.Number("duration", 0, Day, "ms") ?? throw record.Missing("duration");
            Add(UploadKind.Extended, record, origin, later.Value, length);
        }

        // A pump that is uploaded again with another time zone gives all its doses again, hours away.
        var key = (origin.Pump, Shown: record.Key("deviceTime"), (now ?? 0) + (later ?? 0));
        if (key.Shown != 0 && !onPumpClock.TryAdd(key, (record.Place.Time, record.Key("uploadId")))
            && onPumpClock[key] is var (time, upload)
            && upload != record.Key("uploadId")
            && Math.Abs(time - record.Place.Time) > 2 * Minute)
        {
            throw record.Error(
                null,
                $"another upload has this bolus at {UploadPlace.Show(time)}, with the same time on the pump's clock",
                "Delete the upload whose time zone is wrong, and export again.");
        }
    }

    /// <summary>The calculator's bolus is a record of its own, or stands inside, or both.</summary>
    private void AddCalculation(UploadRecord record)
    {
        AddCarbs(record, record.Amount("carbInput", LogAmount.Carbs), record.Text("carbUnits"));
        if (record.Child("bolus") is not { } bolus)
        {
            calculations.AddRange(record.Has("bolus") ? [(record.Place, record.Key("bolus"))] : []);
        }
        else if (!IsDeleted(bolus))
        {
            Place(bolus, bolus.Has("time") ? bolus.Time("time") : record.Place.Time);
            AddBolus(bolus, OriginOf(bolus) with { Source = ~OriginOf(record).Source });
            _ = bolus.Has("payload");
            bolus.RefuseUnread();
        }
    }

    private void AddInjection(UploadRecord record)
    {
        if (record.Child("formulation")?.Child("simple")?.Text("actingType") is not ("rapid" or "short"))
        {
            throw record.Error(
                null, "this injection is not known to act fast, as a study's insulin does", "Export other days.");
        }

        var units = record.Child("dose")?.Amount("total", LogAmount.Bolus) ?? throw record.Missing("dose.total");
        log.Warn(record.Place.Time, "an injection counts as a bolus");
        Add(UploadKind.Bolus, record, OriginOf(record) with { Pump = 0 }, units);
    }

    private void AddCarbs(UploadRecord record, double? amount, string? unit)
    {
        if (amount > 0 && unit is null or "grams")
        {
            Add(UploadKind.Carbs, record, OriginOf(record), amount ?? 0);
        }
        else if (amount > 0)
        {
            log.Warn(record.Place.Time, "its carbs are not in grams, and were passed over");
        }
    }

    /// <summary>The data model has durations in ms, but Tidepool's export tools rewrite them in minutes.</summary>
    private void ConvertMinutes()
    {
        var basals = log[UploadKind.Scheduled].Concat(log[UploadKind.Temporary]).Where(basal => basal.Length > 0);
        if (!basals.Any() || basals.Any(basal => basal.Length > LongestBasal / Minute * 8))
        {
            return;
        }

        foreach (var kind in Enum.GetValues<UploadKind>())
        {
            var most = (kind == UploadKind.Extended ? Day : LongestBasal * 8) / Minute;
            for (var k = 0; k < log[kind].Count; k++)
            {
                var each = log[kind][k];
                var longer = each with { Length = each.Length * Minute };

                // A status may stay in ms. A stop of seconds would then last for days, while the pump runs.
                var isBrief = kind == UploadKind.Suspend && longer.Length > Day
                    && basals.Any(basal => basal.Time > each.Time && basal.Time < longer.End - Hour);
                log[kind][k] = each.Length <= most && !isBrief ? longer : each;
            }
        }

        // In seconds or hours, they would not meet.
        var all = log[UploadKind.Scheduled].Concat(log[UploadKind.Temporary]).Concat(log[UploadKind.Suspend]);
        var ordered = all.DistinctBy(basal => basal.Time).OrderBy(basal => basal.Time).ToList();
        var apart = ordered.Zip(ordered.Skip(1)).Count(two => Math.Abs(two.First.End - two.Second.Time) > Minute);
        if (2 * apart >= ordered.Count)
        {
            throw ordered[0].Place.Error("duration", "the basals' are in neither ms nor minutes", "Export them again.");
        }
    }

    private void CheckCalculations()
    {
        var times = log[UploadKind.Bolus].ConvertAll(bolus => bolus.Time);
        foreach (var (place, _) in calculations.Where(each => !bolusIds.Contains(each.Id)))
        {
            // Anonymised exports change the ids, and not the links to them.
            var next = times.BinarySearch(place.Time - (2 * Minute)) is var index && index >= 0 ? index : ~index;
            if (next == times.Count || times[next] > place.Time + (2 * Minute))
            {
                throw place.Error("bolus", "it names a bolus that the export lacks", "Export all types of data.");
            }
        }
    }

    private Steps<double> Basal()
    {
        var basals = log[UploadKind.Scheduled].Concat(log[UploadKind.Temporary]).Concat(log[UploadKind.Suspend])
            .Where(basal => basal.Length > 0)
            .OrderBy(basal => basal.Time)
            .ToList();
        var known = new Steps<double>(double.NaN);
        var hasRates = basals.Exists(basal => basal.Kind != UploadKind.Suspend);
        if (!hasRates && log.Recorded(out var isLoop) is var recorded && isLoop)
        {
            log.Warn(0, "there is no basal rate, so the micro-boluses were taken for all the insulin");
            recorded.Times.ToList().ForEach(time => known.Set(time, recorded[time] ? 0 : double.NaN));
            return known;
        }

        CheckOverlaps(basals);
        var spans = basals.Select(each => (each.Time, each.End, (int)each.Kind, each.Amount));
        var rates = Steps<double>.Layered(spans, double.NaN);
        foreach (var time in rates.Times)
        {
            // Records meet only to within seconds, and the last one still tells of the reading at its end.
            if (!double.IsNaN(rates[time]) || (rates.After(time) - time > Minute && time < log.Span.Last))
            {
                known.Set(time, rates[time]);
            }
            else if (rates.After(time) - time > Minute)
            {
                known.Set(time + 1, double.NaN);
            }
        }

        return known;
    }

    private void CheckOverlaps(List<UploadEvent> basals)
    {
        var (shared, last) = (0L, 0L);
        foreach (var (basal, next) in basals.Zip(basals.Skip(1)))
        {
            var overlap = Math.Min(basal.End, next.End) - next.Time;
            if (overlap <= Minute || basal.Amount == next.Amount || basal.IsPlanned)
            {
                continue;
            }

            log.Warn(next.Time, "it starts before the last basal record ends, and takes over");
            if (basal.Origin.Pump != next.Origin.Pump && basal.Origin.Pump != 0 && next.Origin.Pump != 0)
            {
                (shared, last) = ((next.Time - last < Day ? shared : 0) + overlap, next.Time);
            }

            if (shared > Hour)
            {
                throw UploadEvents.TwoPumps(next);
            }
        }
    }

    /// <summary>The pump's clock, or else the sensor's.</summary>
    private Steps<long> Offsets()
    {
        var ofPump = offsets.Exists(each => each.IsBasal);
        offsets.RemoveAll(each => each.IsBasal != ofPump || each.Time == 0);
        offsets.Sort();
        var steps = new Steps<long>(offsets.FirstOrDefault().Offset);
        offsets.ForEach(each => steps.Set(each.Time, each.Offset));
        return steps;
    }

    /// <summary>Settings, advice, and what primes the tubing.</summary>
    [GeneratedRegex(
        @"^(?:upload|deviceevent|dosingdecision|\w+ketone|water|physicalactivity|reportedstate|alert|"
        + @"(?:pump|cgm|controller)(?:settings[\w.]*|status))\z")]
    private static partial Regex WithoutDoses();
}

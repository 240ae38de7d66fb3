using System.Security.Cryptography;
using System.Text.RegularExpressions;
using static Gstc.Model.UploadLog;

namespace Gstc.Model;

/// <summary>Reads a folder with Nightscout's entries, treatments and profile.</summary>
internal static partial class NightscoutLog
{
    private const string Entries = "entries", Treatments = "treatments", Profile = "profile";

    /// <summary>Nightscout's codes for a sensor's faults lie below this, which is itself a sensor's Low.</summary>
    private const double LeastReading = 39;

    private static readonly string[] Collections = [Entries, Treatments, Profile];

    public static LogContent Read(string folder, LogOptions options)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var log = new UploadLog();
        var files = FilesIn(folder, log);
        var profiles = new NightscoutProfiles(log);
        var treatments = new NightscoutTreatments(log, profiles);
        ReadAll(Profile, profiles.AddDocument);
        ReadAll(Entries, record => AddEntry(record, log));
        ReadAll(Treatments, treatments.Add);
        log.Settle(folder);
        var (schedule, offsets, unit) = profiles.Follow();
        var basal = treatments.Basal(schedule);
        return log.ToContent("Nightscout", folder, basal, offsets, options.GlucoseUnit ?? unit, hash);

        void ReadAll(string collection, Action<UploadRecord> add)
        {
            var isEmpty = true;
            foreach (var path in files[collection])
            {
                using var file = UploadFile.Open(path);
                foreach (var record in file.IsJson ? file.Records(hash) : throw NotJson(path))
                {
                    isEmpty = false;
                    RefuseStranger(record, collection);
                    add(record);
                }
            }

            if (isEmpty)
            {
                throw new InputException(null, $"there is no record of {collection}", Download(collection), folder);
            }
        }
    }

    /// <summary>Null if the record is of none of the three.</summary>
    public static string? CollectionOf(UploadRecord record) =>
        record.Has("eventType") || record.Has("insulin") ? Treatments
        : record.Has("store") || (record.Has("carbratio") && !record.Has("type")) ? Profile
        : record.Has("sgv") || record.Has("mbg") || record.Is("type", "cal") ? Entries
        : null;

    public static bool IsDeleted(UploadRecord record) =>
        record.Is("isValid", "false") || record.Is("isValid", "0") || record.Is("deleted", "true")
        || record.Is("isDeleted", "true");

    private static string Download(string collection) =>
        $"Save /api/v1/{collection}.json from the site as {collection}.json, with a date range and a large count.";

    private static InputException NotJson(string path) =>
        new(null, "this is not JSON", "Unpack it, download it again as JSON, or move it out of the folder.", path);

    /// <summary>By name, or else by the first record, since a file of any name may hold insulin.</summary>
    private static ILookup<string?, string> FilesIn(string folder, UploadLog log)
    {
        ILookup<string?, string> files;
        try
        {
            files = Directory.GetFiles(folder).Order(StringComparer.Ordinal).ToLookup(CollectionOfFile);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(null, "the folder cannot be read", "Check its permissions.", folder);
        }

        var missing = Array.FindAll(Collections, collection => !files.Contains(collection));
        return missing switch
        {
            [] => files,
            [_, _, _] => throw new InputException(null, "this is a folder, with no JSON from Nightscout", Give, folder),
            _ => throw new InputException(
                null, $"the folder lacks Nightscout's {string.Join(" and ", missing)}", Download(missing[0]), folder),
        };

        string? CollectionOfFile(string path)
        {
            var name = Path.GetFileName(path).ToLowerInvariant();
            var named = Array.FindAll(Collections, each => name.Contains(each[..^1], StringComparison.Ordinal));
            if (Unread().IsMatch(name))
            {
                return null;
            }

            if (named is [var only] && JsonOrPacked().IsMatch(name))
            {
                return only;
            }

            // An empty file has nothing to tell, and a pipe would wait for ever.
            using var file = new FileInfo(path).Length > 0 ? UploadFile.Open(path) : null;
            var records = file?.IsJson == true ? file.Records().Take(100) : [];
            var collection = records.Select(CollectionOf).FirstOrDefault(each => each is not null);
            if (collection is null && (named is [_, ..] || JsonOrPacked().IsMatch(name)))
            {
                log.Warn(0, "a file in the folder is not JSON of entries, treatments or a profile, and was not read");
            }

            return collection;
        }
    }

    private static void RefuseStranger(UploadRecord record, string collection)
    {
        if (CollectionOf(record) is { } other && other != collection)
        {
            throw record.Error(null, $"it belongs to Nightscout's {other}", "Give each collection its own file.");
        }

        if (record.Has("status") && record.Has("message") && !record.Has("created_at"))
        {
            throw record.Error(null, "this is the site's error message", "Download the file again, with a token.");
        }
    }

    private static void AddEntry(UploadRecord record, UploadLog log)
    {
        Place(record, record.Time("date", "mills", "dateString", "sysTime", "created_at"));
        record.RefuseUnread();
        double? word = record.Is("sgv", "low") || record.Is("sgv", "lo") ? LogReadings.SensorLow
            : record.Is("sgv", "high") || record.Is("sgv", "hi") ? LogReadings.SensorHigh
            : null;
        if (IsDeleted(record))
        {
            log.Warn(record.Place.Time, "it is marked as deleted, and does not count");
        }
        else if (record.Is("type", "mbg") || (word ?? record.Number("sgv")) is not { } value)
        {
            log.Warn(record.Place.Time, "it has no sensor's reading (a meter's, perhaps), and was passed over");
        }
        else if (value >= LeastReading)
        {
            log.AddReading(record, "sgv", value, record.Key("device"));
        }
        else if (double.IsInteger(value))
        {
            log.Warn(record.Place.Time, "an sgv below 39 is a sensor's error code, and was taken as no reading");
        }
        else
        {
            throw record.Error("sgv", "it looks like mmol/L, but Nightscout keeps mg/dL", Download(Entries));
        }
    }

    /// <summary>Hidden files, what mongodump says of a collection, and the devices' status, which is huge.</summary>
    [GeneratedRegex(@"^\.|\.metadata\.json\z|device.?status")]
    private static partial Regex Unread();

    [GeneratedRegex(@"\.(?:(?:nd)?jsonl?|gz|zip|bz2|xz|zst|7z)\z")]
    private static partial Regex JsonOrPacked();
}

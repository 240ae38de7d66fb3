using System.Globalization;
using System.Text.RegularExpressions;
using static Gstc.Model.UploadLog;

namespace Gstc.Model;

/// <summary>The scheduled basal rate, by Nightscout's profile documents and the switches between them.</summary>
internal sealed partial class NightscoutProfiles(UploadLog log)
{
    private const string Mend = "Correct the profile.";

    private readonly List<Document> documents = [];
    private readonly List<Switch> switches = [];

    public void AddDocument(UploadRecord record)
    {
        if (NightscoutLog.IsDeleted(record))
        {
            return;
        }

        // The oldest form is one profile with no store, which Nightscout holds from the beginning if it has no date.
        var store = record.Child("store");
        var start = record.Time("startDate", "mills", "date")
            ?? (record.Has("startDate") ? throw record.Error("startDate", "it is unreadable", WriteTime)
                : store is null ? 0
                : record.Time("created_at") ?? 0);
        Dictionary<string, Lazy<Schedule>> schedules = new(StringComparer.OrdinalIgnoreCase);
        foreach (var name in store?.Names ?? [""])
        {
            schedules[name] = Read(store?.Child(name) ?? record, record);
        }

        var usual = record.Text("defaultProfile")?.Trim() ?? (schedules.Count == 1 ? schedules.Keys.First() : "");
        var lacking = record.Error("defaultProfile", "it names no profile of the store", Mend);
        schedules.TryAdd(usual, new(() => throw lacking));
        var saved = record.Time("srvModified", "created_at") ?? 0;
        documents.Add(new(start, saved, record.Place, usual, schedules, record.Has("enteredBy")));
    }

    /// <summary>AndroidAPS also notes the profile that took effect, with its percentage and shift in it.</summary>
    public void AddSwitch(UploadRecord record, UploadOrigin origin, bool isEffective)
    {
        if (record.Place.Time == 0)
        {
            throw record.Error(null, "its time is missing or unreadable", WriteTime);
        }

        // AndroidAPS gave the shift in hours, and since its version 3 in ms.
        var shift = isEffective ? 0 : record.Number("timeshift", -Day, Day) ?? 0;
        var length = record.Number("originalDuration", 0, 1000 * Day, "ms")
            ?? Minute * record.Number("duration", 0, 1000 * Day / Minute, "minutes");
        var own = record.Has("profileJson")
            ? Read(record.Child("profileJson") ?? throw record.Error("profileJson", "it is no profile"), record)
            : null;
        switches.Add(new(
            record.Place.Time,
            length > 0 ? record.Place.Time + (long)length : long.MaxValue,
            origin,
            record.Text("profile")?.Trim(),
            own,
            isEffective ? 1 : record.Number("percentage", 1, 1000) / 100 ?? 1,
            (long)(Math.Abs(shift) <= 24 ? shift * Hour : shift),
            own is not null && (record.Has("originalProfileName") || record.Mentions("enteredBy", "AndroidAPS"u8))));
    }

    /// <summary>The rate (U/h; NaN where no profile tells), the clock's offset, and the person's unit.</summary>
    public (Steps<double> Rates, Steps<long> Offsets, GlucoseUnit Unit) Follow()
    {
        var stored = new Steps<Document?>(null);
        foreach (var document in documents.OrderBy(each => (each.Start, each.Saved)))
        {
            if (stored[document.Start] is { } rival && (rival.Start, rival.Saved) == (document.Start, document.Saved)
                && !rival.HasRatesOf(document)
                && !documents.Exists(later => later.Start <= log.Span.First && later.Start > rival.Start))
            {
                throw document.Place.Error(null, "another profile has the same dates and other rates", Mend);
            }

            stored.Set(document.Start, document);
        }

        var live = switches.Where(each => !log.IsSuperseded(each.Origin))
            .OrderBy(each => (each.Start, -each.End, each.Share));
        var switched = Steps<Switch?>.Layered(
            live.Select(each => (each.Start, each.End, each.End == long.MaxValue ? 0 : 1, (Switch?)each)), null);

        var (rates, unit) = (new Steps<double>(double.NaN), GlucoseUnit.MgPerDl);
        Steps<long>? offsets = null;
        for (var time = log.Span.First; time <= log.Span.Last;)
        {
            // A new document ends a switch, but AndroidAPS leaves its pump as it is when it saves its profiles.
            var (document, change) = (stored[time], switched[time]);
            change = change?.Start < document?.Start && !(change.IsOfAaps && !document.NamesUploader) ? null : change;
            var usual = document?.Schedules.GetValueOrDefault(document.Usual);
            var named = change?.Name is { } name ? document?.Schedules.GetValueOrDefault(name) : usual;
            var schedule = (change?.Own ?? named)?.Value;

            // Every zone changes its offset on a quarter of an hour.
            var next = time - (time % (Hour / 4)) + (Hour / 4);
            next = Math.Min(next, Math.Min(stored.After(time), switched.After(time)));
            if (schedule is null)
            {
                rates.Set(time, double.NaN);
                time = next;
                continue;
            }

            var zone = schedule.Zone
                ?? usual?.Value.Zone
                ?? (schedule.Rates.Times.Count == 1 ? TimeZoneInfo.Utc : throw NoZone(schedule.Place));
            var offset = (long)zone.GetUtcOffset(DateTime.UnixEpoch.AddMilliseconds(time)).TotalMilliseconds;
            var ofDay = (time + offset - (change?.Shift ?? 0)) % Day;
            rates.Set(time, schedule.Rates[ofDay] * (change?.Share ?? 1));
            (offsets ??= new(offset)).Set(time, offset);
            unit = schedule.Unit ?? unit;
            time = Math.Min(next, time + Math.Min(schedule.Rates.After(ofDay), Day) - ofDay);
        }

        return (rates, offsets ?? new(0), unit);
    }

    /// <summary>A fault counts only if the profile is ever in force.</summary>
    private static Lazy<Schedule> Read(UploadRecord profile, UploadRecord record)
    {
        try
        {
            var rates = new Steps<double>(double.NaN);
            var blocks = profile.Children("basal")
                .ConvertAll(block => (Start: StartOf(block), Rate: block.Amount("value", LogAmount.Basal)));
            blocks.Sort();
            blocks = blocks.Count > 0 ? blocks : [(0, profile.Amount("basal", LogAmount.Basal))];
            foreach (var (start, rate) in blocks.Prepend((0, blocks[^1].Rate)))
            {
                rates.Set(start, rate ?? throw record.Error("basal", "a rate is missing", Mend));
            }

            if (blocks.Distinct().Count() > blocks.DistinctBy(block => block.Start).Count())
            {
                throw record.Error("basal", "two rates start at one time", Mend);
            }

            var units = profile.Text("units") ?? record.Text("units");
            GlucoseUnit? unit = units is null ? null
                : units.Contains("mmol", StringComparison.OrdinalIgnoreCase) ? GlucoseUnit.MmolPerL
                : GlucoseUnit.MgPerDl;
            var name = (profile.Text("timezone") ?? record.Text("timezone"))?.Trim();
            var zone = name is null ? null : ZoneOf(name) ?? throw NoZone(record.Place);
            return new(new Schedule(rates, zone, unit, record.Place));
        }
        catch (InputException error)
        {
            return new(() => throw error);
        }
    }

    /// <summary>Nightscout goes by <c>time</c>, and leaves <c>timeAsSeconds</c> stale when that is edited.</summary>
    private static long StartOf(UploadRecord block) => block.Text("time") is not { } text
        ? (long)(1000 * block.Number("timeAsSeconds", 0, 86_399) ?? throw block.Error("basal", "it lacks a time", Mend))
        : TimeOnly.TryParseExact(text.Trim(), ["H:mm", "H:mm:ss"], CultureInfo.InvariantCulture, default, out var time)
        ? time.Ticks / TimeSpan.TicksPerMillisecond
        : throw block.Error("basal", "a time is not one such as 06:30", Mend);

    private static InputException NoZone(UploadPlace place) => place.Error(
        "timezone", "it is missing, or not known on this machine", "Write one such as Europe/Berlin, or +01:00.");

    /// <summary>Loop writes ETC/GMT+5 for behind UTC, as POSIX does. Phones write GMT+05:00 for ahead.</summary>
    private static TimeZoneInfo? ZoneOf(string name)
    {
        if (FixedOffset().Match(name) is not { Success: true, Groups: var parts })
        {
            return TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone : null;
        }

        var minutes = (60 * double.Parse(parts["h"].Value, CultureInfo.InvariantCulture))
            + int.Parse("0" + parts["m"].Value, CultureInfo.InvariantCulture);
        var isAhead = parts["sign"].Value == (parts["etc"].Success ? "-" : "+");
        var offset = TimeSpan.FromMinutes(Math.Round(isAhead ? minutes : -minutes));
        return minutes <= 14 * 60 ? TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name) : null;
    }

    [GeneratedRegex(
        @"^(?:(?<etc>etc/gmt)(?<sign>[+-])(?<h>[0-9]{1,2}(?:\.[0-9]+)?)"
        + @"|(?:gmt|utc)?(?<sign>[+-])(?<h>[0-9]{1,2}):?(?<m>[0-5][0-9]))\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex FixedOffset();

    /// <summary>Its rates are by ms from midnight.</summary>
    private sealed record Schedule(Steps<double> Rates, TimeZoneInfo? Zone, GlucoseUnit? Unit, UploadPlace Place);

    private sealed record Document(
        long Start,
        long Saved,
        UploadPlace Place,
        string Usual,
        Dictionary<string, Lazy<Schedule>> Schedules,
        bool NamesUploader)
    {
        public bool HasRatesOf(Document other) =>
            Schedules.GetValueOrDefault(Usual)?.Value.Rates is { } one
            && other.Schedules.GetValueOrDefault(other.Usual)?.Value.Rates is { } two
            && one.Times.Concat(two.Times).All(time => one[time] == two[time]);
    }

    private sealed record Switch(
        long Start,
        long End,
        UploadOrigin Origin,
        string? Name,
        Lazy<Schedule>? Own,
        double Share,
        long Shift,
        bool IsOfAaps);
}

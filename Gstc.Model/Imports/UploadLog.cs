using System.Security.Cryptography;
using static System.FormattableString;

namespace Gstc.Model;

/// <summary>Gathers what the records of an export tell, in any order, and makes a log of it. Times are in ms.</summary>
internal sealed class UploadLog
{
    public const long Minute = 60_000, Hour = 60 * Minute, Day = 24 * Hour;

    public const string Give =
        "Give a CSV file, a Tidepool JSON export, or a folder with Nightscout's entries, treatments and profile.";

    public const string WriteTime = "Write it with its offset from UTC, as in 2026-01-05T07:30:00Z.";

    private const int MostEvents = 4_000_000;

    private readonly List<UploadEvent>[] events =
        Array.ConvertAll(Enum.GetValues<UploadKind>(), _ => new List<UploadEvent>());

    private readonly Dictionary<ulong, long> versions = [];
    private readonly Dictionary<string, (int Count, long First)> warnings = [];
    private List<UploadReading> readings = [];
    private int count;

    /// <summary>The times of the first and the last reading or event, once the log is settled.</summary>
    public (long First, long Last) Span { get; private set; }

    public List<UploadEvent> this[UploadKind kind] => events[(int)kind];

    /// <summary>Notes the record's time in its place, unless no pump or sensor can have had it.</summary>
    public static void Place(UploadRecord record, long? time)
    {
        const long Year2001 = 978_307_200_000, Year2100 = 4_102_444_800_000;
        record.Place = record.Place with { Time = time is >= Year2001 and < Year2100 ? time.Value : 0 };
    }

    /// <summary>One warning serves all the records that it is true of. A time of 0 is none.</summary>
    public void Warn(long time, string warning) => warnings[warning] = warnings.TryGetValue(warning, out var old)
        ? (old.Count + 1, Math.Min(old.First, time))
        : (1, time);

    /// <summary>Notes a version of a record, whatever it holds. A deletion wins over a record of its version.</summary>
    public void Supersede(UploadOrigin origin, bool isDeleted)
    {
        if (origin.Id != 0 && (isDeleted || origin.Version > 0))
        {
            var version = isDeleted ? origin.Version == 0 ? long.MaxValue : origin.Version + 1 : origin.Version;
            versions[origin.Id] = Math.Max(version, versions.GetValueOrDefault(origin.Id));
        }
    }

    public bool IsSuperseded(UploadOrigin origin) => origin.Version < versions.GetValueOrDefault(origin.Id);

    public void Add(UploadEvent added)
    {
        if (added.Time == 0)
        {
            throw added.Place.Error(null, "its time is missing or unreadable", WriteTime);
        }

        var kind = added.Kind switch
        {
            UploadKind.Carbs => LogAmount.Carbs,
            UploadKind.Bolus or UploadKind.Extended => LogAmount.Bolus,
            _ => LogAmount.Basal,
        };
        if (added.Amount > kind.Most || added.Amount < 0)
        {
            throw added.Place.Error(null, Invariant($"it is not from 0 to {kind.Most} {kind.Unit}"), UploadRecord.Mend);
        }

        if (added.Amount > kind.Large)
        {
            Warn(added.Time, Invariant($"it is above {kind.Large} {kind.Unit}. Check for a lost decimal mark"));
        }

        Count(added.Place);
        this[added.Kind].Add(added);
    }

    /// <summary>A sensor's reading, mg/dL, at the record's time.</summary>
    public void AddReading(UploadRecord record, string field, double value, ulong source)
    {
        if (value is < LogReadings.Least or > LogReadings.Most)
        {
            throw record.Error(field, "it is no reading in the unit that it should have", "Correct the record.");
        }

        if (record.Place.Time == 0)
        {
            Warn(0, "a reading has no readable time with an offset from UTC, and was passed over");
            return;
        }

        Count(record.Place);
        readings.Add(new(record.Place.Time, value, source));
    }

    /// <summary>Once all is added: orders it, and counts everything once.</summary>
    public void Settle(string? path)
    {
        readings = readings.Count > 0 ? UploadReading.Distinct(readings, this, path) : throw new InputException(
            null, "the export has no sensor reading with a readable time", "Export days with a sensor.", path);
        for (var k = 0; k < events.Length; k++)
        {
            events[k] = UploadEvents.Distinct(events[k], this);
        }

        var doses = this[UploadKind.Bolus].Concat(this[UploadKind.Extended]);
        var boluses = doses.Where(bolus => bolus.Amount >= 1).OrderBy(bolus => bolus.Time).ToList();
        foreach (var (bolus, next) in boluses.Zip(boluses.Skip(1)))
        {
            var isLike = (next.Kind, next.Amount) == (bolus.Kind, bolus.Amount);
            if ((isLike || next.Origin.Source != bolus.Origin.Source) && next.Time - bolus.Time < 4 * Minute)
            {
                Warn(next.Time, "the bolus may copy the one before it, and both count. Check that there were two");
            }
        }

        var all = events.SelectMany(some => some);
        long[] times = [.. readings.Select(each => each.Time), .. all.Select(each => each.Time)];
        Array.Sort(times);
        Span = (times[0], times[^1]);
        if (Span.Last - Span.First > LogTimeline.MostDays * Day
            || times.Skip(1).Where((time, k) => time - times[k] > LogTimeline.YearDays * Day).Any())
        {
            throw new InputException(
                null,
                $"the records run from {UploadPlace.Show(Span.First)} to {UploadPlace.Show(Span.Last)}, which is over "
                + Invariant($"three years or has a gap of over {LogTimeline.YearDays} days"),
                "Export fewer days, or correct the stray time.",
                path);
        }
    }

    /// <summary>
    /// Whether doses were being recorded. A loop records one every few minutes, and a person a few a day, so a much
    /// longer lull means that records are missing. Carbs show nothing, as they may come from another app.
    /// </summary>
    public Steps<bool> Recorded(out bool isLoop)
    {
        var all = events[..(int)UploadKind.Carbs].SelectMany(some => some).OrderBy(each => each.Time).ToList();
        var gaps = all.Skip(1).Select((each, k) => each.Time - all[k].Time).Where(gap => gap <= Day).ToList();
        var dense = gaps.Where(gap => gap <= Hour).Sum();
        isLoop = dense > 6 * Hour && 3 * dense > 2 * gaps.Sum();
        var longest = gaps.DefaultIfEmpty().Max();
        var edge = gaps.Count < 10 ? Day : Math.Clamp(longest * 5 / 4, Hour, isLoop ? 3 * Hour : Day);
        var wait = all.Count > 0 ? all[0].Time - Span.First : 0;
        if (wait > Math.Max(3 * Hour, longest) && wait <= edge)
        {
            Warn(all[0].Time, Invariant($"no dose comes in the {wait / Hour} hours before, so one may be missing"));
        }

        var recorded = new Steps<bool>(false);
        var until = Span.First;
        foreach (var (k, each) in all.Index())
        {
            // A loop may be switched off for days, and then a night is no loss.
            var lull = isLoop && k > 3 && all[k - 1].Time - all[k - 4].Time <= 3 * Hour ? Day / 2 : Day;
            recorded.Set(until, each.Time - until <= (k == 0 ? edge : lull));
            recorded.Set(Math.Max(until, each.Time), true);
            until = Math.Max(until, each.End + 1);
        }

        recorded.Set(until, Span.Last - until <= edge);
        return recorded;
    }

    /// <param name="name">Of the format.</param>
    /// <param name="path">For errors.</param>
    /// <param name="basal">U/h without extended boluses; NaN where it is not known.</param>
    /// <param name="offsets">Of the person's clock from UTC.</param>
    /// <param name="unit">In which the person reads glucose.</param>
    /// <param name="hash">Of all that was read.</param>
    public LogContent ToContent(
        string name, string? path, Steps<double> basal, Steps<long> offsets, GlucoseUnit unit, IncrementalHash hash)
    {
        var rows = UploadRows.Of(this, readings, basal);
        var read = rows.Count(row => row.Glucose is not null);
        var unknown = rows.Where(row => row is { Glucose: not null, Basal: null }).Select(row => row.Minute).ToList();
        if (unknown.Count == read)
        {
            throw new InputException(
                null,
                "the export does not tell the basal rate at any reading",
                "Export the pump's records for the days of the readings. "
                + "Nightscout also needs a profile whose startDate is before them.",
                path);
        }

        List<string> said = [.. warnings.OrderBy(each => each.Key, StringComparer.Ordinal).Select(Worded)];
        if (unknown.Count > 0)
        {
            var (from, to) = (Shown(TimeAt(unknown[0])), Shown(TimeAt(unknown[^1])));
            said.Insert(
                0,
                Invariant($"The export does not tell what insulin was given at {unknown.Count} of {read} readings, ")
                + Invariant($"from {from:yyyy-MM-dd HH:mm} to {to:yyyy-MM-dd HH:mm}, so those do not count. ")
                + "Check that all the pump's records for those days were downloaded.");
        }

        said.AddRange(LogDoubts.Of([.. rows]));
        var changes = offsets.Times.Where(time => time > Span.First && time <= Span.Last).Prepend(Span.First);
        LogClock[] clocks = [.. changes.Select(time => new LogClock((time - Span.First) / 6e4, Shown(time)))];
        return new(rows, clocks, unit, said, $"a {name} export", Convert.ToHexStringLower(hash.GetCurrentHash()));

        long TimeAt(double minute) => Span.First + (long)Math.Round(minute * Minute);

        DateTime Shown(long time) => new DateTime(1970, 1, 1).AddMilliseconds(time + offsets[time]);

        string Worded(KeyValuePair<string, (int Count, long First)> each)
        {
            var (warning, (times, first)) = each;
            var more = times > 1 ? Invariant($" and {times - 1} more") : "";
            return first == 0
                ? Invariant($"{char.ToUpperInvariant(warning[0])}{warning[1..]}{(times > 1 ? $" ({times})" : "")}.")
                : Invariant($"Record at {Shown(first):yyyy-MM-dd HH:mm}{more}: {warning}.");
        }
    }

    private void Count(UploadPlace place)
    {
        if (++count > MostEvents)
        {
            throw place.Error(null, "the export passes the limit of 4 million records", "Export fewer days.");
        }
    }
}

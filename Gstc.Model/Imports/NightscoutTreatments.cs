using static Gstc.Model.UploadLog;

namespace Gstc.Model;

/// <summary>Reads treatments as Nightscout's own pages, AndroidAPS, Loop, Trio, OpenAPS and xDrip write them.</summary>
internal sealed class NightscoutTreatments(UploadLog log, NightscoutProfiles profiles)
{
    private const long Longest = 7 * Day;

    public void Add(UploadRecord record)
    {
        Place(record, record.Time("created_at", "date", "mills", "timestamp"));
        var type = NightscoutWords.Letters(record.Text("eventType"));
        var origin = new UploadOrigin(
            record.Key("identifier", "_id"),
            record.Time("srvModified") ?? 0,
            record.Key("syncIdentifier", "uuid", "pumpId"),
            record.Key("enteredBy", "app", "device"),
            type == "tempbasal" ? record.Key("pumpSerial", "enteredBy") : record.Key("pumpSerial"),
            record.Key("eventType"));
        var isDeleted = NightscoutLog.IsDeleted(record);
        log.Supersede(origin, isDeleted);
        if (isDeleted)
        {
            log.Warn(record.Place.Time, "it is marked as deleted, and does not count");
            return;
        }

        var kind = NightscoutWords.KindOf(record, type);
        if (kind is not null)
        {
            NightscoutWords.CheckNotes(record, type);
        }

        switch (type)
        {
            case var _ when kind is UploadKind.Temporary:
                AddTemporary(record, origin, isEnd: type == "tempbasalend");
                break;
            case var _ when kind is UploadKind.Suspend:
                log.Add(new(UploadKind.Suspend, record.Place, origin, 0, LengthOf(record) ?? 0));
                break;
            case var _ when kind is UploadKind.Resume:
                log.Add(new(UploadKind.Resume, record.Place, origin, 0, 0));
                break;
            case var _ when type == "profileswitch" || record.Has("profileJson"):
                profiles.AddSwitch(record, origin, isEffective: type != "profileswitch");
                break;
            case "note" when record.Text("_type") is { } name
                && (name == "BasalProfileStart" || !UploadRecord.SoundsLikeInsulin(name)):
                // The amounts in the rest of a pump's history are of primes and reservoirs.
                _ = record.Has("amount") | record.Has("rate");
                AddDose(record, origin, type);
                break;
            default:
                AddDose(record, origin, type);
                break;
        }

        if (record.Number("carbs", -LogAmount.Carbs.Most, LogAmount.Carbs.Most, "g") is { } carbs and not 0)
        {
            if (carbs > 0)
            {
                log.Add(new(UploadKind.Carbs, record.Place, origin, carbs, 0));
            }
            else
            {
                log.Warn(record.Place.Time, "its carbs are negative, and were passed over");
            }
        }

        record.RefuseUnread();
    }

    /// <summary>
    /// The rate without extended boluses, U/h. Loop's overrides play no part: they leave the pump's schedule as it is,
    /// and act through temporary rates.
    /// </summary>
    public Steps<double> Basal(Steps<double> schedule)
    {
        var recorded = log.Recorded(out _);
        var temporary = Steps<UploadEvent?>.Layered(
            log[UploadKind.Temporary].Select(each => (each.Time, each.End, 0, (UploadEvent?)each)), null);
        var stops = Steps<double>.Layered(Stops(), 1);
        CutExtended();
        RefuseLongRates();

        // Where no profile tells, a few temporary rates would be a skewed sample of the day.
        var bare = Enumerable.Range(0, (int)((log.Span.Last - log.Span.First) / (7 * Minute)))
            .Select(k => log.Span.First + (7 * Minute * k))
            .Where(time => recorded[time] && double.IsNaN(schedule[time]));
        var suffice = 10 * bare.Count(time => temporary[time] is { IsShare: false }) >= 9 * bare.Count();

        var basal = new Steps<double>(double.NaN);
        for (var time = log.Span.First; time <= log.Span.Last;)
        {
            var rate = temporary[time] is not { } temp ? schedule[time]
                : temp.IsShare ? temp.Amount * schedule[time]
                : temp.Amount;
            rate = stops[time] == 0 ? 0 : stops[time] * rate;
            basal.Set(time, recorded[time] && (suffice || !double.IsNaN(schedule[time])) ? rate : double.NaN);
            time = Math.Min(
                Math.Min(schedule.After(time), temporary.After(time)),
                Math.Min(stops.After(time), recorded.After(time)));
        }

        return basal;
    }

    private static double? LengthOf(UploadRecord record) =>
        record.Number("durationInMilliseconds", 0, Longest, "ms")
        ?? Minute * record.Number("duration", 0, Longest / Minute, "minutes");

    private void AddTemporary(UploadRecord record, UploadOrigin origin, bool isEnd)
    {
        // Nightscout's percent is the change. OpenAPS passes on the pump's own, in which 100 is the schedule.
        var isShare = record.Mentions("temp", "percent"u8);
        var (absolute, rate) = (record.Number("absolute"), record.Number("rate"));
        var percent = 100 + record.Number("percent", -100, 900) ?? (isShare ? rate : null);
        isShare = percent is not null && (isShare || absolute is null);
        var amount = isShare ? percent / 100 : absolute ?? rate;
        var length = isEnd ? 0 : LengthOf(record) ?? (amount is null ? 0 : throw record.Missing("duration"));

        // AndroidAPS has already added an emulated bolus to the rate.
        _ = record.Has("extendedEmulated");
        var delivered = record.Amount("amount", LogAmount.Bolus);
        amount = length == 0 ? 0
            : amount ?? delivered * Hour / length
            ?? throw record.Error(null, "the temporary basal has no rate and no percent");
        log.Add(new(UploadKind.Temporary, record.Place, origin, amount.Value, length, isShare, IsPlanned: true)
        {
            Delivered = delivered,
        });
    }

    /// <summary>A duration of over a day is likely in seconds, unless the rate meets the last or the next.</summary>
    private void RefuseLongRates()
    {
        var rates = log[UploadKind.Temporary];
        var strays = rates.Where((rate, k) => rate is { Amount: > 0, Length: > Day } && !Meets(k - 1) && !Meets(k));
        if (strays.FirstOrDefault() is { } stray)
        {
            throw stray.Place.Error("duration", "no pump keeps a temporary rate for over a day", UploadRecord.Mend);
        }

        bool Meets(int k) => k >= 0 && k + 1 < rates.Count && rates[k].Length > 0
            && Math.Abs(rates[k].End - rates[k + 1].Time) <= Minute;
    }

    /// <summary>Nightscout counts <c>insulin</c> as a bolus whatever the event's type is.</summary>
    private void AddDose(UploadRecord record, UploadOrigin origin, string type)
    {
        var (normal, square) = (record.Child("bolus"), record.Child("square"));
        var injections = record.Children("insulinInjections");
        var parts = injections.Count > 0
            ? injections.Sum(each => each.Amount("units", LogAmount.Bolus) ?? throw record.Missing("units"))
            : PartOf(normal) + PartOf(square);
        if (normal is null && record.Has("bolus") && record.Text("bolus") != record.Text("insulin"))
        {
            throw record.Error("bolus", "this may be insulin, in a form that gstc does not read");
        }

        var insulin = record.Amount("insulin", LogAmount.Bolus);
        var units = insulin > 0 ? insulin.Value : parts;
        if (parts > units + 0.01)
        {
            throw record.Error("insulin", "it is less than the doses inside the record");
        }

        NightscoutWords.Check(record, type, units, insulin is not null, log);
        if (record.Is("type", "priming") || type is "prime" or "priming")
        {
            log.Warn(record.Place.Time, "insulin that primed the tubing does not count");
            return;
        }

        var (later, length) = (0.0, 0.0);
        var isPlanned = type == "combobolus";
        if (square is not null)
        {
            (later, length) = (PartOf(square), LengthOf(square) ?? 0);
            units -= later;
        }
        else if (isPlanned && (record.Has("splitExt") || record.Has("splitNow") || record.Has("relative")))
        {
            (units, later, length) = Combo(record, insulin);
        }
        else if (units > 0 && (record.Is("type", "dual") || Says("dual") || Says("multiwave")))
        {
            throw record.Error(null, "the dual bolus does not say how it was split");
        }
        else if (units > 0
            && (record.Is("type", "square") || Says("square") || Says("extended")
                || (LengthOf(record) >= 30 * Minute && !(record.Number("carbs") > 0))))
        {
            (units, later, length) = (0, units, LengthOf(record) ?? 0);
        }

        if (units > 0)
        {
            log.Add(new(UploadKind.Bolus, record.Place, origin, units, 0));
        }

        if (later > 0 || (isPlanned && units == 0))
        {
            length = length > 0 || later == 0 ? length : throw record.Error("duration", "the extended bolus has none");
            log.Add(new(UploadKind.Extended, record.Place, origin, later, length, IsPlanned: isPlanned));
        }

        bool Says(string word) => type.Contains(word, StringComparison.Ordinal);

        double PartOf(UploadRecord? bolus) => bolus is null ? 0
            : bolus.Amount("amount", LogAmount.Bolus) ?? (record.Has("insulin") ? 0 : throw record.Missing("insulin"));
    }

    /// <summary>
    /// There <c>enteredinsulin</c> is the whole, <c>insulin</c> the first part, and <c>relative</c> the rest in U/h.
    /// </summary>
    private static (double Now, double Later, double Length) Combo(UploadRecord record, double? insulin)
    {
        var length = LengthOf(record) ?? 0;
        var rate = record.Number("relative", 0);
        var whole = record.Amount("enteredinsulin", LogAmount.Bolus) ?? (rate is null ? insulin : null);
        var share = (record.Number("splitNow", 0, 100) ?? 100 - record.Number("splitExt", 0, 100)) / 100;
        var now = (insulin < whole ? insulin : null) ?? whole * share ?? insulin ?? 0;
        return (now, rate * length / Hour ?? whole * (1 - share) ?? 0, length);
    }

    /// <summary>0 while the pump stands, and NaN from a stop with no end to the next sign of delivery.</summary>
    private IEnumerable<(long Start, long End, int Rank, double Factor)> Stops()
    {
        var resumes = log[UploadKind.Resume].ConvertAll(each => each.Time);
        var signs = log[UploadKind.Temporary].Concat(log[UploadKind.Bolus]).Select(each => each.Time).Order().ToList();
        var stops = log[UploadKind.Suspend].ConvertAll(each => each.Time);
        foreach (var stop in log[UploadKind.Suspend])
        {
            var (resume, sign) = (First(resumes, stop.Time), First(signs, stop.Time + Minute));
            var isOwn = resume - stop.Time <= Day && resume <= First(stops, stop.Time + 1);
            if (stop.Length > 0 || isOwn || (resume <= sign && resume < long.MaxValue))
            {
                yield return (stop.Time, stop.Length > 0 ? Math.Min(stop.End, resume) : resume, 0, 0);
                continue;
            }

            log.Warn(stop.Time, "the pump stops, and no record says when it starts again");
            yield return (stop.Time, sign, 0, double.NaN);
        }

        static long First(List<long> times, long from) =>
            (times.BinarySearch(from) is var index && index >= 0 ? index : ~index) is var next && next < times.Count
                ? times[next]
                : long.MaxValue;
    }

    /// <summary>A combo bolus says what was planned. The next one ends it, and so does a stop of the pump.</summary>
    private void CutExtended()
    {
        var extended = log[UploadKind.Extended];
        var cuts = new Steps<long>(0);
        var enders = extended.Where(each => each.IsPlanned).Concat(log[UploadKind.Suspend]);
        foreach (var each in enders.OrderBy(each => each.Time))
        {
            cuts.Set(each.Time, each.Time);
        }

        for (var k = 0; k < extended.Count; k++)
        {
            var (bolus, length) = (extended[k], cuts.After(extended[k].Time) - extended[k].Time);
            if (bolus.IsPlanned && length < bolus.Length)
            {
                extended[k] = bolus with { Amount = bolus.Amount * length / bolus.Length, Length = length };
            }
        }
    }
}

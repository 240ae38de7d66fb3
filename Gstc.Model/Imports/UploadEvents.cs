namespace Gstc.Model;

/// <summary>What a record tells of. The rates are in the order in which they hide each other.</summary>
internal enum UploadKind
{
    Scheduled,
    Temporary,
    Suspend,
    Resume,
    Bolus,
    Extended,
    Carbs,
}

/// <summary>Who wrote a record, as <see cref="UploadRecord.Key"/>s; 0 where it does not say.</summary>
/// <param name="Id">The record's own.</param>
/// <param name="Version">A record supersedes those with its id and a lower version.</param>
/// <param name="Event">What the uploader calls the event, whichever record holds it.</param>
/// <param name="Source">The uploader, or the upload.</param>
/// <param name="Pump">The pump.</param>
/// <param name="Type">What the uploader calls this sort of event.</param>
internal readonly record struct UploadOrigin(
    ulong Id, long Version, ulong Event, ulong Source, ulong Pump, ulong Type = 0);

/// <summary>A dose, a rate or a meal.</summary>
/// <param name="Kind">Which.</param>
/// <param name="Place">With its time.</param>
/// <param name="Origin">Whose.</param>
/// <param name="Amount">U, U/h or g. NaN if records disagree.</param>
/// <param name="Length">ms.</param>
/// <param name="IsShare">Whether the amount is a multiple of the scheduled rate.</param>
/// <param name="IsPlanned">Whether the length is only what was to come when the pump was read.</param>
/// <param name="Delivered">The units that a rate's pulses came to, as Loop tells.</param>
internal sealed record UploadEvent(
    UploadKind Kind,
    UploadPlace Place,
    UploadOrigin Origin,
    double Amount,
    double Length,
    bool IsShare = false,
    bool IsPlanned = false,
    double? Delivered = null)
{
    public long Time => Place.Time;

    public long End => Time + (long)Math.Round(Length);
}

/// <summary>Counts each event once, however often it was uploaded.</summary>
internal static class UploadEvents
{
    /// <summary>
    /// One uploader may cut a time to the second, and two may have clocks that differ by a minute or two. No loop
    /// gives micro-boluses that close together.
    /// </summary>
    private const long OneClock = 2000, TwoClocks = 2 * UploadLog.Minute;

    /// <summary>So many changes of pump in a day are no replacement.</summary>
    private const int MostTurns = 6;

    /// <summary>Bounds the search for a copy, so that a file with one time in all its records is quick too.</summary>
    private const int MostNear = 64;

    /// <summary>Events of one kind in order of time, without those that were deleted, changed or repeated.</summary>
    public static List<UploadEvent> Distinct(List<UploadEvent> events, UploadLog log)
    {
        events.RemoveAll(each => log.IsSuperseded(each.Origin));
        events.Sort((one, other) => one.Time != other.Time
            ? one.Time.CompareTo(other.Time)
            : (one.Length, one.Amount, one.Origin.Source).CompareTo((other.Length, other.Amount, other.Origin.Source)));

        List<UploadEvent> kept = [];
        Dictionary<ulong, int> ofId = [];
        HashSet<(int Index, ulong Source)> matched = [];
        foreach (var each in events)
        {
            var index = ofId.TryGetValue(each.Origin.Id, out var same) ? same : FindRepeated(each);
            if (index < 0)
            {
                index = kept.Count;
                kept.Add(each);
            }
            else
            {
                kept[index] = Merged(kept[index], each, log);
                matched.Add((index, each.Origin.Source));
            }

            if (each.Origin.Id != 0)
            {
                ofId[each.Origin.Id] = index;
            }
        }

        RefuseTwoPumps(kept);
        return kept is [{ Kind: >= UploadKind.Bolus }, ..] ? WithoutEchoes(kept, log) : AsDelivered(kept, log);

        // An event has one copy from each other uploader, so that a run of equal doses keeps its count.
        int FindRepeated(UploadEvent each)
        {
            var found = -1;
            var first = Math.Max(0, kept.Count - MostNear);
            for (var k = kept.Count - 1; k >= first && each.Time - kept[k].Time <= TwoClocks; k--)
            {
                var (other, apart) = (kept[k], each.Time - kept[k].Time);
                var isEqual = Math.Abs(other.Amount - each.Amount) < 1e-4 && other.IsShare == each.IsShare;
                var isRate = each.Kind < UploadKind.Bolus;
                if (isRate ? (each.Length == 0) != (other.Length == 0) : AreParts(each, other))
                {
                    continue;
                }

                if ((isRate ? apart == 0 : isEqual && apart <= OneClock)
                    || (!isRate && each.Origin.Event != 0 && each.Origin.Event == other.Origin.Event))
                {
                    return k;
                }

                var isCopy = isEqual
                    && (!isRate || (k == kept.Count - 1 && Math.Abs(each.Length - other.Length) < OneClock))
                    && other.Origin.Source != each.Origin.Source;
                found = isCopy && !matched.Contains((k, each.Origin.Source)) ? k : found;
            }

            return found;
        }
    }

    public static InputException TwoPumps(UploadEvent at) => at.Place.Error(
        null, "two pumps give insulin over the same hours", "Keep to one person and one pump, or export other days.");

    /// <summary>One uploader may give a meal's bolus and a correction at once, and the two may be equal.</summary>
    private static bool AreParts(UploadEvent one, UploadEvent other) =>
        (one.Kind, one.Time, one.Origin.Source) == (UploadKind.Bolus, other.Time, other.Origin.Source)
        && one.Origin is { Id: not 0, Event: 0 }
        && other.Origin.Id != 0
        && one.Origin.Type != other.Origin.Type;

    /// <summary>Without the doses that would be repeats in a CSV log, whatever their ids say.</summary>
    private static List<UploadEvent> WithoutEchoes(List<UploadEvent> doses, UploadLog log)
    {
        var (kind, scale) = doses[0].Kind == UploadKind.Carbs ? (LogRepeats.Carbs, 1) : (LogRepeats.Boluses, 1000);
        var distinct = doses.Select(each => (each.Time, each.Amount)).Distinct().ToList();
        var timed = distinct.Select(each => ((double)each.Time / UploadLog.Minute, scale * each.Amount));
        var (near, ends) = LogRepeats.Among(timed, kind);
        var echoes = near.Concat(ends).Select(k => distinct[k]).ToHashSet();
        foreach (var (time, _) in echoes)
        {
            log.Warn(time, "an equal amount came just before, and counts once. If there were two, give their sum");
        }

        return doses.FindAll(each => !echoes.Contains((each.Time, each.Amount)));
    }

    /// <summary>Spreads what each rate delivered over the time for which it ran, or else makes a bolus of it.</summary>
    private static List<UploadEvent> AsDelivered(List<UploadEvent> rates, UploadLog log)
    {
        for (var k = 0; k < rates.Count; k++)
        {
            if (rates[k] is not { Delivered: { } units, Amount: >= 0 } rate)
            {
                continue;
            }

            // Where the next rate cuts it short, the units may be those given until then, or those planned.
            var cut = Math.Min(rate.Length, k + 1 < rates.Count ? rates[k + 1].Time - rate.Time : rate.Length);
            var isCut = cut > 0 && (rate.IsShare || 2 * units * UploadLog.Hour < rate.Amount * (cut + rate.Length));
            var length = isCut ? cut : rate.Length;
            var spread = units > 0 ? units * UploadLog.Hour / length : 0;
            if (spread > Math.Max(LogAmount.Basal.Large, 2 * rate.Amount))
            {
                log.Add(new(UploadKind.Bolus, rate.Place, rate.Origin with { Pump = 0 }, units, 0));
                spread = 0;
            }

            rates[k] = rate with { Amount = spread, Length = length, IsShare = false };
        }

        return rates;
    }

    private static UploadEvent Merged(UploadEvent first, UploadEvent again, UploadLog log)
    {
        var isRate = first.Kind < UploadKind.Bolus;
        var agree = Math.Abs(first.Amount - again.Amount) < 1e-4 && first.IsShare == again.IsShare;
        if (again.Time - first.Time > TwoClocks || (!agree && !isRate))
        {
            throw again.Place.Error(
                null,
                $"the record at {UploadPlace.Show(first.Time)} has the same id, and another time or amount",
                "Remove the one that is wrong.");
        }

        if (!agree && first.Origin.Pump != again.Origin.Pump && first.Origin.Pump != 0 && again.Origin.Pump != 0)
        {
            throw TwoPumps(again);
        }

        log.Warn(again.Time, agree ? "it repeats another, and counts once" : "two rates start at once, so none holds");

        // A plan is uploaded again when it is cut short, and an account of delivery when more has been delivered.
        var isFirstTruer = first.IsPlanned == again.IsPlanned
            ? (first.End < again.End) == first.IsPlanned
            : again.IsPlanned;
        var truer = isFirstTruer ? first : again;
        return first with
        {
            Amount = agree ? first.Amount : double.NaN,
            Length = Math.Max(truer.Length, truer.End - first.Time),
            IsPlanned = truer.IsPlanned,
            Delivered = truer.Delivered ?? first.Delivered ?? again.Delivered,
            Origin = first.Origin with { Pump = first.Origin.Pump == again.Origin.Pump ? first.Origin.Pump : 0 },
        };
    }

    private static void RefuseTwoPumps(List<UploadEvent> events)
    {
        var named = events.FindAll(each => each.Origin.Pump != 0 && each.Kind != UploadKind.Carbs);

        // Where only the uploader names the pump, two people may take turns at one. Then their rates do not overlap.
        var turns = named.Skip(1)
            .Where((each, k) => each.Origin.Pump != named[k].Origin.Pump
                && (each.Origin.Pump != each.Origin.Source || named[k].End - each.Time > OneClock))
            .ToList();
        var crowded = turns.Skip(MostTurns).Where((each, k) => each.Time - turns[k].Time < UploadLog.Day);
        if (crowded.FirstOrDefault() is { } at)
        {
            throw TwoPumps(at);
        }
    }
}

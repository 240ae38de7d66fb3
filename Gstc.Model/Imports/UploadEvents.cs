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
internal readonly record struct UploadOrigin(ulong Id, long Version, ulong Event, ulong Source, ulong Pump);

/// <summary>A dose, a rate or a meal.</summary>
/// <param name="Kind">Which.</param>
/// <param name="Place">With its time.</param>
/// <param name="Origin">Whose.</param>
/// <param name="Amount">U, U/h or g. NaN if records disagree.</param>
/// <param name="Length">ms.</param>
/// <param name="IsShare">Whether the amount is a multiple of the scheduled rate.</param>
/// <param name="IsPlanned">Whether the length is only what was to come when the pump was read.</param>
internal sealed record UploadEvent(
    UploadKind Kind,
    UploadPlace Place,
    UploadOrigin Origin,
    double Amount,
    double Length,
    bool IsShare = false,
    bool IsPlanned = false)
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
        return kept;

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
                if (isRate && (each.Length == 0) != (other.Length == 0))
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
            Origin = first.Origin with { Pump = first.Origin.Pump == again.Origin.Pump ? first.Origin.Pump : 0 },
        };
    }

    private static void RefuseTwoPumps(List<UploadEvent> events)
    {
        var named = events.FindAll(each => each.Origin.Pump != 0 && each.Kind != UploadKind.Carbs);
        var turns = named.Skip(1).Where((each, k) => each.Origin.Pump != named[k].Origin.Pump).ToList();
        var crowded = turns.Skip(MostTurns).Where((each, k) => each.Time - turns[k].Time < UploadLog.Day);
        if (crowded.FirstOrDefault() is { } at)
        {
            throw TwoPumps(at);
        }
    }
}

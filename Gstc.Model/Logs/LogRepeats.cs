using static System.FormattableString;

namespace Gstc.Model;

/// <summary>Finds what a log has twice. A dose that counted twice would make insulin look weaker than it is.</summary>
internal static class LogRepeats
{
    /// <summary>Minutes within which no pump gives two doses, and within which no person does.</summary>
    private const double Instant = 0.5, Moment = 2;

    /// <summary>Minutes that a large bolus takes to deliver.</summary>
    private const double Delivery = 20;

    /// <summary>So many equal doses in a row are a flow: micro-boluses, an extended bolus or a slow meal.</summary>
    private const int Flow = 4;

    private const int LeastPairs = 4;

    public static Kind Boluses { get; } = new("bolus", Pulse: 100, LogBasal.MicroBolus);

    public static Kind Carbs { get; } = new("carbs", Pulse: 1, Small: 5);

    /// <summary>
    /// The <paramref name="entries"/>, which are in order of time, with all that is repeated taken out.
    /// </summary>
    public static LogEntry[] Without(LogTable log, LogEntry[] entries)
    {
        LogEntry[] kept = [.. entries];
        RemoveCopies(log, kept);
        foreach (var k in Repeated(log, kept, Boluses, entry => entry.Bolus))
        {
            kept[k] = kept[k] with { Bolus = 0 };
        }

        foreach (var k in Repeated(log, kept, Carbs, entry => entry.Carbs))
        {
            kept[k] = kept[k] with { Carbs = 0 };
        }

        return [.. kept.Where((entry, k) =>
            ReferenceEquals(entry, entries[k]) || entry is not { Glucose: null, Basal: null, Bolus: 0, Carbs: 0 })];
    }

    /// <summary>
    /// Overlapping exports leave whole rows twice. Their rates stay, since the last at one time holds.
    /// </summary>
    private static void RemoveCopies(LogTable log, LogEntry[] entries)
    {
        List<CsvRow> plain = [], dosed = [];
        foreach (var same in LogTimeline.AtOneTime(entries).Where(same => same.Count > 1))
        {
            HashSet<(double?, double?, double, double)> seen = [];
            for (var k = same.Offset; k < same.Offset + same.Count; k++)
            {
                var entry = entries[k];
                if (!seen.Add((entry.Glucose, entry.Basal, entry.Bolus, entry.Carbs)))
                {
                    (entry.Bolus > 0 || entry.Carbs > 0 ? dosed : plain).Add(entry.Row);
                    entries[k] = entry with { Glucose = null, Bolus = 0, Carbs = 0 };
                }
            }
        }

        log.Warn(plain, "the row repeats another, and counts once.");
        log.Warn(dosed, "the row repeats another, and its bolus and carbs count once. "
            + "If there were two, write their sum in one row.");
    }

    private static IEnumerable<int> Repeated(LogTable log, LogEntry[] entries, Kind kind, Func<LogEntry, double> amount)
    {
        const string Remedy = "If there were two, write their sum in one row.";
        var (near, ends) = Among(entries.Select(entry => (entry.Time.TotalMinutes, amount(entry))), kind);
        log.Warn(
            near.Select(k => entries[k].Row),
            Invariant($"an earlier row within {Moment} minutes has the same {kind.Name}, which counts once. {Remedy}"));
        log.Warn(
            ends.Select(k => entries[k].Row),
            $"the {kind.Name} seems to be logged both where it starts and where it ends, and counts once. {Remedy}");
        return near.Concat(ends);
    }

    /// <summary>
    /// The places of the doses, in mU or g and in order of time, that repeat an earlier one at once or at its end.
    /// </summary>
    public static (int[] Near, int[] Ends) Among(IEnumerable<(double Minute, double Amount)> all, Kind kind)
    {
        var doses = all.Index()
            .Where(each => each.Item.Amount > 0)
            .Select(each => new Dose(each.Index, each.Item.Minute, Math.Round(each.Item.Amount, 1)))
            .ToList();
        var repeats = Runs(doses, Instant)
            .Where(run => run.Count < Flow || run[0].Amount > kind.Pulse)
            .SelectMany(run => run.Skip(1))
            .Select(dose => dose.Place)
            .ToHashSet();

        // Among flows or hourly doses, a short run may be a flow too, unless its doses are far larger. Where most doses
        // come in runs, it takes more of them to show that, as repeats swell their number.
        doses.RemoveAll(dose => repeats.Contains(dose.Place));
        var close = Runs(doses, Moment);
        var flows = close.Where(run => run.Count >= Flow).Select(run => run[0].Amount).ToList();
        var hours = doses.Count > 0 ? (doses[^1].Minute - doses[0].Minute) / 60 : 0;
        var isFrequent = doses.Count >= hours * (4 * close.Count > doses.Count ? 6 : 1);
        var least = flows.Count > 0 || isFrequent ? Math.Max(kind.Small, 2 * flows.DefaultIfEmpty().Max()) : 0;
        doses.RemoveAll(dose => dose.Amount <= least);
        var near = close.Where(run => run.Count < Flow && run[0].Amount > least);
        repeats.UnionWith(near.SelectMany(run => run.Skip(1)).Select(dose => dose.Place));

        var pairs = Runs(doses, Delivery).Where(run => run.Count == 2).ToList();
        var isHabit = pairs.Count >= LeastPairs && 4 * pairs.Count > doses.Count;
        int[] ends = isHabit && TakeLongerIfLarger(pairs) ? [.. pairs.Select(pair => pair[1].Place)] : [];
        return ([.. repeats.Except(ends)], ends);
    }

    /// <summary>The series of two or more equal doses, each within so many minutes of the last.</summary>
    private static List<List<Dose>> Runs(List<Dose> doses, double minutes)
    {
        List<List<Dose>> runs = [];
        Dictionary<double, (Dose Dose, List<Dose>? Run)> latest = [];
        foreach (var dose in doses)
        {
            List<Dose>? run = null;
            if (latest.TryGetValue(dose.Amount, out var last) && dose.Minute - last.Dose.Minute <= minutes + 1e-4)
            {
                run = last.Run ?? [last.Dose];
                run.Add(dose);
                runs.AddRange(last.Run is null ? [run] : []);
            }

            latest[dose.Amount] = (dose, run);
        }

        return runs;
    }

    /// <summary>
    /// Whether the time within pairs goes with their size, as that of delivery does and a habit's does not.
    /// </summary>
    private static bool TakeLongerIfLarger(List<List<Dose>> pairs)
    {
        var sizes = Centred(pair => pair[0].Amount);
        var times = Centred(pair => Math.Round(pair[1].Minute - pair[0].Minute, 3));
        return pairs.Count >= 2 * LeastPairs
            && Dot(times, times) > 1
            && Dot(sizes, times) > 0.9 * Math.Sqrt(Dot(sizes, sizes) * Dot(times, times));

        double[] Centred(Func<List<Dose>, double> value)
        {
            var mean = pairs.Average(value);
            return [.. pairs.Select(pair => value(pair) - mean)];
        }

        static double Dot(double[] left, double[] right) => left.Zip(right, (one, other) => one * other).Sum();
    }

    private readonly record struct Dose(int Place, double Minute, double Amount);

    /// <summary>Boluses or carbs.</summary>
    /// <param name="Name">In a warning.</param>
    /// <param name="Pulse">The most that may really come again within seconds.</param>
    /// <param name="Small">The most that may really come again within a minute.</param>
    internal sealed record Kind(string Name, double Pulse, double Small);
}

namespace Gstc.Model;

/// <summary>
/// Finds where the readings go on and the pump's data does not. An empty cell means no change, so this is told by a
/// silence that is far longer than the log's habit.
/// </summary>
internal static class LogOutages
{
    private const double Hour = 60;

    /// <summary>With fewer rates and boluses, a log has no habit.</summary>
    private const int LeastRecords = 6;

    private const int LeastReadings = 3;

    /// <summary>
    /// Takes the basal rate from the <paramref name="rows"/> there. Each is made of one of the moments.
    /// </summary>
    public static void LeaveOut(LogTable log, LogEntry[] moments, LogRow[] rows, bool hasMicroBoluses)
    {
        // Tools fill a table's empty cells with 0, so that is no sign of life.
        var records = Enumerable.Range(0, rows.Length)
            .Where(k => moments[k] is { Basal: > 0 } or { Bolus: > 0 })
            .ToList();
        var steps = records.Zip(records.Skip(1), (one, next) => rows[next].Minute - rows[one].Minute).Order().ToArray();
        var habit = records.Count < LeastRecords ? double.PositiveInfinity : steps[9 * steps.Length / 10];
        var rates = moments.Select(moment => moment.Basal).OfType<double>().ToList();
        var restates = habit <= Hour
            && 2 * rates.Zip(rates.Skip(1)).Count(pair => pair.First == pair.Second) > rates.Count;

        var first = Array.FindIndex(rows, row => row.Basal is not null);
        List<(int From, int To)> outages = rows[first].Minute > LogStretches.Silence ? [(0, first)] : [];
        foreach (var (last, next) in records.Prepend(-1).Zip(records.Append(rows.Length)))
        {
            var minutes = rows[Math.Min(next, rows.Length - 1)].Minute - rows[Math.Max(last, 0)].Minute;
            if (minutes > LogStretches.Silence && next > Math.Max(last + 1, first) && minutes > Longest(last + 1, next))
            {
                outages.Add((Math.Max(last + 1, first), next));
            }
        }

        outages.RemoveAll(outage =>
            rows[outage.From..outage.To].Count(row => row.Glucose is not null) < LeastReadings);
        foreach (var k in outages.SelectMany(outage => Enumerable.Range(outage.From, outage.To - outage.From)))
        {
            rows[k] = rows[k] with { Basal = null };
        }

        var hours = outages.Sum(outage => rows[outage.To - 1].Minute - rows[outage.From].Minute) / Hour;
        log.Warn(
            outages.Select(outage => moments[outage.From].Row),
            FormattableString.Invariant($"the pump's data is missing from there, so {hours:0.#} hours of readings ")
                + "were left out. If the pump ran on, give its basal rate there.");

        double Longest(int from, int to)
        {
            var isEdge = from == 0 || to == rows.Length;
            var isStopped = !hasMicroBoluses && moments[from..to].Any(moment => moment.Basal == 0);
            var isSteady = restates || (hasMicroBoluses && rows[from].Basal == 0);
            return isSteady ? Hour * (isStopped ? 12 : isEdge ? 3 : 6)
                : isEdge && habit <= Hour / 2 && !isStopped ? 6 * Hour
                : Math.Max(Hour * (isEdge ? 18 : 24), 1.5 * habit);
        }
    }
}

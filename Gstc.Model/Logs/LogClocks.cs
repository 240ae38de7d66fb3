using static System.FormattableString;

namespace Gstc.Model;

/// <summary>What a log shows of the clocks that timed it.</summary>
internal static class LogClocks
{
    /// <summary>Minutes: the grid on which glucose is looked up, and how long a meal takes to show.</summary>
    private const int Step = 5, Rise = 45;

    /// <summary>The most by which a time zone can put a clock out, minutes.</summary>
    private const int Furthest = 14 * 60;

    private const int LeastMeals = 8;

    /// <summary>The clock at the first of some entries in order of time, and at each change.</summary>
    public static List<LogClock> Of(LogEntry[] entries)
    {
        // Where one device writes UTC among another's local times, the local ones are what the person saw.
        var clocks = Changes(entries);
        var local = clocks.Count > 4 + (entries[^1].Time - entries[0].Time).TotalDays
            ? Changes(entries.Where(entry => entry.Stamp.Offset != TimeSpan.Zero))
            : clocks;
        local[0] = new(0, local[0].Shown.AddMinutes(-local[0].Minute));
        return local;

        List<LogClock> Changes(IEnumerable<LogEntry> some)
        {
            List<LogClock> changes = [];
            TimeSpan? offset = null;
            foreach (var entry in some.Where(entry => entry.Stamp.Offset != offset))
            {
                offset = entry.Stamp.Offset;
                changes.Add(new((entry.Time - entries[0].Time).TotalMinutes, entry.Stamp.OnWallClock));
            }

            return changes;
        }
    }

    /// <summary>
    /// The hours that hold two series of readings, as when a clock was put back and the file then sorted.
    /// </summary>
    public static HashSet<long> RepeatedHours(LogEntry[] entries)
    {
        var hours = entries.Where(entry => entry.Glucose is not null).ToLookup(HourOf);
        var usual = LogTable.Median(hours.Select(hour => (double)hour.Count()));
        return [.. hours.Where(IsRepeated).Select(hour => hour.Key)];

        bool IsRepeated(IGrouping<long, LogEntry> hour)
        {
            var count = hour.Count();
            var around = Math.Max(hours[hour.Key - 1].Count(), hours[hour.Key + 1].Count());
            if (usual < 2 || count < 1.7 * Math.Max(usual, around))
            {
                return false;
            }

            // Extra readings by hand keep no step, and copies have the same values.
            var inStep = hour.Zip(hour.Skip(2), (one, next) => (next.Time - one.Time).TotalHours * usual)
                .Count(steps => Math.Abs(steps - 1) < 0.2);
            var equal = hour.Zip(hour.Skip(1)).Count(pair => pair.First.Glucose == pair.Second.Glucose);
            return inStep >= 0.75 * (count - 2) && equal < 0.45 * count;
        }
    }

    public static long HourOf(LogEntry entry) => entry.Time.Ticks / TimeSpan.TicksPerHour;

    /// <summary>
    /// A warning if glucose turns upwards at some other time than the larger meals, or than the larger boluses where
    /// no carbs are logged; null if not.
    /// </summary>
    public static string? Check(IReadOnlyList<LogRow> rows)
    {
        var hasMeals = rows.Count(row => row.Carbs > 0) >= LeastMeals;
        var meals = Larger(rows, hasMeals ? row => row.Carbs : row => row.Bolus > LogBasal.MicroBolus ? row.Bolus : 0);
        if (meals.Length < LeastMeals)
        {
            return null;
        }

        var bends = Bends(rows);
        var lags = Enumerable.Range(-Furthest / Step, (2 * Furthest / Step) + 1).Select(steps => steps * Step).ToList();
        var best = lags.MaxBy(lag => At(lag).Sum());
        var usual = lags.Where(lag => lag >= (hasMeals ? -20 : -30) && lag <= 30).MaxBy(lag => At(lag).Sum());
        var gains = At(best).Zip(At(usual), (one, other) => one - other).ToList();
        var gain = gains.Average();
        var error = Math.Sqrt(gains.Sum(each => (each - gain) * (each - gain))) / gains.Count;

        // Summer time is the likeliest cause, and chance has few tries at it, so less evidence will do.
        var needed = (hasMeals, Math.Abs(best - 10)) switch
        {
            (true, <= 80) => 2.5,
            (true, <= 140) => 3,
            _ => 3.5,
        };
        if (best is > -35 and < 60 || gain <= needed * error || At(usual).Sum() > 0.55 * At(best).Sum())
        {
            return null;
        }

        return Invariant($"Glucose starts to rise about {Math.Abs(best)} minutes {(best < 0 ? "before" : "after")} ")
            + $"the logged {(hasMeals ? "meals" : "boluses")}, so the clocks of the pump and the sensor may differ. "
            + "Check summer time and time zones.";

        IEnumerable<double> At(int lag) => meals.Select(meal => bends.ElementAtOrDefault(meal + (lag / Step)));
    }

    /// <summary>The places on the grid of the amounts that are not small beside the others.</summary>
    private static int[] Larger(IReadOnlyList<LogRow> rows, Func<LogRow, double> amount)
    {
        var least = rows.Sum(row => amount(row) * amount(row)) / rows.Sum(amount) / 2;
        var places = rows.Where(row => amount(row) >= least).Select(row => (int)Math.Round(row.Minute / Step)).ToList();

        // The parts of one meal are no separate evidence.
        return [.. places.Where((place, k) => k == 0 || (place - places[k - 1]) * Step > Rise / 2)];
    }

    /// <summary>By how much more glucose rises after each point of the grid than before it; 0 near a gap.</summary>
    private static double[] Bends(IReadOnlyList<LogRow> rows)
    {
        const int LongestGap = 30, Span = Rise / Step;
        var levels = new double[(int)(rows[^1].Minute / Step) + 1];
        Array.Fill(levels, double.NaN);
        var readings = rows
            .Where(row => row.Glucose is not null)
            .Select(row => (row.Minute, Level: row.Glucose!.Value));
        foreach (var (from, to) in readings.Zip(readings.Skip(1)))
        {
            var minutes = to.Minute - from.Minute;
            for (var k = (int)Math.Ceiling(from.Minute / Step); minutes <= LongestGap && k * Step <= to.Minute; k++)
            {
                levels[k] = double.Lerp(from.Level, to.Level, ((k * Step) - from.Minute) / minutes);
            }
        }

        return [.. levels
            .Select((level, k) => k < Span || k + Span >= levels.Length
                ? 0
                : levels[k + Span] - (2 * level) + levels[k - Span])
            .Select(bend => double.IsNaN(bend) ? 0 : bend)];
    }
}

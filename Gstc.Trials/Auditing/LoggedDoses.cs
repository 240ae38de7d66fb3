using Gstc.Model;

namespace Gstc.Trials;

/// <summary>What a log says of a person's insulin, over the time for which it is known.</summary>
/// <param name="Days">That time.</param>
/// <param name="Daily">All insulin, U a day.</param>
/// <param name="Basal">The mean basal rate, mU/min.</param>
/// <param name="IsPulsed">Whether micro-boluses were counted as basal insulin.</param>
internal sealed record LoggedDoses(double Days, double Daily, double Basal, bool IsPulsed)
{
    /// <summary>So many boluses a day, each under this share of its insulin, are a pump's and not a person's.</summary>
    private const double FewestPulses = 24, LargestPulse = 1.0 / 80;

    /// <summary>A gap of up to so many minutes may be a night without rows.</summary>
    private const double Night = 16 * 60;

    /// <summary>Too much of either figure makes a study unsafe, so each doubt is settled downwards.</summary>
    public static LoggedDoses Of(IEnumerable<LogRow> rows)
    {
        var stretches = LogStretches.Of(rows).ToList();
        var (minutes, basal, extended, hours) = (0.0, 0.0, 0.0, new Dictionary<int, double>());
        List<double> boluses = [];
        foreach (var (row, next) in stretches.SelectMany(stretch => stretch.Zip(stretch.Skip(1))))
        {
            var (length, hour) = (next.Minute - row.Minute, (int)(row.Minute / 60));
            (minutes, basal) = (minutes + length, basal + (length * (row.Basal!.Value - row.Extended)));
            extended += length * row.Extended;
            hours[hour] = hours.GetValueOrDefault(hour) + (length * row.Basal.Value) + row.Bolus;
            boluses.AddRange(row.Bolus > 0 ? [row.Bolus] : []);
        }

        // A day's boluses are spread over its night too.
        var nights = stretches.Zip(stretches.Skip(1), (one, next) => next[0].Minute - one[^1].Minute);
        var bolused = boluses.Sum() + extended;
        var daily = 1440 * ((basal / minutes) + (bolused / (minutes + nights.Where(gap => gap <= Night).Sum())));

        // Some pulses are for meals. Most hours have none, so the middle one has basal insulin alone.
        var pulses = boluses.FindAll(bolus => bolus <= LargestPulse * daily);
        var isPulsed = pulses.Count >= FewestPulses * minutes / 1440;
        var most = Math.Max(basal / minutes, LogTable.Median(hours.Values) / 60);
        var rate = isPulsed ? Math.Min(most, (basal + pulses.Sum()) / minutes) : basal / minutes;
        return new(minutes / 1440, daily / 1000, rate, isPulsed);
    }
}

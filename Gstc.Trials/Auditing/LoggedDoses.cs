using Gstc.Model;

namespace Gstc.Trials;

/// <summary>What a log says of a person's insulin, over the time for which it is known.</summary>
/// <param name="Days">That time.</param>
/// <param name="Daily">All insulin, U a day.</param>
/// <param name="Basal">The mean basal rate, mU/min.</param>
/// <param name="IsPulsed">Whether boluses stand in for basal insulin, so that it had to be judged from them.</param>
internal sealed record LoggedDoses(double Days, double Daily, double Basal, bool IsPulsed)
{
    /// <summary>Basal insulin is about half of all. A rate that gives less than this is not the whole of it.</summary>
    private const double LeastBasalShare = 0.1;

    public static LoggedDoses Of(IEnumerable<LogRow> rows)
    {
        var (minutes, basal, hours) = (0.0, 0.0, new Dictionary<int, double>());
        foreach (var (row, next) in LogStretches.Of(rows).SelectMany(stretch => stretch.Zip(stretch.Skip(1))))
        {
            var (length, hour) = (next.Minute - row.Minute, (int)(row.Minute / 60));
            (minutes, basal) = (minutes + length, basal + (length * row.Basal!.Value));
            hours[hour] = hours.GetValueOrDefault(hour) + (length * row.Basal.Value) + row.Bolus;
        }

        // Most hours have no meal, so the middle one has basal insulin alone.
        var all = hours.Values.Sum();
        var isPulsed = basal < LeastBasalShare * all;
        var rate = isPulsed ? Math.Max(LogTable.Median(hours.Values) / 60, basal / minutes) : basal / minutes;
        return new(minutes / 1440, all / 1000 / (minutes / 1440), rate, isPulsed);
    }
}

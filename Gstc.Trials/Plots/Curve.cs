using Gstc.Model;
using OxyPlot;

namespace Gstc.Trials;

/// <summary>A quantity over time. The label may be any text of a user's. A value that is not finite leaves a gap.</summary>
internal sealed record Curve(string Label, IReadOnlyList<double> Values, double MinutesApart = 1)
{
    /// <summary>About one for each unit of a plot's width.</summary>
    private const int Buckets = 800;

    public double LastMinute => Math.Max(0, Values.Count - 1) * MinutesApart;

    /// <summary>
    /// The guard's latest decision at each value. Glucose is then drawn with its shadow, and insulin with its cuts.
    /// </summary>
    public IReadOnlyList<GuardStages>? Guard { get; init; }

    /// <summary>The guard's shadow, under the same label; null without a guard.</summary>
    public Curve? Shadow => Guard is null ? null : new(Label, [.. Guard.Select(stages => stages.Shadow)], MinutesApart);

    /// <summary>One <paramref name="value"/> of a run's rows, with its guard if it has one.</summary>
    public static Curve Of(string label, IReadOnlyList<TrajectoryRow> rows, Func<TrajectoryRow, double> value) =>
        new(label, [.. rows.Select(value)]) { Guard = GuardFigures.EachMinute(rows) };

    /// <summary>
    /// The <paramref name="values"/> of a log at its own <paramref name="times"/>, from minute 0 to the
    /// <paramref name="last"/>. The log's gaps stay.
    /// </summary>
    public static Curve Between(string label, IReadOnlyList<double> times, IReadOnlyList<double> values, double last)
    {
        const int Apart = 5, LongestJoin = 65;
        var (even, next) = (new double[(int)(last / Apart) + 1], Math.Min(1, times.Count - 1));
        for (var k = 0; k < even.Length; k++)
        {
            while (next < times.Count - 1 && times[next] < k * Apart)
            {
                next++;
            }

            var (before, from, to) = (Math.Max(0, next - 1), times[Math.Max(0, next - 1)], times[next]);
            even[k] = k * Apart >= from && k * Apart <= to && to - from <= LongestJoin
                ? double.Lerp(values[before], values[next], ((k * Apart) - from) / (to - from))
                : double.NaN;
        }

        return new(label, even, Apart);
    }

    /// <summary>The points to draw. A long curve keeps the lowest and highest of each stretch, so that no peak is lost.</summary>
    public IEnumerable<DataPoint> Points(double minutesPerUnit, double valuePerUnit)
    {
        var size = Math.Max(1, (Values.Count + Buckets - 1) / Buckets);
        for (var start = 0; start < Values.Count; start += size)
        {
            var (lowest, highest) = (start, start);
            for (var k = start + 1; k < Math.Min(start + size, Values.Count); k++)
            {
                lowest = Values[k] < Values[lowest] ? k : lowest;
                highest = Values[k] >= Values[highest] ? k : highest;
            }

            yield return At(Math.Min(lowest, highest));
            if (lowest != highest)
            {
                yield return At(Math.Max(lowest, highest));
            }
        }

        DataPoint At(int k) => double.IsFinite(Values[k]) ? new(k * MinutesApart / minutesPerUnit, Values[k] / valuePerUnit) : DataPoint.Undefined;
    }
}

/// <summary>The region between two curves of equal length, such as the 5th and 95th percentiles.</summary>
internal sealed record Band(string Label, IReadOnlyList<double> Low, IReadOnlyList<double> High, double MinutesApart = 1);

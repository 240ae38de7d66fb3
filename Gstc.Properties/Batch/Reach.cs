using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>The extremes of one run: all that the claims need to know of it.</summary>
internal readonly record struct Reach(double Lowest, double Highest, double LeastRate, double MostRate, double ActionError, double InsulinError)
{
    public static Reach Of(Trajectory run)
    {
        var (glucose, rate) = (run.Glucose, run.Rate);
        return new(glucose.Min, glucose.Max, rate.Min, rate.Max, Size(run.ActionError), Size(run.InsulinError));

        static double Size(Extremes? error) => error is { } seen ? Math.Max(-seen.Min, seen.Max) : 0;
    }

    public double Excess(Limits limits, Limit limit) => limit switch
    {
        Limit.GlucoseLow => limits.Excess(limit, Lowest),
        Limit.GlucoseHigh => limits.Excess(limit, Highest),
        Limit.Pump => Math.Max(limits.Excess(limit, LeastRate), limits.Excess(limit, MostRate)),
        Limit.ActionFunnel => limits.Excess(limit, ActionError),
        _ => limits.Excess(limit, InsulinError),
    };
}

/// <summary>The <see cref="Reach"/> of each lane's run so far.</summary>
internal struct ReachLanes<T>(T glucose)
    where T : struct, ILanes<T>
{
    private T lowest = glucose, highest = glucose, actionError, insulinError;
    private T leastRate = double.PositiveInfinity, mostRate = double.NegativeInfinity;

    public readonly Reach this[int lane] => new(lowest[lane], highest[lane], leastRate[lane], mostRate[lane], actionError[lane], insulinError[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Glucose(T value)
    {
        lowest = T.Select(T.LessThan(value, lowest), value, lowest);
        highest = T.Select(T.GreaterThan(value, highest), value, highest);
    }

    /// <summary>These minima and maxima keep a NaN, which is a broken pump claim.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Decision(in Stages<T> stages)
    {
        leastRate = T.Min(leastRate, stages.Rate);
        mostRate = T.Max(mostRate, stages.Rate);
        actionError = T.Max(actionError, T.Abs(stages.ActionError));
        insulinError = T.Max(insulinError, T.Abs(stages.InsulinError));
    }
}

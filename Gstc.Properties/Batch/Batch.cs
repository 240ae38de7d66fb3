using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>The extremes of one run: all that the claims need to know of it.</summary>
internal readonly record struct Reach(double Lowest, double Highest, double LeastRate, double MostRate, double ActionError, double InsulinError)
{
    public double Excess(Limits limits, Limit limit) => limit switch
    {
        Limit.GlucoseLow => limits.Excess(limit, Lowest),
        Limit.GlucoseHigh => limits.Excess(limit, Highest),
        Limit.Pump => Math.Max(limits.Excess(limit, LeastRate), limits.Excess(limit, MostRate)),
        Limit.ActionFunnel => limits.Excess(limit, ActionError),
        _ => limits.Excess(limit, InsulinError),
    };
}

/// <summary>The <see cref="Reach"/> of eight runs so far.</summary>
internal struct ReachLanes(Lanes glucose)
{
    private Vector512<double> lowest = glucose.Value, highest = glucose.Value, actionError, insulinError;
    private Vector512<double> leastRate = Vector512.Create(double.PositiveInfinity), mostRate = Vector512.Create(double.NegativeInfinity);

    public readonly Reach this[int lane] => new(lowest[lane], highest[lane], leastRate[lane], mostRate[lane], actionError[lane], insulinError[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Glucose(Lanes value)
    {
        lowest = Vector512.ConditionalSelect(Vector512.LessThan(value.Value, lowest), value.Value, lowest);
        highest = Vector512.ConditionalSelect(Vector512.GreaterThan(value.Value, highest), value.Value, highest);
    }

    /// <summary>These minima and maxima keep a NaN, which is a broken pump claim.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Decision(in Stages<Lanes> stages)
    {
        (leastRate, mostRate) = (Vector512.Min(leastRate, stages.Rate.Value), Vector512.Max(mostRate, stages.Rate.Value));
        actionError = Vector512.Max(actionError, Vector512.Abs(stages.ActionError.Value));
        insulinError = Vector512.Max(insulinError, Vector512.Abs(stages.InsulinError.Value));
    }
}

/// <summary>
/// Simulates scenarios eight at a time, in the lanes of a vector, from the same plant, law and integrator as
/// <see cref="Simulator"/>. The lanes share a clock, so every input must change on a tick of the <see cref="Timetable"/>,
/// as generated ones do. One instance serves one thread and allocates nothing as it runs.
/// </summary>
internal abstract class Batch
{
    protected Batch(ClosedLoop loop, Timetable clock)
    {
        (Allowed, Clock, Inputs) = (loop.Assumptions, clock, new(clock));
        var steps = Math.Ceiling((Allowed.SampleTime * loop.StepsPerMinute) - 1e-9);
        InputException.Unless(
            steps * clock.Ticks * clock.SamplesPerTick < 2e8,
            Allowed.IsIdeal ? "controller.funnel_i" : "duration",
            "the loop is too stiff to simulate for this long",
            "Widen the funnels or shorten the cases.");
        (Steps, Step) = ((int)steps, Allowed.SampleTime / steps);
    }

    protected Assumptions Allowed { get; }

    protected Timetable Clock { get; }

    protected InputLanes Inputs { get; }

    /// <summary>Integration steps in a sample.</summary>
    protected int Steps { get; }

    /// <summary>Their length in minutes.</summary>
    protected double Step { get; }

    /// <summary>Runs one to eight <paramref name="scenarios"/>; lane k of the result belongs to the k-th.</summary>
    public ReachLanes Run(ReadOnlySpan<Scenario> scenarios, CancellationToken cancellation)
    {
        Inputs.Load(scenarios);
        return Run(cancellation);
    }

    protected abstract ReachLanes Run(CancellationToken cancellation);
}

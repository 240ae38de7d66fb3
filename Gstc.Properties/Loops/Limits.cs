using Gstc.Model;

namespace Gstc.Properties;

/// <summary>One of the limits that make up the claims.</summary>
public enum Limit
{
    /// <summary>The bottom of the safe range.</summary>
    GlucoseLow,

    /// <summary>The top of the safe range.</summary>
    GlucoseHigh,

    /// <summary>A commanded rate is a number from 0 to the pump limit.</summary>
    Pump,

    /// <summary>|e_X| ≤ 1.</summary>
    ActionFunnel,

    /// <summary>|e_I| ≤ 1.</summary>
    InsulinFunnel,
}

/// <summary>How near one run came to a limit.</summary>
/// <param name="Minute">When it was nearest, or furthest beyond.</param>
/// <param name="Value">Glucose, rate, e_X or e_I then.</param>
/// <param name="Excess">How far beyond the limit that is, as a fraction of the limit's size; negative inside.</param>
internal readonly record struct Approach(double Minute, double Value, double Excess)
{
    public bool Breaks => Excess > Limits.Margin;
}

/// <summary>Measures runs against a study's limits.</summary>
internal sealed class Limits(Study study)
{
    /// <summary>An excess below this may be rounding or integration error, so it refutes nothing: 0.0002 mg/dL at 180.</summary>
    public const double Margin = 1e-6;

    /// <summary>What an excess of glucose is a fraction of.</summary>
    private readonly double scale = study.AimedRange.High.ToDouble();

    public static IReadOnlyList<Limit> All { get; } = [Limit.GlucoseLow, Limit.GlucoseHigh, Limit.Pump, Limit.ActionFunnel, Limit.InsulinFunnel];

    /// <summary>Its top is +∞ where the study claims none.</summary>
    public Extent Glucose { get; } = new(study.SafeRange.Low.ToDouble(), study.UpperLimit);

    public double PumpMax { get; } = study.Device.PumpMax.ToDouble();

    public static Claim ClaimOf(Limit limit) => limit switch
    {
        Limit.GlucoseLow or Limit.GlucoseHigh => Claim.Glucose,
        Limit.Pump => Claim.Pump,
        _ => Claim.Funnels,
    };

    /// <summary>A rate that is no number breaks the pump claim. Anywhere else NaN is a failure of arithmetic and shows nothing.</summary>
    public double Excess(Limit limit, double value) => limit switch
    {
        Limit.Pump => double.IsNaN(value) ? double.PositiveInfinity : Math.Max(-value, value - PumpMax) / PumpMax,
        _ when !double.IsFinite(value) => double.NegativeInfinity,
        Limit.GlucoseLow => (Glucose.Low - value) / scale,
        Limit.GlucoseHigh when study.HasUpperLimit => (value - Glucose.High) / scale,

        // Always far inside, yet growing with glucose, so that the highest run is still the one that goes furthest.
        Limit.GlucoseHigh => -1 - (scale / (scale + Math.Max(0, value))),
        _ => Math.Abs(value) - 1,
    };

    public Approach Measure(Limit limit, Trajectory run)
    {
        var seen = limit switch
        {
            Limit.Pump => run.Rate,
            Limit.ActionFunnel => run.ActionError,
            Limit.InsulinFunnel => run.InsulinError,
            _ => run.Glucose,
        };
        if (seen is not { } extremes)
        {
            return new(0, 0, double.NegativeInfinity);
        }

        var low = new Approach(extremes.MinMinute, extremes.Min, Excess(limit, extremes.Min));
        var high = new Approach(extremes.MaxMinute, extremes.Max, Excess(limit, extremes.Max));
        return high.Excess > low.Excess ? high : low;
    }
}

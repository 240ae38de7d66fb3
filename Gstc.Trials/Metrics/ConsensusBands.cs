using Gstc.Model;

namespace Gstc.Trials;

/// <summary>
/// The edges of the consensus bands, in mg/dL. The consensus states round figures in each unit, and they are not the same
/// levels: 10.0 mmol/L is 180.16 mg/dL, and is in range.
/// </summary>
internal sealed class ConsensusBands
{
    /// <summary>A low of so many minutes is an event.</summary>
    public const double EventMinutes = 15;

    private static readonly ConsensusBands InMgPerDl = new(GlucoseUnit.MgPerDl), InMmolPerL = new(GlucoseUnit.MmolPerL);

    private ConsensusBands(GlucoseUnit unit)
    {
        VeryLow = Stated(54, unit);
        Low = Stated(70, unit);
        Tight = Stated(140, unit);
        High = Stated(180, unit);
        VeryHigh = Stated(250, unit);
        Slack = unit == GlucoseUnit.MgPerDl ? 0 : 1e-9;
    }

    /// <summary>54 mg/dL or 3.0 mmol/L.</summary>
    public double VeryLow { get; }

    /// <summary>70 mg/dL or 3.9 mmol/L.</summary>
    public double Low { get; }

    /// <summary>140 mg/dL or 7.8 mmol/L.</summary>
    public double Tight { get; }

    /// <summary>180 mg/dL or 10.0 mmol/L.</summary>
    public double High { get; }

    /// <summary>250 mg/dL or 13.9 mmol/L.</summary>
    public double VeryHigh { get; }

    /// <summary>A reading this near to an edge is on it. Converting from mmol/L rounds, and may do so in either direction.</summary>
    public double Slack { get; }

    public static ConsensusBands Of(GlucoseUnit unit) => unit == GlucoseUnit.MmolPerL ? InMmolPerL : InMgPerDl;

    /// <summary>The level that is stated in <paramref name="unit"/> for a clinical level of <paramref name="mgPerDl"/>: the nearest tenth, in mg/dL.</summary>
    public static double Stated(int mgPerDl, GlucoseUnit unit)
    {
        Exact tenths = (int)Math.Round(10 * unit.FromMgPerDl(mgPerDl));
        return (tenths * unit.InMgPerDl() / 10).ToDouble();
    }

    /// <summary>How many readings lie below an <paramref name="edge"/>, and not on it.</summary>
    public int CountBelow(ReadOnlySpan<double> glucose, double edge) => TraceStatistics.CountUpTo(glucose, Math.BitDecrement(edge - Slack));

    /// <summary>How many lie below it or on it.</summary>
    public int CountUpTo(ReadOnlySpan<double> glucose, double edge) => TraceStatistics.CountUpTo(glucose, edge + Slack);
}

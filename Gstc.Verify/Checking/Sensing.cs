using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Verify.Checking;

/// <summary>A sensor that sees s, which follows g with a lag, and reads y with |y − s| ≤ max(ε, r·|s|).</summary>
internal sealed class Sensing
{
    /// <summary>From 1/(1 + r) to 1/(1 − r).</summary>
    private readonly Interval share;

    /// <param name="lag">τ_s.</param>
    /// <param name="error">ε.</param>
    /// <param name="relativeError">r.</param>
    public Sensing(Interval lag, double error, double relativeError)
    {
        Rejection.Unless(relativeError is >= 0 and <= 0.99, "the sensor's relative error is too large to be enclosed");
        Lag = lag;
        Error = error;
        RelativeError = relativeError;
        share = 1 / (1 + Interval.PlusOrMinus(relativeError));
    }

    public Interval Lag { get; }

    public double Error { get; }

    public double RelativeError { get; }

    /// <summary>The largest error of a reading of <paramref name="sensed"/>.</summary>
    public Interval ErrorAt(double sensed) => Math.Max(Error, (RelativeError * (Interval)Math.Abs(sensed)).Hi);

    /// <summary>Both ends of a reading's range rise with s, as r is below 1.</summary>
    public Interval ReadingsOf(Interval sensed) => new((sensed.Lo - ErrorAt(sensed.Lo)).Lo, (sensed.Hi + ErrorAt(sensed.Hi)).Hi);

    /// <summary>The s that can give these <paramref name="readings"/> is within ε of y, or between y/(1 + r) and y/(1 − r).</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public Intervals<T> Behind<T>(in Intervals<T> readings)
        where T : struct, ILanes<T>
    {
        var near = readings + new Interval(-Error, Error);
        return RelativeError == 0 ? near : near.Hull(readings * share);
    }
}

using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Verify.Checking;

/// <summary>The lowest g of a box with its highest I, X and A. For the other side, all four are negated first.</summary>
internal readonly record struct Corner<T>(T Glucose, T Insulin, T Upstream, T Action)
    where T : struct, ILanes<T>
{
    /// <summary>g − ℓ·z, rounded to nearest.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Cut(in Slope slope) => Glucose - ((slope.Insulin * Insulin) + (slope.Upstream * Upstream) + (slope.Action * Action));

    /// <summary>This corner with g moved by far more than the rounding of any cut with slopes up to <paramref name="steepest"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public Corner<T> Padded(in Slope steepest, double direction)
    {
        var size = 1 + T.Abs(Glucose) + (steepest.Insulin * T.Abs(Insulin)) + (steepest.Upstream * T.Abs(Upstream)) + (steepest.Action * T.Abs(Action));
        return new(Glucose + (direction * Premises.Slack * size), Insulin, Upstream, Action);
    }
}

/// <summary>g and z = (I, X, A) in each lane.</summary>
internal struct BodyRanges<T>
    where T : struct, ILanes<T>
{
    public Intervals<T> Glucose, Insulin, Upstream, Action;

    [MethodImpl(AggressiveInlining)]
    public readonly Corner<T> Corner(bool below) =>
        below ? new(Glucose.Lo, Insulin.Hi, Upstream.Hi, Action.Hi) : new(-Glucose.Hi, -Insulin.Lo, -Upstream.Lo, -Action.Lo);
}

namespace Gstc.Model;

/// <summary>
/// Doubles that move together in one register. <see cref="Real"/> is one lane. Nothing is fused, so each lane of each width
/// gives the bits that <see cref="Real"/> gives, and results do not depend on the processor.
/// A <i>mask</i> has every bit set in the lanes where it holds, and none in the others. No comparison with NaN holds.
/// </summary>
internal interface ILanes<T> : IFloating<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    double this[int lane] { get; }

    /// <summary>As <see cref="Broadcast"/>. C# finds no conversion in a base interface, so it is here too.</summary>
    static abstract implicit operator T(double value);

    static abstract T Broadcast(double value);

    /// <summary>Reads without a check of bounds.</summary>
    static abstract T Load(ref double source, int offset);

    static abstract T Load(ReadOnlySpan<double> source);

    /// <summary>Writes without a check of bounds.</summary>
    static abstract void Store(T value, ref double target, int offset);

    static abstract void Store(T value, Span<double> target);

    /// <summary>NaN if either is NaN, as <see cref="Math.Max(double, double)"/>.</summary>
    static abstract T Max(T left, T right);

    static abstract T Abs(T value);

    static abstract T Sqrt(T value);

    static abstract T LessThan(T left, T right);

    static abstract T LessThanOrEqual(T left, T right);

    static abstract T GreaterThan(T left, T right);

    static abstract T GreaterThanOrEqual(T left, T right);

    static abstract T Equal(T left, T right);

    /// <summary>Bit by bit, so a value and a mask give the value where the mask holds and 0 elsewhere.</summary>
    static abstract T And(T left, T right);

    static abstract T Or(T left, T right);

    static abstract T Select(T mask, T whereSet, T elsewhere);

    /// <summary>Bit k is set if the mask holds in lane k.</summary>
    static abstract int Bits(T mask);

    static abstract bool Any(T mask);

    static abstract bool All(T mask);

    /// <summary>The least of the lanes, by <see cref="IOrdered{T}.MinNative"/>.</summary>
    static abstract double Least(T value);
}

using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Verify.Checking;

/// <summary>
/// An <see cref="Interval"/> in each lane, rounded outward in the same way. Its minima and maxima could lose a NaN, so
/// <see cref="Step{T}"/> refuses any box that is large enough to overflow.
/// </summary>
internal readonly struct Intervals<T>(T lo, T hi)
    where T : struct, ILanes<T>
{
    public readonly T Lo = lo, Hi = hi;

    /// <summary>A mask of the lanes that are not empty.</summary>
    public T Inhabited { [MethodImpl(AggressiveInlining)] get => T.LessThanOrEqual(Lo, Hi); }

    public T Magnitude { [MethodImpl(AggressiveInlining)] get => T.MaxNative(T.Abs(Lo), T.Abs(Hi)); }

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Intervals<T>(Interval all) => new(all.Lo, all.Hi);

    [MethodImpl(AggressiveInlining)]
    public static Intervals<T> operator +(Intervals<T> left, Intervals<T> right) => new(Down(left.Lo + right.Lo), Up(left.Hi + right.Hi));

    [MethodImpl(AggressiveInlining)]
    public static Intervals<T> operator -(Intervals<T> left, Intervals<T> right) => new(Down(left.Lo - right.Hi), Up(left.Hi - right.Lo));

    [MethodImpl(AggressiveInlining)]
    public static Intervals<T> operator -(Intervals<T> value) => new(-value.Hi, -value.Lo);

    [MethodImpl(AggressiveInlining)]
    public static Intervals<T> operator *(Intervals<T> left, Intervals<T> right)
    {
        var lowLow = left.Lo * right.Lo;
        var lowHigh = left.Lo * right.Hi;
        var highLow = left.Hi * right.Lo;
        var highHigh = left.Hi * right.Hi;
        var least = T.MinNative(T.MinNative(lowLow, lowHigh), T.MinNative(highLow, highHigh));
        var most = T.MaxNative(T.MaxNative(lowLow, lowHigh), T.MaxNative(highLow, highHigh));
        return new(Down(least), Up(most));
    }

    /// <summary>A number that is not above any exact result which rounds to <paramref name="value"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Down(T value) => value - ((T.Abs(value) * Interval.Ulp) + Interval.Tiny);

    [MethodImpl(AggressiveInlining)]
    public static T Up(T value) => value + ((T.Abs(value) * Interval.Ulp) + Interval.Tiny);

    /// <summary>Each end times a <paramref name="factor"/> that is not negative.</summary>
    [MethodImpl(AggressiveInlining)]
    public Intervals<T> Scaled(T factor) => new(Down(Lo * factor), Up(Hi * factor));

    [MethodImpl(AggressiveInlining)]
    public Intervals<T> Hull(Intervals<T> other) => new(T.MinNative(Lo, other.Lo), T.MaxNative(Hi, other.Hi));

    [MethodImpl(AggressiveInlining)]
    public Intervals<T> Intersect(Intervals<T> other) => new(T.MaxNative(Lo, other.Lo), T.MinNative(Hi, other.Hi));

    /// <summary>The hull of the lanes in <paramref name="mask"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public Interval HullOf(T mask) => new(T.Least(T.Select(mask, Lo, double.PositiveInfinity)), -T.Least(T.Select(mask, -Hi, double.PositiveInfinity)));
}

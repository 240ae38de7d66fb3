using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Verify.Checking;

/// <summary>
/// A closed interval whose operations round outward, so that each result holds every exact result. Overflow and
/// division by an interval around 0 give NaN or infinity, which spreads and lies inside nothing.
/// </summary>
internal readonly record struct Interval(double Lo, double Hi) : IReal<Interval>
{
    /// <summary>2⁻⁵²: |x|·Ulp is at least the gap from x to either neighbour, twice the error of rounding to nearest.</summary>
    private const double Ulp = 1.0 / (1L << 52);

    /// <summary>Covers underflow, where the error is absolute, and keeps slow subnormal numbers away.</summary>
    private const double Tiny = 1e-100;

    /// <summary>The largest absolute value.</summary>
    public double Magnitude => Math.Max(Math.Abs(Lo), Math.Abs(Hi));

    /// <summary>False for NaN, so that a failed computation is never skipped as empty.</summary>
    public bool IsEmpty => Lo > Hi;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Interval(double value) => new(value, value);

    [MethodImpl(AggressiveInlining)]
    public static Interval operator +(Interval left, Interval right) => Outward(left.Lo + right.Lo, left.Hi + right.Hi);

    [MethodImpl(AggressiveInlining)]
    public static Interval operator -(Interval left, Interval right) => Outward(left.Lo - right.Hi, left.Hi - right.Lo);

    [MethodImpl(AggressiveInlining)]
    public static Interval operator -(Interval value) => new(-value.Hi, -value.Lo);

    [MethodImpl(AggressiveInlining)]
    public static Interval operator *(Interval left, Interval right) =>
        Outward(left.Lo * right.Lo, left.Lo * right.Hi, left.Hi * right.Lo, left.Hi * right.Hi);

    [MethodImpl(AggressiveInlining)]
    public static Interval operator /(Interval left, Interval right) => right.Lo > 0 || right.Hi < 0
        ? Outward(left.Lo / right.Lo, left.Lo / right.Hi, left.Hi / right.Lo, left.Hi / right.Hi)
        : double.NaN;

    public static Interval FromInteger(int value) => value;

    public static Interval ClampToUnit(Interval value) => new(Math.Clamp(value.Lo, 0, 1), Math.Clamp(value.Hi, 0, 1));

    public static Interval Of(Exact value) => new(value.RoundDown(), value.RoundUp());

    public static Interval Of(Bounds bounds) => new(bounds.Low.RoundDown(), bounds.High.RoundUp());

    /// <summary>From −|value| to |value|.</summary>
    public static Interval PlusOrMinus(Interval value) => new(-value.Magnitude, value.Magnitude);

    public Interval Hull(Interval other) => new(Math.Min(Lo, other.Lo), Math.Max(Hi, other.Hi));

    public Interval Intersect(Interval other) => new(Math.Max(Lo, other.Lo), Math.Min(Hi, other.Hi));

    public bool Contains(Interval other) => Lo <= other.Lo && other.Hi <= Hi;

    [MethodImpl(AggressiveInlining)]
    private static Interval Outward(double lo, double hi) => new(lo - ((Math.Abs(lo) * Ulp) + Tiny), hi + ((Math.Abs(hi) * Ulp) + Tiny));

    [MethodImpl(AggressiveInlining)]
    private static Interval Outward(double a, double b, double c, double d) =>
        Outward(Math.Min(Math.Min(a, b), Math.Min(c, d)), Math.Max(Math.Max(a, b), Math.Max(c, d)));
}

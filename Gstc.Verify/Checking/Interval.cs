using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Verify.Checking;

/// <summary>
/// A closed interval whose operations round outward, so that each result holds every exact result. Overflow and
/// division by an interval around 0 give an infinite end or NaN, and neither lies in any box. NaN is never lost, because
/// <see cref="Vector128.Max{T}"/> and <see cref="Vector128.Min{T}"/>, unlike their Native forms, pass it on.
/// The JIT of .NET 10 loses it there if it knows the NaN as a constant (dotnet/runtime 133022). The constant NaNs of the
/// checker only enter products, where every operand is then NaN; a test on optimised code holds them to that.
/// </summary>
internal readonly record struct Interval : IReal<Interval>
{
    /// <summary>2⁻⁵²: |x|·Ulp is at least the gap from x to either neighbour, twice the error of rounding to nearest.</summary>
    public const double Ulp = 1.0 / (1L << 52);

    /// <summary>Covers underflow, where the error is absolute, and keeps slow subnormal numbers away.</summary>
    public const double Tiny = 1e-100;

    /// <summary>−Lo and Hi side by side: outward is then upward for both, and one instruction serves both ends.</summary>
    private readonly Vector128<double> ends;

    [MethodImpl(AggressiveInlining)]
    public Interval(double lo, double hi) => ends = Vector128.Create(-lo, hi);

    [MethodImpl(AggressiveInlining)]
    private Interval(Vector128<double> ends) => this.ends = ends;

    public double Lo => -ends[0];

    public double Hi => ends[1];

    /// <summary>The largest absolute value.</summary>
    public double Magnitude => Math.Max(Math.Abs(Lo), Math.Abs(Hi));

    /// <summary>False for NaN, so that a failed computation is never skipped as empty.</summary>
    public bool IsEmpty => Lo > Hi;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Interval(double value) => new(value, value);

    [MethodImpl(AggressiveInlining)]
    public static Interval operator +(Interval left, Interval right) => Outward(left.ends + right.ends);

    [MethodImpl(AggressiveInlining)]
    public static Interval operator -(Interval left, Interval right) => left + -right;

    [MethodImpl(AggressiveInlining)]
    public static Interval operator -(Interval value) => new(Vector128.Shuffle(value.ends, Vector128.Create(1L, 0)));

    /// <summary>With left = [a, b] and right = [c, d], the four vectors are (−ac, ad), (−ad, ac), (−bc, bd) and (−bd, bc).</summary>
    [MethodImpl(AggressiveInlining)]
    public static Interval operator *(Interval left, Interval right)
    {
        var (minusA, b) = (Vector128.Shuffle(left.ends, Vector128.Create(0L, 0)), Vector128.Shuffle(left.ends, Vector128.Create(1L, 1)));
        var (straight, crossed) = (right.ends, (-right).ends);
        return Outward(Vector128.Max(Vector128.Max(-minusA * straight, minusA * crossed), Vector128.Max(b * straight, -b * crossed)));
    }

    /// <summary>Without 0 in [c, d], its reciprocals run from 1/d to 1/c.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Interval operator /(Interval left, Interval right) =>
        left * (right.Lo > 0 || right.Hi < 0 ? Outward(Vector128.Create(-1.0) / (-right).ends) : double.NaN);

    [MethodImpl(AggressiveInlining)]
    public static Interval FromInteger(int value) => value;

    [MethodImpl(AggressiveInlining)]
    public static Interval ClampToUnit(Interval value) => new(Vector128.Min(Vector128.Max(value.ends, Vector128.Create(-1.0, 0)), Vector128.Create(0, 1.0)));

    public static Interval Of(Exact value) => new(value.RoundDown(), value.RoundUp());

    public static Interval Of(Bounds bounds) => new(bounds.Low.RoundDown(), bounds.High.RoundUp());

    /// <summary>From −|value| to |value|.</summary>
    public static Interval PlusOrMinus(Interval value) => new(-value.Magnitude, value.Magnitude);

    [MethodImpl(AggressiveInlining)]
    public Interval Hull(Interval other) => new(Vector128.Max(ends, other.ends));

    [MethodImpl(AggressiveInlining)]
    public Interval Intersect(Interval other) => new(Vector128.Min(ends, other.ends));

    public bool Contains(Interval other) => Lo <= other.Lo && other.Hi <= Hi;

    public override string ToString() => FormattableString.Invariant($"[{Lo:R}, {Hi:R}]");

    [MethodImpl(AggressiveInlining)]
    private static Interval Outward(Vector128<double> ends) => new(ends + ((Vector128.Abs(ends) * Ulp) + Vector128.Create(Tiny)));
}

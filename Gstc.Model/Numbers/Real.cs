using System.Runtime.CompilerServices;
using static System.BitConverter;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>One <see cref="double"/>, as a single lane.</summary>
internal readonly record struct Real(double Value) : ILanes<Real>
{
    public static int Count => 1;

    private long Raw => DoubleToInt64Bits(Value);

    public double this[int lane] => Value;

    [MethodImpl(AggressiveInlining)] public static implicit operator Real(double value) => new(value);
    [MethodImpl(AggressiveInlining)] public static Real Broadcast(double value) => new(value);
    [MethodImpl(AggressiveInlining)] public static Real FromInteger(int value) => Broadcast(value);
    [MethodImpl(AggressiveInlining)] public static Real Load(ref double source, int offset) => new(Unsafe.Add(ref source, offset));
    [MethodImpl(AggressiveInlining)] public static Real Load(ReadOnlySpan<double> source) => new(source[0]);
    [MethodImpl(AggressiveInlining)] public static void Store(Real value, ref double target, int offset) => Unsafe.Add(ref target, offset) = value.Value;
    [MethodImpl(AggressiveInlining)] public static void Store(Real value, Span<double> target) => target[0] = value.Value;

    [MethodImpl(AggressiveInlining)] public static Real operator +(Real left, Real right) => new(left.Value + right.Value);
    [MethodImpl(AggressiveInlining)] public static Real operator -(Real left, Real right) => new(left.Value - right.Value);
    [MethodImpl(AggressiveInlining)] public static Real operator *(Real left, Real right) => new(left.Value * right.Value);
    [MethodImpl(AggressiveInlining)] public static Real operator /(Real left, Real right) => new(left.Value / right.Value);
    [MethodImpl(AggressiveInlining)] public static Real operator -(Real value) => new(-value.Value);
    [MethodImpl(AggressiveInlining)] public static Real MinNative(Real left, Real right) => new(double.MinNative(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Real MaxNative(Real left, Real right) => new(double.MaxNative(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Real Min(Real left, Real right) => new(double.Min(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Real Max(Real left, Real right) => new(double.Max(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Real ClampToUnit(Real value) => new(value.Value > 0 ? (value.Value < 1 ? value.Value : 1) : 0);
    [MethodImpl(AggressiveInlining)] public static Real Abs(Real value) => new(Math.Abs(value.Value));
    [MethodImpl(AggressiveInlining)] public static Real Sqrt(Real value) => new(Math.Sqrt(value.Value));
    [MethodImpl(AggressiveInlining)] public static Real Floor(Real value) => new(Math.Floor(value.Value));
    [MethodImpl(AggressiveInlining)] public static Real ShiftIntoExponent(Real value) => new(Int64BitsToDouble(value.Raw << 52));
    [MethodImpl(AggressiveInlining)] public static double Least(Real value) => value.Value;

    [MethodImpl(AggressiveInlining)] public static Real LessThan(Real left, Real right) => Mask(left.Value < right.Value);
    [MethodImpl(AggressiveInlining)] public static Real LessThanOrEqual(Real left, Real right) => Mask(left.Value <= right.Value);
    [MethodImpl(AggressiveInlining)] public static Real GreaterThan(Real left, Real right) => Mask(left.Value > right.Value);
    [MethodImpl(AggressiveInlining)] public static Real GreaterThanOrEqual(Real left, Real right) => Mask(left.Value >= right.Value);
    [MethodImpl(AggressiveInlining)] public static Real Equal(Real left, Real right) => Mask(left.Value == right.Value);
    [MethodImpl(AggressiveInlining)] public static Real And(Real left, Real right) => new(Int64BitsToDouble(left.Raw & right.Raw));
    [MethodImpl(AggressiveInlining)] public static Real Or(Real left, Real right) => new(Int64BitsToDouble(left.Raw | right.Raw));
    [MethodImpl(AggressiveInlining)] public static Real Select(Real mask, Real whereSet, Real elsewhere) => mask.Raw < 0 ? whereSet : elsewhere;
    [MethodImpl(AggressiveInlining)] public static int Bits(Real mask) => (int)(mask.Raw >>> 63);
    [MethodImpl(AggressiveInlining)] public static bool Any(Real mask) => Bits(mask) != 0;
    [MethodImpl(AggressiveInlining)] public static bool All(Real mask) => Bits(mask) == 1;
    [MethodImpl(AggressiveInlining)] private static Real Mask(bool holds) => new(Int64BitsToDouble(holds ? -1 : 0));
}

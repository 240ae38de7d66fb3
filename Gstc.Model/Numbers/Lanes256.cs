using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>Four doubles in a 256-bit register.</summary>
internal readonly struct Lanes256(Vector256<double> value) : ILanes<Lanes256>
{
    public readonly Vector256<double> Value = value;

    public static int Count => 4;

    public double this[int lane] => Value[lane];

    [MethodImpl(AggressiveInlining)] public static implicit operator Lanes256(double value) => new(Vector256.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Broadcast(double value) => new(Vector256.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 FromInteger(int value) => Broadcast(value);
    [MethodImpl(AggressiveInlining)] public static Lanes256 Load(ref double source, int offset) => new(Vector256.LoadUnsafe(ref source, (nuint)offset));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Load(ReadOnlySpan<double> source) => new(Vector256.Create(source));
    [MethodImpl(AggressiveInlining)] public static void Store(Lanes256 value, ref double target, int offset) => value.Value.StoreUnsafe(ref target, (nuint)offset);
    [MethodImpl(AggressiveInlining)] public static void Store(Lanes256 value, Span<double> target) => value.Value.CopyTo(target);

    [MethodImpl(AggressiveInlining)] public static Lanes256 operator +(Lanes256 left, Lanes256 right) => new(left.Value + right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator -(Lanes256 left, Lanes256 right) => new(left.Value - right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator *(Lanes256 left, Lanes256 right) => new(left.Value * right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator /(Lanes256 left, Lanes256 right) => new(left.Value / right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator -(Lanes256 value) => new(-value.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes256 MinNative(Lanes256 left, Lanes256 right) => new(Vector256.MinNative(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 MaxNative(Lanes256 left, Lanes256 right) => new(Vector256.MaxNative(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Min(Lanes256 left, Lanes256 right) => new(Vector256.Min(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Max(Lanes256 left, Lanes256 right) => new(Vector256.Max(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 ClampToUnit(Lanes256 value) => new(Vector256.MinNative(value.Value & Vector256.GreaterThan(value.Value, default), Vector256<double>.One));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Abs(Lanes256 value) => new(Vector256.Abs(value.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Sqrt(Lanes256 value) => new(Vector256.Sqrt(value.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Floor(Lanes256 value) => new(Vector256.Floor(value.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 ShiftIntoExponent(Lanes256 value) => new((value.Value.AsInt64() << 52).AsDouble());
    [MethodImpl(AggressiveInlining)] public static double Least(Lanes256 value) => Lanes128.Least(new(Vector128.MinNative(value.Value.GetLower(), value.Value.GetUpper())));

    [MethodImpl(AggressiveInlining)] public static Lanes256 LessThan(Lanes256 left, Lanes256 right) => new(Vector256.LessThan(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 LessThanOrEqual(Lanes256 left, Lanes256 right) => new(Vector256.LessThanOrEqual(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 GreaterThan(Lanes256 left, Lanes256 right) => new(Vector256.GreaterThan(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 GreaterThanOrEqual(Lanes256 left, Lanes256 right) => new(Vector256.GreaterThanOrEqual(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Equal(Lanes256 left, Lanes256 right) => new(Vector256.Equals(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 And(Lanes256 left, Lanes256 right) => new(left.Value & right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes256 Or(Lanes256 left, Lanes256 right) => new(left.Value | right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes256 Select(Lanes256 mask, Lanes256 whereSet, Lanes256 elsewhere) => new(Vector256.ConditionalSelect(mask.Value, whereSet.Value, elsewhere.Value));
    [MethodImpl(AggressiveInlining)] public static int Bits(Lanes256 mask) => (int)mask.Value.ExtractMostSignificantBits();
    [MethodImpl(AggressiveInlining)] public static bool Any(Lanes256 mask) => Bits(mask) != 0;
    [MethodImpl(AggressiveInlining)] public static bool All(Lanes256 mask) => Bits(mask) == 0b1111;
}

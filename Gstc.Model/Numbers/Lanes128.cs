using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>Two doubles in a 128-bit register.</summary>
internal readonly struct Lanes128(Vector128<double> value) : ILanes<Lanes128>
{
    public readonly Vector128<double> Value = value;

    public static int Count => 2;

    public double this[int lane] => Value[lane];

    [MethodImpl(AggressiveInlining)] public static implicit operator Lanes128(double value) => new(Vector128.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Broadcast(double value) => new(Vector128.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 FromInteger(int value) => Broadcast(value);
    [MethodImpl(AggressiveInlining)] public static Lanes128 Load(ref double source, int offset) => new(Vector128.LoadUnsafe(ref source, (nuint)offset));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Load(ReadOnlySpan<double> source) => new(Vector128.Create(source));
    [MethodImpl(AggressiveInlining)] public static void Store(Lanes128 value, ref double target, int offset) => value.Value.StoreUnsafe(ref target, (nuint)offset);
    [MethodImpl(AggressiveInlining)] public static void Store(Lanes128 value, Span<double> target) => value.Value.CopyTo(target);

    [MethodImpl(AggressiveInlining)] public static Lanes128 operator +(Lanes128 left, Lanes128 right) => new(left.Value + right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator -(Lanes128 left, Lanes128 right) => new(left.Value - right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator *(Lanes128 left, Lanes128 right) => new(left.Value * right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator /(Lanes128 left, Lanes128 right) => new(left.Value / right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator -(Lanes128 value) => new(-value.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes128 MinNative(Lanes128 left, Lanes128 right) => new(Vector128.MinNative(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 MaxNative(Lanes128 left, Lanes128 right) => new(Vector128.MaxNative(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Min(Lanes128 left, Lanes128 right) => new(Vector128.Min(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Max(Lanes128 left, Lanes128 right) => new(Vector128.Max(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 ClampToUnit(Lanes128 value) => new(Vector128.MinNative(value.Value & Vector128.GreaterThan(value.Value, default), Vector128<double>.One));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Abs(Lanes128 value) => new(Vector128.Abs(value.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Sqrt(Lanes128 value) => new(Vector128.Sqrt(value.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Floor(Lanes128 value) => new(Vector128.Floor(value.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 ShiftIntoExponent(Lanes128 value) => new((value.Value.AsInt64() << 52).AsDouble());
    [MethodImpl(AggressiveInlining)] public static double Least(Lanes128 value) => double.MinNative(value[0], value[1]);

    [MethodImpl(AggressiveInlining)] public static Lanes128 LessThan(Lanes128 left, Lanes128 right) => new(Vector128.LessThan(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 LessThanOrEqual(Lanes128 left, Lanes128 right) => new(Vector128.LessThanOrEqual(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 GreaterThan(Lanes128 left, Lanes128 right) => new(Vector128.GreaterThan(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 GreaterThanOrEqual(Lanes128 left, Lanes128 right) => new(Vector128.GreaterThanOrEqual(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Equal(Lanes128 left, Lanes128 right) => new(Vector128.Equals(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 And(Lanes128 left, Lanes128 right) => new(left.Value & right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes128 Or(Lanes128 left, Lanes128 right) => new(left.Value | right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes128 Select(Lanes128 mask, Lanes128 whereSet, Lanes128 elsewhere) => new(Vector128.ConditionalSelect(mask.Value, whereSet.Value, elsewhere.Value));
    [MethodImpl(AggressiveInlining)] public static int Bits(Lanes128 mask) => (int)mask.Value.ExtractMostSignificantBits();
    [MethodImpl(AggressiveInlining)] public static bool Any(Lanes128 mask) => Bits(mask) != 0;
    [MethodImpl(AggressiveInlining)] public static bool All(Lanes128 mask) => Bits(mask) == 0b11;
}

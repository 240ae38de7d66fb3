using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>Eight doubles in a 512-bit register.</summary>
internal readonly struct Lanes512(Vector512<double> value) : ILanes<Lanes512>
{
    public readonly Vector512<double> Value = value;

    public static int Count => 8;

    public double this[int lane] => Value[lane];

    [MethodImpl(AggressiveInlining)] public static implicit operator Lanes512(double value) => new(Vector512.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Broadcast(double value) => new(Vector512.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 FromInteger(int value) => Broadcast(value);
    [MethodImpl(AggressiveInlining)] public static Lanes512 Load(ref double source, int offset) => new(Vector512.LoadUnsafe(ref source, (nuint)offset));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Load(ReadOnlySpan<double> source) => new(Vector512.Create(source));
    [MethodImpl(AggressiveInlining)] public static void Store(Lanes512 value, ref double target, int offset) => value.Value.StoreUnsafe(ref target, (nuint)offset);
    [MethodImpl(AggressiveInlining)] public static void Store(Lanes512 value, Span<double> target) => value.Value.CopyTo(target);

    [MethodImpl(AggressiveInlining)] public static Lanes512 operator +(Lanes512 left, Lanes512 right) => new(left.Value + right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator -(Lanes512 left, Lanes512 right) => new(left.Value - right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator *(Lanes512 left, Lanes512 right) => new(left.Value * right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator /(Lanes512 left, Lanes512 right) => new(left.Value / right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator -(Lanes512 value) => new(-value.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes512 MinNative(Lanes512 left, Lanes512 right) => new(Vector512.MinNative(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 MaxNative(Lanes512 left, Lanes512 right) => new(Vector512.MaxNative(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Min(Lanes512 left, Lanes512 right) => new(Vector512.Min(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Max(Lanes512 left, Lanes512 right) => new(Vector512.Max(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 ClampToUnit(Lanes512 value) => new(Vector512.MinNative(value.Value & Vector512.GreaterThan(value.Value, default), Vector512<double>.One));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Abs(Lanes512 value) => new(Vector512.Abs(value.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Sqrt(Lanes512 value) => new(Vector512.Sqrt(value.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Floor(Lanes512 value) => new(Vector512.Floor(value.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 ShiftIntoExponent(Lanes512 value) => new((value.Value.AsInt64() << 52).AsDouble());
    [MethodImpl(AggressiveInlining)] public static double Least(Lanes512 value) => Lanes256.Least(new(Vector256.MinNative(value.Value.GetLower(), value.Value.GetUpper())));

    [MethodImpl(AggressiveInlining)] public static Lanes512 LessThan(Lanes512 left, Lanes512 right) => new(Vector512.LessThan(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 LessThanOrEqual(Lanes512 left, Lanes512 right) => new(Vector512.LessThanOrEqual(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 GreaterThan(Lanes512 left, Lanes512 right) => new(Vector512.GreaterThan(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 GreaterThanOrEqual(Lanes512 left, Lanes512 right) => new(Vector512.GreaterThanOrEqual(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Equal(Lanes512 left, Lanes512 right) => new(Vector512.Equals(left.Value, right.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 And(Lanes512 left, Lanes512 right) => new(left.Value & right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes512 Or(Lanes512 left, Lanes512 right) => new(left.Value | right.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes512 Select(Lanes512 mask, Lanes512 whereSet, Lanes512 elsewhere) => new(Vector512.ConditionalSelect(mask.Value, whereSet.Value, elsewhere.Value));
    [MethodImpl(AggressiveInlining)] public static int Bits(Lanes512 mask) => (int)mask.Value.ExtractMostSignificantBits();
    [MethodImpl(AggressiveInlining)] public static bool Any(Lanes512 mask) => Bits(mask) != 0;
    [MethodImpl(AggressiveInlining)] public static bool All(Lanes512 mask) => Bits(mask) == 0b11111111;
}

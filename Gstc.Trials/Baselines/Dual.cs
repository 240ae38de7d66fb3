using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Trials;

/// <summary>A number with its derivatives by eight inputs, so that the plant's one text also gives its own Jacobian.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly record struct Dual(double Value, Lanes512 Slope) : IReal<Dual>
{
    [MethodImpl(AggressiveInlining)]
    public static implicit operator Dual(double value) => new(value, default);

    [MethodImpl(AggressiveInlining)]
    public static Dual operator +(Dual left, Dual right) => new(left.Value + right.Value, left.Slope + right.Slope);

    [MethodImpl(AggressiveInlining)]
    public static Dual operator -(Dual left, Dual right) => new(left.Value - right.Value, left.Slope - right.Slope);

    [MethodImpl(AggressiveInlining)]
    public static Dual operator *(Dual left, Dual right) => new(left.Value * right.Value, (left.Slope * right.Value) + (right.Slope * left.Value));

    [MethodImpl(AggressiveInlining)]
    public static Dual operator /(Dual left, Dual right) =>
        new(left.Value / right.Value, (left.Slope - (right.Slope * (left.Value / right.Value))) * (1 / right.Value));

    [MethodImpl(AggressiveInlining)]
    public static Dual operator -(Dual value) => new(-value.Value, -value.Slope);

    /// <summary>Input number <paramref name="index"/>.</summary>
    public static Dual Input(int index, double value) => new(value, new(System.Runtime.Intrinsics.Vector512.WithElement(default(Lanes512).Value, index, 1.0)));

    [MethodImpl(AggressiveInlining)]
    public static Dual FromInteger(int value) => (double)value;

    public static Dual ClampToUnit(Dual value) => value.Value > 0 ? (value.Value < 1 ? value : 1.0) : 0.0;
}

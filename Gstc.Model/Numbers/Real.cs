using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>One <see cref="double"/> as an <see cref="IReal{T}"/>.</summary>
internal readonly record struct Real(double Value) : IReal<Real>
{
    [MethodImpl(AggressiveInlining)]
    public static implicit operator Real(double value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static Real operator +(Real left, Real right) => new(left.Value + right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Real operator -(Real left, Real right) => new(left.Value - right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Real operator *(Real left, Real right) => new(left.Value * right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Real operator /(Real left, Real right) => new(left.Value / right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Real operator -(Real value) => new(-value.Value);

    [MethodImpl(AggressiveInlining)]
    public static Real FromInteger(int value) => new(value);

    /// <summary>NaN becomes 0, which asks for no insulin.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Real ClampToUnit(Real value) => new(value.Value > 0 ? (value.Value < 1 ? value.Value : 1) : 0);
}

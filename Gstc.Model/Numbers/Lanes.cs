using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>
/// Eight doubles that move together: one 512-bit register where the processor has them, narrower ones elsewhere.
/// Each lane gives the same bits as <see cref="Real"/>, so results do not depend on the processor.
/// </summary>
internal readonly record struct Lanes(Vector512<double> Value) : IReal<Lanes>
{
    public const int Count = 8;

    public double this[int lane] => Value[lane];

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator +(Lanes left, Lanes right) => new(left.Value + right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator -(Lanes left, Lanes right) => new(left.Value - right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator *(Lanes left, Lanes right) => new(left.Value * right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator /(Lanes left, Lanes right) => new(left.Value / right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator -(Lanes value) => new(-value.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes FromInteger(int value) => (double)value;

    /// <summary>NaN becomes 0, as in <see cref="Real"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes ClampToUnit(Lanes value) =>
        new(Vector512.MinNative(value.Value & Vector512.GreaterThan(value.Value, Vector512<double>.Zero), Vector512<double>.One));
}

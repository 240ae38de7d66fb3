using System.Runtime.CompilerServices;
using Gstc.Verify.Checking;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Verify.Invariants;

/// <summary>An interval that rounds to nearest: fast, and fit only for the search, which is not trusted.</summary>
internal readonly record struct Rough(double Lo, double Hi)
{
    public double Magnitude => double.MaxNative(-Lo, Hi);

    public static implicit operator Rough(Interval value) => new(value.Lo, value.Hi);

    public static Rough operator +(Rough left, Rough right) => new(left.Lo + right.Lo, left.Hi + right.Hi);

    public static Rough operator +(Rough left, double right) => new(left.Lo + right, left.Hi + right);

    public static Rough operator -(Rough left, Rough right) => new(left.Lo - right.Hi, left.Hi - right.Lo);

    [MethodImpl(AggressiveInlining)]
    public static Rough operator *(double left, Rough right) => Between(left * right.Lo, left * right.Hi);

    [MethodImpl(AggressiveInlining)]
    public static Rough operator *(Rough left, Rough right) => (left.Lo * right).Hull(left.Hi * right);

    public static Rough Of(Quanta range, double unit) => new(range.Lo * unit, range.Hi * unit);

    [MethodImpl(AggressiveInlining)]
    public Rough Hull(Rough other) => new(double.MinNative(Lo, other.Lo), double.MaxNative(Hi, other.Hi));

    [MethodImpl(AggressiveInlining)]
    private static Rough Between(double one, double other) => new(double.MinNative(one, other), double.MaxNative(one, other));
}

using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>
/// A <see cref="Shadow{T}"/> of doubles, or its rates, with arithmetic on all its coordinates at once. Unused ones are
/// 0.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Coordinates(Lanes256 first, Lanes256 second, Lanes256 third) : IOrdered<Coordinates>
{
    private readonly Lanes256 a = first, b = second, c = third;

    /// <summary>The glucose that the sensor sees, mg/dL.</summary>
    public double Sensed => a[0];

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Coordinates(double each) => new(each, each, each);

    [MethodImpl(AggressiveInlining)]
    public static Coordinates operator +(Coordinates x, Coordinates y) => new(x.a + y.a, x.b + y.b, x.c + y.c);

    [MethodImpl(AggressiveInlining)]
    public static Coordinates operator -(Coordinates x, Coordinates y) => new(x.a - y.a, x.b - y.b, x.c - y.c);

    [MethodImpl(AggressiveInlining)]
    public static Coordinates operator *(Coordinates x, Coordinates y) => new(x.a * y.a, x.b * y.b, x.c * y.c);

    [MethodImpl(AggressiveInlining)]
    public static Coordinates operator /(Coordinates x, Coordinates y) => new(x.a / y.a, x.b / y.b, x.c / y.c);

    [MethodImpl(AggressiveInlining)]
    public static Coordinates operator -(Coordinates y) => new(-y.a, -y.b, -y.c);

    [MethodImpl(AggressiveInlining)]
    public static Coordinates FromInteger(int value) => (double)value;

    public static Coordinates ClampToUnit(Coordinates y) =>
        new(Lanes256.ClampToUnit(y.a), Lanes256.ClampToUnit(y.b), Lanes256.ClampToUnit(y.c));

    [MethodImpl(AggressiveInlining)]
    public static Coordinates MinNative(Coordinates x, Coordinates y) =>
        new(Lanes256.MinNative(x.a, y.a), Lanes256.MinNative(x.b, y.b), Lanes256.MinNative(x.c, y.c));

    [MethodImpl(AggressiveInlining)]
    public static Coordinates MaxNative(Coordinates x, Coordinates y) =>
        new(Lanes256.MaxNative(x.a, y.a), Lanes256.MaxNative(x.b, y.b), Lanes256.MaxNative(x.c, y.c));

    public static Coordinates Of(IEnumerable<double> values) =>
        Unsafe.BitCast<Shadow<double>, Coordinates>(Shadow<double>.Of([.. values]));

    /// <summary>The same memory.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ref Shadow<Real> AsShadow(in Coordinates y) =>
        ref Unsafe.As<Coordinates, Shadow<Real>>(ref Unsafe.AsRef(in y));

    [MethodImpl(AggressiveInlining)]
    public Coordinates Abs() => new(Lanes256.Abs(a), Lanes256.Abs(b), Lanes256.Abs(c));

    /// <summary>Whether each is at most that of <paramref name="y"/>. False if any is NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool IsAtMost(in Coordinates y) => Lanes256.All(Lanes256.And(
        Lanes256.And(Lanes256.LessThanOrEqual(a, y.a), Lanes256.LessThanOrEqual(b, y.b)),
        Lanes256.LessThanOrEqual(c, y.c)));

    public Coordinates WithSensed(double sensed)
    {
        var first = a;
        Lanewise.Set(ref first, 0, sensed);
        return new(first, b, c);
    }
}

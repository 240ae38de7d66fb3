using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Properties;

/// <summary>
/// A study's interval in doubles. No double equals 5/54, so each end is the nearest one and stands for the exact end.
/// The half ulp between them is far less than the margin that <see cref="Limits"/> asks of a violation.
/// </summary>
internal readonly record struct Extent(double Low, double High)
{
    public double Width => High - Low;

    public double Middle => At(0.5);

    public static Extent Of(Bounds bounds) => new(bounds.Low.ToDouble(), bounds.High.ToDouble());

    public static Extent Within(Exact bound) => bound.ToDouble() is var size && size > 0 ? new(-size, size) : default;

    /// <summary>False for NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Contains(double value) => Low <= value && value <= High;

    [MethodImpl(AggressiveInlining)]
    public double Clamp(double value) => value > Low ? Math.Min(value, High) : Low;

    /// <summary>Exactly the ends at 0 and 1, and never outside them.</summary>
    [MethodImpl(AggressiveInlining)]
    public double At(double fraction) => fraction >= 1 ? High : Clamp(Low + (fraction * Width));

    [MethodImpl(AggressiveInlining)]
    public double End(bool high) => high ? High : Low;

    /// <summary>Widened to hold <paramref name="value"/>, unless that is NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public Extent Including(double value) => new(value < Low ? value : Low, value > High ? value : High);

    /// <summary>Which of so many equal <paramref name="parts"/> holds <paramref name="value"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Part(double value, int parts) => Math.Clamp((int)((value - Low) / Width * parts), 0, parts - 1);
}

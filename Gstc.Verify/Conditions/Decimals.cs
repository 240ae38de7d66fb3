using System.Globalization;
using Gstc.Model;

namespace Gstc.Verify;

/// <summary>Short decimals for doubles. They keep queries readable, and small numbers keep the solver quick.</summary>
internal static class Decimals
{
    /// <summary>The shortest decimal within <paramref name="tolerance"/> of <paramref name="value"/>.</summary>
    public static Exact Near(double value, double tolerance) => Enumerable.Range(0, 17)
        .Select(places => double.Parse(value.ToString("E" + places.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
        .Prepend(0)
        .First(rounded => Math.Abs(rounded - value) <= tolerance);

    /// <summary>The number in <paramref name="range"/> that <paramref name="value"/> stands for: an exact end where it is one in doubles.</summary>
    public static Exact Inside(Bounds range, double value) =>
        value <= range.Low.ToDouble() ? range.Low
        : value >= range.High.ToDouble() ? range.High
        : Exact.Min(range.High, Exact.Max(range.Low, Near(value, 1e-9 * (range.High - range.Low).ToDouble())));
}

using System.Numerics;
using Fractions;

namespace Gstc.Model;

/// <summary>Shortens numbers that are not negative to decimals of so many significant digits.</summary>
internal static class SignificantDigits
{
    /// <summary>The largest such decimal that is not above <paramref name="value"/>.</summary>
    public static Exact Down(Exact value, int digits)
    {
        var step = Step(value, digits);
        var steps = (value / step).Value;
        return new Exact(new Fraction(BigInteger.Divide(steps.Numerator, steps.Denominator))) * step;
    }

    /// <summary>The smallest such decimal that is not below <paramref name="value"/>.</summary>
    public static Exact Up(Exact value, int digits)
    {
        var below = Down(value, digits);
        return below == value ? below : below + Step(value, digits);
    }

    public static Exact Nearest(Exact value, int digits)
    {
        var below = Down(value, digits);
        var above = Up(value, digits);
        return value - below < above - value ? below : above;
    }

    /// <summary>The smallest interval between such decimals that holds <paramref name="bounds"/>.</summary>
    public static Bounds Outward(Bounds bounds, int digits) => new(Down(bounds.Low, digits), Up(bounds.High, digits));

    /// <summary>The worth of the last digit. If the logarithm is off by one, a digit more or less is kept, and the direction of rounding still holds.</summary>
    private static Exact Step(Exact value, int digits)
    {
        var first = (int)Math.Floor(Math.Log10(Math.Max(value.ToDouble(), 1e-300)));
        return Exact.Parse(FormattableString.Invariant($"1e{first + 1 - digits}"));
    }
}

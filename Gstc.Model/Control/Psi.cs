using System.Runtime.CompilerServices;

namespace Gstc.Model;

/// <summary>The bounded transformation Ψ: 0 below 0, 3s² − 2s³ on [0, 1], 1 above 1.</summary>
internal static class Psi
{
    /// <summary>L, the steepest slope of Ψ.</summary>
    public static Exact SteepestSlope => (Exact)3 / 2;

    /// <remarks>
    /// In doubles too the result is at most 1. Near s = 1 the factor 3 − 2s is exact and below 2, and s² is off by at
    /// most 2⁻⁵⁴, so the product is below 1 + 2⁻⁵³ before it is rounded.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Of<T>(T value)
        where T : IReal<T>
    {
        var s = T.ClampToUnit(value);
        return s * s * (T.FromInteger(3) - (s + s));
    }

    /// <summary>Ψ'.</summary>
    public static T Slope<T>(T value)
        where T : IReal<T>
    {
        var s = T.ClampToUnit(value);
        return T.FromInteger(6) * s * (T.FromInteger(1) - s);
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>What is built from the operations of <see cref="ILanes{T}"/>, and so is the same at every width.</summary>
internal static class Lanewise
{
    private const double Ln2 = 0.6931471805599453;

    [MethodImpl(AggressiveInlining)]
    public static void Set<T>(ref T target, int lane, double value)
        where T : struct, ILanes<T> => MemoryMarshal.CreateSpan(ref Unsafe.As<T, double>(ref target), T.Count)[lane] = value;

    /// <summary>Sets one lane of each field of <paramref name="target"/> from the same struct made of <see cref="Real"/>s.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void SetEach<TOne, TMany>(ref TMany target, int lane, in TOne one)
        where TOne : struct
        where TMany : struct
    {
        var lanes = Unsafe.SizeOf<TMany>() / Unsafe.SizeOf<TOne>();
        if (lanes == 1)
        {
            target = Unsafe.As<TOne, TMany>(ref Unsafe.AsRef(in one));
            return;
        }

        var fields = MemoryMarshal.Cast<TOne, double>(new ReadOnlySpan<TOne>(in one));
        var numbers = MemoryMarshal.Cast<TMany, double>(new Span<TMany>(ref target));
        for (var field = 0; field < fields.Length; field++)
        {
            numbers[(field * lanes) + lane] = fields[field];
        }
    }

    /// <summary>Writes each lane to that place in its own row, for as many lanes as there are <paramref name="rows"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Scatter<T>(T value, double[][] rows, int index)
        where T : struct, ILanes<T>
    {
        var lanes = MemoryMarshal.CreateSpan(ref Unsafe.As<T, double>(ref value), T.Count);
        for (var lane = 0; lane < rows.Length; lane++)
        {
            rows[lane][index] = lanes[lane];
        }
    }

    /// <summary>1/(1 + exp(x)), to within 1e-15.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Logistic<T>(T x)
        where T : struct, ILanes<T>
    {
        // Beyond this the result is 0 or 1 to far more digits than that.
        const double Saturated = 60;
        x = T.MinNative(T.MaxNative(x, -Saturated), Saturated);

        var (numerator, denominator) = Exp(x);
        return denominator / (denominator + numerator);
    }

    /// <summary>exp(x) as a fraction, for |x| ≤ 700. The runtime's own fuses its products where the processor can, and so gives other bits there.</summary>
    [MethodImpl(AggressiveInlining)]
    public static (T Numerator, T Denominator) Exp<T>(T x)
        where T : IFloating<T>
    {
        // x = n·ln 2 + r. Adding 1.5·2⁵² rounds to the whole number n, and leaves n + 1023 in the lowest bits.
        const double Rounder = 6755399441055744.0 + 1023;
        var biased = ((x * (1 / Ln2)) + Rounder).Named("biased");
        var r = (x - ((biased - Rounder) * Ln2)).Named("r");

        // exp(r) = (even + odd)/(even − odd), Padé's approximant of order five.
        var r2 = (r * r).Named("r2");
        var r4 = (r2 * r2).Named("r4");
        var even = (30240.0 + (r2 * 3360.0) + (r4 * 30.0)).Named("even");
        var odd = (r * (15120.0 + (r2 * 420.0) + r4)).Named("odd");
        return ((even + odd) * T.ShiftIntoExponent(biased), even - odd);
    }

    /// <summary>ln x for a positive, normal x, with nothing fused.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Log(Lanes256 x)
    {
        // x = 2ⁿ·m with m between √½ and √2, and ln m = 2·(s + s³/3 + s⁵/5 + …) for s = (m − 1)/(m + 1).
        var bits = x.Value.AsInt64();
        var n = (bits - Vector256.Create(Math.Sqrt(0.5)).AsInt64()) >> 52;
        var m = new Lanes256((bits - (n << 52)).AsDouble());
        var s = (m - 1) / (m + 1);
        var s2 = s * s;
        var s4 = s2 * s2;
        var even = 1 + (s4 * ((1.0 / 5) + (s4 * ((1.0 / 9) + (s4 * ((1.0 / 13) + (s4 * (1.0 / 17))))))));
        var odd = (1.0 / 3) + (s4 * ((1.0 / 7) + (s4 * ((1.0 / 11) + (s4 * ((1.0 / 15) + (s4 * (1.0 / 19))))))));
        return (new Lanes256(Vector256.ConvertToDouble(n)) * Ln2) + ((s + s) * (even + (s2 * odd)));
    }

    /// <summary>The sum of two <see cref="Logistic"/>s. A single lane does both at once, in two.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T LogisticSum<T>(T x, T y)
        where T : struct, ILanes<T>
    {
        if (typeof(T) == typeof(Real) && Vector128.IsHardwareAccelerated)
        {
            return Vector128.Sum(Logistic(new Lanes128(Vector128.Create(x[0], y[0]))).Value);
        }

        return Logistic(x) + Logistic(y);
    }
}

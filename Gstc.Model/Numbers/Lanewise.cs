using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>What is built from the operations of <see cref="ILanes{T}"/>, and so is the same at every width.</summary>
internal static class Lanewise
{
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

    /// <summary>1/(1 + exp(x)), to within 1e-15. The runtime's own exponential gives other bits in vectors than in doubles.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Logistic<T>(T x)
        where T : struct, ILanes<T>
    {
        // Beyond this the result is 0 or 1 to far more digits than that.
        const double Saturated = 60;
        x = T.MinNative(T.MaxNative(x, -Saturated), Saturated);

        // x = n·ln 2 + r. Adding 1.5·2⁵² rounds to the whole number n, and leaves n + 1023 in the lowest bits.
        const double Rounder = 6755399441055744.0 + 1023, Ln2 = 0.6931471805599453;
        var biased = (x * (1 / Ln2)) + Rounder;
        var r = x - ((biased - Rounder) * Ln2);

        // exp(r) = (even + odd)/(even − odd), Padé's approximant of order five.
        var r2 = r * r;
        var r4 = r2 * r2;
        var even = 30240.0 + (r2 * 3360.0) + (r4 * 30.0);
        var odd = r * (15120.0 + (r2 * 420.0) + r4);
        var denominator = even - odd;
        return denominator / (denominator + ((even + odd) * T.ShiftIntoExponent(biased)));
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

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>A box as five lower ends and five negated upper ends, so that a hull is one minimum and an intersection one maximum.</summary>
[InlineArray(16)]
internal struct Cell
{
    public const int Drift = 0, Insulin = 2, ActionError = 4, InsulinError = 6, Glucose = 8, Used = 10;

    private const uint UsedMask = (1 << Used) - 1;

    private int element;

    /// <summary>No states.</summary>
    public static Cell Empty => Unsafe.BitCast<Vector512<int>, Cell>(Vector512.Create(int.MaxValue));

    /// <summary>All states.</summary>
    public static Cell Everything => Unsafe.BitCast<Vector512<int>, Cell>(Vector512.Create(-Grid.Reach));

    public readonly bool IsEmpty => this[Glucose] == int.MaxValue;

    /// <summary>As <see cref="Join"/>, where nobody asks whether it grew.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather<T>(ref Cell target, in Cell box, in Cell clip)
        where T : struct, ILanes<T>
    {
        if (T.Count == Lanes512.Count)
        {
            All(target) = Vector512.Min(All(target), Vector512.Max(All(box), All(clip)));
        }
        else if (T.Count == Lanes256.Count)
        {
            Eight(target) = Vector256.Min(Eight(target), Vector256.Max(Eight(box), Eight(clip)));
            GatherFour(ref target, box, clip, 2);
        }
        else if (T.Count == Lanes128.Count)
        {
            GatherFour(ref target, box, clip, 0);
            GatherFour(ref target, box, clip, 1);
            GatherFour(ref target, box, clip, 2);
        }
        else
        {
            for (var k = 0; k < Used; k++)
            {
                target[k] = Math.Min(target[k], Math.Max(box[k], clip[k]));
            }
        }
    }

    /// <summary>
    /// Widens <paramref name="target"/> to hold the part of <paramref name="box"/> inside <paramref name="clip"/>; true if it grew.
    /// It works in registers as wide as <typeparamref name="T"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Join<T>(ref Cell target, in Cell box, in Cell clip)
        where T : struct, ILanes<T>
    {
        if ((Beyond<T>(target, box, clip) & UsedMask) == 0)
        {
            return false;
        }

        Gather<T>(ref target, box, clip);
        return true;
    }

    public readonly Quanta Range(int coordinate) => new(this[coordinate], -this[coordinate + 1]);

    public void Set(int coordinate, Quanta range) => (this[coordinate], this[coordinate + 1]) = (range.Lo, -range.Hi);

    public readonly Box<Quanta> ToBox() => new(Range(Drift), Range(Insulin), Range(ActionError), Range(InsulinError), Range(Glucose));

    /// <summary>Bit k is set if bound k of the clipped box lies outside the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Beyond<T>(in Cell target, in Cell box, in Cell clip)
        where T : struct, ILanes<T>
    {
        if (T.Count == Lanes512.Count)
        {
            return (uint)Vector512.LessThan(Vector512.Max(All(box), All(clip)), All(target)).ExtractMostSignificantBits();
        }

        if (T.Count == Lanes256.Count)
        {
            var first = Vector256.LessThan(Vector256.Max(Eight(box), Eight(clip)), Eight(target)).ExtractMostSignificantBits();
            return first | BeyondFour(target, box, clip, 2);
        }

        if (T.Count == Lanes128.Count)
        {
            return BeyondFour(target, box, clip, 0) | BeyondFour(target, box, clip, 1) | BeyondFour(target, box, clip, 2);
        }

        var bits = 0u;
        for (var k = 0; k < Used; k++)
        {
            bits |= Math.Max(box[k], clip[k]) < target[k] ? 1u << k : 0;
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint BeyondFour(in Cell target, in Cell box, in Cell clip, int quarter) =>
        Vector128.LessThan(Vector128.Max(Four(box, quarter), Four(clip, quarter)), Four(target, quarter)).ExtractMostSignificantBits() << (4 * quarter);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void GatherFour(ref Cell target, in Cell box, in Cell clip, int quarter) =>
        Four(target, quarter) = Vector128.Min(Four(target, quarter), Vector128.Max(Four(box, quarter), Four(clip, quarter)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Vector512<int> All(in Cell cell) => ref Unsafe.As<Cell, Vector512<int>>(ref Unsafe.AsRef(in cell));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Vector256<int> Eight(in Cell cell) => ref Unsafe.As<Cell, Vector256<int>>(ref Unsafe.AsRef(in cell));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Vector128<int> Four(in Cell cell, int quarter) => ref Unsafe.Add(ref Unsafe.As<Cell, Vector128<int>>(ref Unsafe.AsRef(in cell)), quarter);
}

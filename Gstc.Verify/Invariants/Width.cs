using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Gstc.Model;
using Gstc.Verify.Checking;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Verify.Invariants;

/// <summary>How many slabs and bounds the search handles at once. Both widths give the same bits.</summary>
internal interface IWidth<T>
    where T : IReal<T>
{
    static abstract int Count { get; }

    static abstract T Broadcast(double value);

    static abstract T Load(double[] values, int index);

    static abstract void Store(T value, double[] values, int index);

    /// <summary>Stores the floors of values within <see cref="Grid.Reach"/>.</summary>
    static abstract void StoreFloor(T value, int[] values, int index);

    static abstract T Min(T left, T right);

    static abstract T Max(T left, T right);

    /// <summary>The least of the lanes.</summary>
    static abstract double Least(T value);

    /// <summary>As <see cref="Join"/>, where nobody asks whether it grew.</summary>
    static abstract void Gather(ref Cell target, in Cell box, in Cell clip);

    /// <summary>Widens <paramref name="target"/> to hold the part of <paramref name="box"/> inside <paramref name="clip"/>; true if it grew.</summary>
    static abstract bool Join(ref Cell target, in Cell box, in Cell clip);
}

/// <summary>One at a time: the reference against which the vector path is tested and measured.</summary>
internal readonly struct ScalarWidth : IWidth<Real>
{
    public static int Count => 1;

    public static Real Broadcast(double value) => value;

    public static Real Load(double[] values, int index) => values[index];

    public static void Store(Real value, double[] values, int index) => values[index] = value.Value;

    public static void StoreFloor(Real value, int[] values, int index) => values[index] = double.ConvertToIntegerNative<int>(Math.Floor(value.Value));

    public static Real Min(Real left, Real right) => double.MinNative(left.Value, right.Value);

    public static Real Max(Real left, Real right) => double.MaxNative(left.Value, right.Value);

    public static double Least(Real value) => value.Value;

    [MethodImpl(AggressiveInlining)]
    public static void Gather(ref Cell target, in Cell box, in Cell clip)
    {
        for (var k = 0; k < Cell.Used; k++)
        {
            target[k] = Math.Min(target[k], Math.Max(box[k], clip[k]));
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static bool Join(ref Cell target, in Cell box, in Cell clip)
    {
        var grew = false;
        for (var k = 0; k < Cell.Used; k++)
        {
            var bound = Math.Max(box[k], clip[k]);
            if (bound < target[k])
            {
                (target[k], grew) = (bound, true);
            }
        }

        return grew;
    }
}

/// <summary>Eight slabs, or a whole box, to an instruction.</summary>
internal readonly struct VectorWidth : IWidth<Lanes>
{
    private const ulong UsedMask = (1 << Cell.Used) - 1;

    public static int Count => Lanes.Count;

    [MethodImpl(AggressiveInlining)]
    public static Lanes Broadcast(double value) => value;

    [MethodImpl(AggressiveInlining)]
    public static Lanes Load(double[] values, int index) => new(Vector512.Create(values, index));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lanes value, double[] values, int index) => value.Value.CopyTo(values, index);

    [MethodImpl(AggressiveInlining)]
    public static void StoreFloor(Lanes value, int[] values, int index)
    {
        var whole = Vector512.ConvertToInt64Native(Vector512.Floor(value.Value));
        Vector256.Narrow(whole.GetLower(), whole.GetUpper()).CopyTo(values, index);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes Min(Lanes left, Lanes right) => new(Vector512.MinNative(left.Value, right.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Max(Lanes left, Lanes right) => new(Vector512.MaxNative(left.Value, right.Value));

    [MethodImpl(AggressiveInlining)]
    public static double Least(Lanes value)
    {
        var four = Vector256.MinNative(value.Value.GetLower(), value.Value.GetUpper());
        var two = Vector128.MinNative(four.GetLower(), four.GetUpper());
        return double.MinNative(two[0], two[1]);
    }

    [MethodImpl(AggressiveInlining)]
    public static void Gather(ref Cell target, in Cell box, in Cell clip) => Bounds(target) = Vector512.Min(Bounds(target), Vector512.Max(Bounds(box), Bounds(clip)));

    [MethodImpl(AggressiveInlining)]
    public static bool Join(ref Cell target, in Cell box, in Cell clip)
    {
        ref var kept = ref Bounds(target);
        var part = Vector512.Max(Bounds(box), Bounds(clip));
        if ((Vector512.LessThan(part, kept).ExtractMostSignificantBits() & UsedMask) == 0)
        {
            return false;
        }

        kept = Vector512.Min(part, kept);
        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private static ref Vector512<int> Bounds(in Cell cell) => ref Unsafe.As<Cell, Vector512<int>>(ref Unsafe.AsRef(in cell));
}

using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Verify.Checking;

/// <summary>A set of states at a sampling instant: those that keep to all its bounds, which lie as a <see cref="BoxShape"/> says.</summary>
internal readonly struct Box(double[] bounds)
{
    public double[] Bounds => bounds;

    public Interval this[int coordinate]
    {
        [MethodImpl(AggressiveInlining)]
        get => new(bounds[coordinate], -bounds[coordinate + 1]);
        set
        {
            bounds[coordinate] = value.Lo;
            bounds[coordinate + 1] = -value.Hi;
        }
    }

    /// <summary>Whether every bound is a number of at most this <paramref name="size"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool IsWithin(double size)
    {
        foreach (var bound in bounds)
        {
            if (!(Math.Abs(bound) <= size))
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>A <see cref="Box"/> in each lane. Neighbouring lanes lie in neighbouring rows of a table.</summary>
internal readonly struct Boxes<T>(T[] bounds)
    where T : struct, ILanes<T>
{
    public T[] Bounds => bounds;

    public Intervals<T> this[int coordinate]
    {
        [MethodImpl(AggressiveInlining)]
        get => new(bounds[coordinate], -bounds[coordinate + 1]);
        [MethodImpl(AggressiveInlining)]
        set
        {
            bounds[coordinate] = value.Lo;
            bounds[coordinate + 1] = -value.Hi;
        }
    }
}

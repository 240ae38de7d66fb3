using System.Runtime.Intrinsics;

namespace Gstc.Model;

/// <summary>Code that is written for lanes of any width.</summary>
internal interface ILaneWork<out TResult>
{
    TResult Run<T>()
        where T : struct, ILanes<T>;
}

/// <summary>The one place that picks a width. <see cref="System.Numerics.Vector{T}"/> cannot, as it stays at 256 bits where 512 are to be had.</summary>
internal static class LaneWidth
{
    /// <summary>The most lanes of any width. Every width divides it.</summary>
    public const int Most = 8;

    /// <summary>The most lanes that this processor moves at once.</summary>
    public static int Native =>
        Vector512.IsHardwareAccelerated ? Lanes512.Count
        : Vector256.IsHardwareAccelerated ? Lanes256.Count
        : Vector128.IsHardwareAccelerated ? Lanes128.Count
        : Real.Count;

    public static TResult Run<TResult>(ILaneWork<TResult> work) => Run(work, Native);

    /// <summary>Runs <paramref name="work"/> in 1, 2, 4 or 8 lanes. The runtime imitates a width that the processor lacks, slowly.</summary>
    public static TResult Run<TResult>(ILaneWork<TResult> work, int lanes) => lanes switch
    {
        1 => work.Run<Real>(),
        2 => work.Run<Lanes128>(),
        4 => work.Run<Lanes256>(),
        8 => work.Run<Lanes512>(),
        _ => throw new ArgumentOutOfRangeException(nameof(lanes), lanes, "There are 1, 2, 4 or 8 lanes."),
    };
}

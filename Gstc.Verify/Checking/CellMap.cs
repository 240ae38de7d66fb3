using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Verify.Checking;

/// <summary>A table laid out by cell, so that lanes can be held against neighbouring rows at once.</summary>
internal sealed class CellMap(Grid grid)
{
    /// <summary>At 8 bytes each, 1.6 GB.</summary>
    public const long MostBounds = 200_000_000;

    /// <summary>By column, then by band: the first bound of every row, then the second, and so on. An empty cell has every bound at +∞.</summary>
    private readonly double[]?[]?[] strips = new double[]?[]?[grid.Columns.Cells];

    public Grid Grid => grid;

    /// <summary>From one bound of a row to its next. Lanes may be read past the last row.</summary>
    public int Stride { get; } = grid.Rows.Cells + LaneWidth.Most;

    /// <summary>The bounds for which memory is held, in use or not.</summary>
    public long Allocated { get; private set; }

    /// <summary>If a cell is given two boxes the later one counts, and as every box is stepped, that is sound.</summary>
    public static CellMap Of(Table table)
    {
        var map = new CellMap(table.Grid);
        foreach (var run in table.Runs)
        {
            Rejection.Unless(run.FirstRow >= 0 && run.FirstRow + table.LengthOf(run) <= table.Grid.Rows.Cells, "a run of boxes leaves the grid");
            Rejection.Unless(map.Allocated <= MostBounds, "a table is larger than any that gstc writes");
            var strip = map.Open(run.Column, run.Band);
            foreach (var (index, box) in table.BoxesOf(run).Index())
            {
                for (var bound = 0; bound < box.Bounds.Length; bound++)
                {
                    strip[(bound * map.Stride) + run.FirstRow + index] = box.Bounds[bound];
                }
            }
        }

        return map;
    }

    /// <summary>The rows of one column and band; null if all are empty.</summary>
    public double[]? this[int column, int band] => strips[column]?[band];

    /// <summary>The rows of one column and band, made if need be.</summary>
    public double[] Open(int column, int band)
    {
        lock (strips)
        {
            if (strips[column] is null)
            {
                strips[column] = new double[]?[grid.Bands.Cells];
                Allocated += grid.Bands.Cells;
            }

            if (this[column, band] is not { } strip)
            {
                strip = new double[Stride * grid.Shape.Size];
                Array.Fill(strip, double.PositiveInfinity);
                Volatile.Write(ref strips[column]![band], strip);
                Allocated += strip.Length;
            }

            return strip;
        }
    }

    /// <summary>A bit for each of the <paramref name="live"/> lanes of <paramref name="parts"/> that its cell does not hold. Lane 0 lies in <paramref name="firstRow"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Misses<T>(int column, int band, int firstRow, Boxes<T> parts, T live)
        where T : struct, ILanes<T>
    {
        // These two checks keep the loads below inside the strip.
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)firstRow, (uint)grid.Rows.Cells);
        ArgumentOutOfRangeException.ThrowIfNotEqual(parts.Bounds.Length, grid.Shape.Size);
        var misses = T.Bits(live);
        if (this[column, band] is not { } strip)
        {
            return misses;
        }

        ref var kept = ref strip[firstRow];
        var held = misses;
        var (offset, stride) = (0, Stride);
        foreach (var bound in parts.Bounds)
        {
            held &= T.Bits(T.GreaterThanOrEqual(bound, T.Load(ref kept, offset)));
            offset += stride;
        }

        return misses & ~held;
    }

    /// <summary>Whether each box of a table on the same grid lies in the box of its cell here.</summary>
    public bool Holds(Table table)
    {
        Rejection.Unless(table.Grid.Shape == grid.Shape, "two of its tables have boxes of different shapes");
        return table.Runs.All(run => this[run.Column, run.Band] is { } strip && table.BoxesOf(run).Index().All(each => Holds(strip, run.FirstRow + each.Index, each.Item)));
    }

    private bool Holds(double[] strip, int row, Box box)
    {
        for (var bound = 0; bound < box.Bounds.Length; bound++)
        {
            if (!(box.Bounds[bound] >= strip[(bound * Stride) + row]))
            {
                return false;
            }
        }

        return true;
    }
}

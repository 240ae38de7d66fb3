using System.Runtime.CompilerServices;
using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>A table while it grows, in one band. Growth commutes, so its content does not depend on which thread came first.</summary>
internal sealed class Store(Grid grid)
{
    private readonly bool[]?[] grown = new bool[]?[grid.Columns.Cells];
    private readonly double[] inverseQuanta = Array.ConvertAll(grid.Quanta, quantum => 1 / quantum);

    public CellMap Cells { get; } = new(grid);

    /// <summary>The columns in use: the first, and one past the last.</summary>
    public (int First, int End) Extent => (Math.Max(0, Array.FindIndex(grown, rows => rows is not null)), Array.FindLastIndex(grown, rows => rows is not null) + 1);

    /// <summary>
    /// Widens the cells of the lanes that they <paramref name="miss"/>, to whole quanta, so that growth comes to an end. Bounds only
    /// ever fall, so a thread that reads one meanwhile errs on the safe side.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Grow<T>(int column, int firstRow, Boxes<T> parts, T live, int miss)
        where T : struct, ILanes<T>
    {
        var strip = Cells[column, 0] ?? Cells.Open(column, 0);
        var (quanta, stride) = (grid.Quanta, Cells.Stride);
        lock (strip)
        {
            ref var kept = ref strip[firstRow];
            for (var bound = 0; bound < quanta.Length; bound++)
            {
                var whole = T.Floor(parts.Bounds[bound] * inverseQuanta[bound]) * quanta[bound];
                var old = T.Load(ref kept, bound * stride);
                T.Store(T.Select(live, T.MinNative(whole, old), old), ref kept, bound * stride);
            }

            var rows = grown[column] ??= new bool[stride];
            for (var lane = 0; lane < T.Count; lane++)
            {
                rows[firstRow + lane] |= ((miss >> lane) & 1) != 0;
            }
        }
    }

    /// <summary>Grows to hold every box of <paramref name="other"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Absorb(Store other)
    {
        var (first, end) = other.Extent;
        for (var column = first; column < end; column++)
        {
            if (other.Cells[column, 0] is not { } theirs)
            {
                continue;
            }

            var ours = Cells.Open(column, 0);
            var rows = grown[column] ??= new bool[Cells.Stride];
            for (var start = 0; start < ours.Length; start += rows.Length)
            {
                for (var row = 0; row < rows.Length; row++)
                {
                    if (theirs[start + row] < ours[start + row])
                    {
                        (ours[start + row], rows[row]) = (theirs[start + row], true);
                    }
                }
            }
        }
    }

    /// <summary>Counts every box as grown.</summary>
    public void MarkAll()
    {
        foreach (var (column, rows) in grown.Index())
        {
            for (var row = 0; row < rows?.Length; row++)
            {
                rows[row] = double.IsFinite(Cells[column, 0]![row]);
            }
        }
    }

    /// <summary>Adds to a list the bounds of the boxes that grew since they were last taken, in some columns and some rows of each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(int firstColumn, int endColumn, Func<int, (int First, int End)> rowsOf, List<double> bounds)
    {
        for (var column = Math.Max(firstColumn, 0); column < Math.Min(endColumn, grown.Length); column++)
        {
            if (grown[column] is not { } rows)
            {
                continue;
            }

            var strip = Cells[column, 0]!;
            var (firstRow, endRow) = rowsOf(column);
            for (var row = firstRow; row < endRow; row++)
            {
                for (var at = row; rows[row] && at < strip.Length; at += rows.Length)
                {
                    bounds.Add(strip[at]);
                }

                rows[row] = false;
            }
        }
    }

    /// <summary>Null if a bound is too large to be stored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Table? ToTable()
    {
        var runs = new List<Run>();
        var size = grid.Shape.Size;
        for (var column = 0; column < grown.Length; column++)
        {
            var strip = Cells[column, 0] ?? [];
            for (var row = 0; row < Math.Min(strip.Length, grid.Rows.Cells); row++)
            {
                // The rows past the last are always empty.
                var length = strip.AsSpan(row).IndexOf(double.PositiveInfinity);
                var bounds = new int[length * size];
                for (var index = 0; index < bounds.Length; index++)
                {
                    var quanta = strip[(index % size * Cells.Stride) + row + (index / size)] * inverseQuanta[index % size];
                    if (!(Math.Abs(quanta) <= Grid.Reach))
                    {
                        return null;
                    }

                    bounds[index] = (int)quanta;
                }

                runs.AddRange(length == 0 ? [] : [new Run(column, 0, row, bounds)]);
                row += length;
            }
        }

        return new(grid, runs);
    }
}

using System.Runtime.CompilerServices;
using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>A table while it grows. Joins commute, so its content does not depend on which thread came first.</summary>
internal sealed class Store
{
    private readonly Column?[] columns;
    private readonly int[] rowOfQuantum;
    private long allocated;

    public Store(Grid grid)
    {
        Grid = grid;
        columns = new Column[grid.Columns.Length - 1];
        rowOfQuantum = new int[grid.Rows[^1] - grid.Rows[0]];
        RowClips = new Cell[grid.Rows.Length - 1];
        for (var row = 0; row < RowClips.Length; row++)
        {
            rowOfQuantum.AsSpan(grid.Rows[row] - grid.Rows[0], grid.Rows[row + 1] - grid.Rows[row]).Fill(row);
            RowClips[row] = Cell.Everything;
            RowClips[row].Set(Cell.Insulin, new(grid.Rows[row], grid.Rows[row + 1]));
        }
    }

    public Grid Grid { get; }

    /// <summary>Each row as a box that bounds Î alone.</summary>
    public Cell[] RowClips { get; }

    /// <summary>The cells for which memory is held, in use or not.</summary>
    public long Allocated => Interlocked.Read(ref allocated);

    /// <summary>The columns in use: the first, and one past the last.</summary>
    public (int First, int End) Extent => (Math.Max(0, Array.FindIndex(columns, column => column is not null)), Array.FindLastIndex(columns, column => column is not null) + 1);

    /// <summary>The rows that a range of Î touches; false if it leaves the grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRows(Quanta insulin, out int first, out int last)
    {
        var (lo, hi) = (insulin.Lo - Grid.Rows[0], insulin.Hi - 1 - Grid.Rows[0]);
        var inside = lo >= 0 && lo <= hi && hi < rowOfQuantum.Length;
        (first, last) = inside ? (rowOfQuantum[lo], rowOfQuantum[hi]) : default;
        return inside;
    }

    /// <summary>Joins one box a row, all with the same range of W, into every cell that they touch; false if they leave the grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Join<T>(Quanta drift, Quanta actionErrors, int firstRow, ReadOnlySpan<Cell> boxes)
        where T : struct, ILanes<T>
    {
        if (!TryEven(Grid.Columns, drift, out var firstColumn, out var lastColumn) || !TryEven(Grid.Bands, actionErrors, out var firstBand, out var lastBand))
        {
            return false;
        }

        var clip = Cell.Everything;
        for (var index = firstColumn; index <= lastColumn; index++)
        {
            var column = columns[index] ?? Interlocked.CompareExchange(ref columns[index], new(), null) ?? columns[index]!;
            clip.Set(Cell.Drift, Grid.Clip(Grid.Columns, index, drift));
            lock (column.Gate)
            {
                for (var band = firstBand; band <= lastBand; band++)
                {
                    var (lo, hi) = (Grid.Bands[band], Grid.Bands[band + 1]);
                    clip.Set(Cell.ActionError, new(lo, hi));
                    var strip = StripAt(column, band);
                    var cells = strip.Cells.AsSpan(firstRow, boxes.Length);
                    var grown = strip.Grown.AsSpan(firstRow, boxes.Length);
                    strip.AnyGrown |= JoinRows<T>(cells, grown, boxes, clip, lo, hi);
                }
            }
        }

        return true;
    }

    /// <summary>Adds to a list the boxes of some columns: those that grew since they were last taken, or all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(int firstColumn, int endColumn, bool all, List<Box<Quanta>> boxes)
    {
        foreach (var column in columns.AsSpan(firstColumn..endColumn))
        {
            foreach (var strip in column?.Strips ?? [])
            {
                for (var row = 0; strip is not null && (all || strip.AnyGrown) && row < strip.Cells.Length; row++)
                {
                    if (all ? !strip.Cells[row].IsEmpty : strip.Grown[row])
                    {
                        boxes.Add(strip.Cells[row].ToBox());
                        strip.Grown[row] = false;
                    }
                }

                strip?.AnyGrown = false;
            }
        }
    }

    public Table ToTable()
    {
        var runs = new List<Run>();
        for (var index = 0; index < columns.Length; index++)
        {
            for (var k = 0; columns[index] is { } column && k < column.Strips.Length; k++)
            {
                var cells = column.Strips[k]?.Cells ?? [];
                for (int row = 0, end; row < cells.Length; row = end + 1)
                {
                    for (end = row; end < cells.Length && !cells[end].IsEmpty; end++)
                    {
                    }

                    if (end > row)
                    {
                        var run = new Run(index, column.FirstBand + k, row, new Box<Quanta>[end - row]);
                        for (var at = row; at < end; at++)
                        {
                            run.Boxes[at - row] = cells[at].ToBox();
                        }

                        runs.Add(run);
                    }
                }
            }
        }

        return new(Grid, runs);
    }

    /// <summary>Joins each box that reaches into the band from <paramref name="lo"/> to <paramref name="hi"/>. Apart from the lock, its variables stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static bool JoinRows<T>(Span<Cell> cells, Span<bool> grown, ReadOnlySpan<Cell> boxes, in Cell clip, int lo, int hi)
        where T : struct, ILanes<T>
    {
        var any = false;
        for (var k = 0; k < boxes.Length; k++)
        {
            ref readonly var box = ref boxes[k];
            if (box[Cell.ActionError] < hi && -box[Cell.ActionError + 1] > lo && Cell.Join<T>(ref cells[k], box, clip))
            {
                grown[k] = any = true;
            }
        }

        return any;
    }

    /// <summary>The cells that a range touches on an axis of even cuts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryEven(int[] cuts, Quanta range, out int first, out int last)
    {
        (first, last) = ((range.Lo - cuts[0]) / (cuts[1] - cuts[0]), (range.Hi - 1 - cuts[0]) / (cuts[1] - cuts[0]));
        return range.Lo >= cuts[0] && range.Lo < range.Hi && range.Hi <= cuts[^1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Strip StripAt(Column column, int band)
    {
        if (column.Strips.Length == 0)
        {
            (column.FirstBand, column.Strips) = (band, new Strip[1]);
        }
        else if (band < column.FirstBand)
        {
            (column.FirstBand, column.Strips) = (band, [.. new Strip[column.FirstBand - band], .. column.Strips]);
        }
        else if (band - column.FirstBand + 1 - column.Strips.Length is > 0 and var missing)
        {
            column.Strips = [.. column.Strips, .. new Strip[missing]];
        }

        ref var strip = ref column.Strips[band - column.FirstBand];
        if (strip is null)
        {
            strip = new(RowClips.Length);
            Interlocked.Add(ref allocated, RowClips.Length);
        }

        return strip;
    }

    private sealed class Column
    {
        public Lock Gate { get; } = new();

        public int FirstBand { get; set; }

        public Strip?[] Strips { get; set; } = [];
    }

    /// <summary>All the rows of one column and band.</summary>
    private sealed class Strip
    {
        public Strip(int rows)
        {
            (Cells, Grown) = (GC.AllocateUninitializedArray<Cell>(rows), new bool[rows]);
            Array.Fill(Cells, Cell.Empty);
        }

        public Cell[] Cells { get; }

        public bool[] Grown { get; }

        public bool AnyGrown { get; set; }
    }
}

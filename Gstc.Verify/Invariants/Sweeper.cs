using System.Runtime.InteropServices;
using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>
/// Steps the boxes of a table with the checker's own step, and grows the target wherever the checker would object. A batch is copied
/// out before any of it is stepped, so the tables are the same on any number of threads.
/// </summary>
internal sealed class Sweeper<T> : IGrowth<T>
    where T : struct, ILanes<T>
{
    /// <summary>More batches pass growth on sooner and so save steps, but make the threads meet more often.</summary>
    private const int BatchesPerSweep = 64;

    /// <summary>A thread takes this many boxes at a time.</summary>
    private const int Handful = 16;

    private readonly Step<T>[] steps;
    private readonly Box[] boxes;
    private readonly List<double> batch = [];
    private readonly CancellationToken cancellation;

    /// <summary>The Î, for each unit of W, at which W stays where it is.</summary>
    private readonly double steadyInsulin;
    private Store? growing;

    public Sweeper(Premises premises, BoxShape shape, Widths widths, int threads, CancellationToken cancellation)
    {
        steps = [.. Enumerable.Range(0, threads).Select(_ => new Step<T>(premises, shape, Layout.Slabs, widths, this))];
        boxes = Array.ConvertAll(steps, _ => new Box(new double[shape.Size]));
        this.cancellation = cancellation;
        var model = premises.Observer.Transition;
        steadyInsulin = ((1 - model.XX) / Outset.DriftOfInsulin(model, premises.Shear)).Lo;
    }

    /// <summary>How many boxes have been stepped.</summary>
    public long Steps { get; private set; }

    /// <summary>Whether a box could not be stepped, or its successors left the grid.</summary>
    public bool Lost { get; private set; }

    public Enclosure Seen => steps.Aggregate(new Enclosure(), (all, step) => all.Hull(step.Seen));

    public void Start(Store target)
    {
        growing = target;
        Lost |= !steps[0].Start(target.Cells);
    }

    /// <summary>
    /// Steps the boxes of a table that grew into that table; false if none had. Those whose W rises go from the lowest column up, and
    /// then the others from the highest down, so that growth is passed along a whole trajectory in one sweep.
    /// </summary>
    public bool Sweep(Store store, Ceiling[] ceilings)
    {
        var before = Steps;
        var grid = store.Cells.Grid;
        var stride = ((store.Extent.End - store.Extent.First) / BatchesPerSweep) + 1;
        for (var column = store.Extent.First; column < store.Extent.End && !Lost; column += stride)
        {
            store.Take(column, column + stride, at => (LowestRising(at), grid.Rows.Cells), batch);
            StepBatch(ceilings, store);
        }

        for (var column = store.Extent.End; column > store.Extent.First && !Lost; column -= stride)
        {
            store.Take(column - stride, column, at => (0, LowestRising(at)), batch);
            StepBatch(ceilings, store);
        }

        return Steps > before;

        int LowestRising(int column)
        {
            var index = grid.Rows.Edges.AsSpan(0, grid.Rows.Cells).BinarySearch(grid.Columns.Edges[column] * steadyInsulin);
            return index < 0 ? ~index : index;
        }
    }

    /// <summary>Steps the boxes of one table that grew, or <paramref name="all"/> of them, into another.</summary>
    public void Carry(Store source, Ceiling[] ceilings, Store target, bool all)
    {
        if (all)
        {
            source.MarkAll();
        }

        source.Take(0, int.MaxValue, _ => (0, source.Cells.Grid.Rows.Cells), batch);
        StepBatch(ceilings, target);
    }

    public void Grow(int column, int firstRow, Boxes<T> parts, T live, int misses) => growing!.Grow(column, firstRow, parts, live, misses);

    private void StepBatch(Ceiling[] ceilings, Store target)
    {
        var size = boxes[0].Bounds.Length;
        var count = batch.Count / size;
        var handfuls = (count + Handful - 1) / Handful;
        var taken = -1;
        growing = target;
        if (handfuls > 1 && steps.Length > 1)
        {
            Parallel.For(0, Math.Min(handfuls, steps.Length), Work);
        }
        else
        {
            Work(0);
        }

        cancellation.ThrowIfCancellationRequested();
        Steps += count;
        batch.Clear();

        void Work(int worker)
        {
            for (var turn = Interlocked.Increment(ref taken); turn < handfuls && !cancellation.IsCancellationRequested; turn = Interlocked.Increment(ref taken))
            {
                // From both ends at once, because neighbouring boxes land in the same columns and would wait for each other.
                var handful = turn % 2 == 0 ? turn / 2 : handfuls - 1 - (turn / 2);
                for (var index = handful * Handful; index < Math.Min(count, (handful + 1) * Handful); index++)
                {
                    CollectionsMarshal.AsSpan(batch).Slice(index * size, size).CopyTo(boxes[worker].Bounds);
                    if (!steps[worker].From(boxes[worker], ceilings, target.Cells))
                    {
                        Lost = true;
                    }
                }
            }
        }
    }
}

using System.Runtime.InteropServices;
using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>One search at one resolution.</summary>
/// <param name="Invariant">Closed tables, not yet checked; null if the bounds ran away or outgrew memory.</param>
/// <param name="Glucose">The range that they would prove.</param>
/// <param name="Steps">How many boxes were stepped: a measure of work that is the same on every machine.</param>
/// <param name="Memory">The most cells held at one time.</param>
internal sealed record Attempt(Invariant? Invariant, Interval Glucose, long Steps, long Memory);

/// <summary>Grows tables from the starting state until they are closed under the step.</summary>
internal static class Closure
{
    /// <summary>At 65 bytes each, 1 GB.</summary>
    public const long MostCells = 15_000_000;

    /// <summary>More batches pass growth on sooner and so save steps, but make the threads meet more often.</summary>
    private const int BatchesPerSweep = 16;

    /// <summary>A batch is this many stripes of columns, far enough apart that their successors seldom share a column.</summary>
    private const int Fronts = 2;

    public static Attempt Search(Study study, Population patients, Resolution resolution, InvariantOptions options, CancellationToken cancellation) =>
        LaneWidth.Run(new Work(study, patients, new(study, resolution), options.Threads, cancellation), options.Lanes);

    private sealed class Work(Study study, Population patients, Layout layout, int threads, CancellationToken cancellation) : ILaneWork<Attempt>
    {
        public Attempt Run<T>()
            where T : struct, ILanes<T> => new Sweeper<T>(study, patients, layout, threads, cancellation).Run();
    }

    /// <summary>
    /// Sweeps the columns up and down in batches. A batch is copied out before any of it is stepped, and what it joins does not
    /// depend on order, so the tables are the same on any number of threads.
    /// </summary>
    private sealed class Sweeper<T>(Study study, Population patients, Layout layout, int threads, CancellationToken cancellation)
        where T : struct, ILanes<T>
    {
        private const int LeastSharedBatch = 64;

        private readonly Premises premises = new(study, patients, layout.Slabs, layout.Substeps);
        private readonly Interval hopeless = new(study.SafeRange.Low.ToDouble() / 16, study.SafeRange.High.ToDouble() * 4);
        private readonly List<Box<Quanta>> batch = [];
        private Interval seen = Enclosure.Empty.Glucose;
        private long steps, kept, memory;
        private bool lost;

        private bool Failed => lost || memory > MostCells;

        public Attempt Run()
        {
            var (starts, phases, store) = (layout.PhaseStarts, new List<Phase>(), new Store(layout.Grid));
            lost = !Seed(store);
            for (var k = 0; k < starts.Count && !Failed; k++)
            {
                int? last = k + 1 < starts.Count ? starts[k + 1] - 1 : null;
                var widths = premises.Widths(study.Gains, starts[k], last);
                Stepper<T>[] steppers = [.. Enumerable.Range(0, threads).Select(_ => new Stepper<T>(premises, widths, layout.Grid))];
                for (var upward = true; last != starts[k] && Sweep(store, store, steppers, upward); upward = !upward)
                {
                }

                var next = last is null ? store : new Store(layout.Grid);
                if (last is not null)
                {
                    Sweep(store, next, steppers, true);
                }

                if (!Failed)
                {
                    phases.Add(new(starts[k], store.ToTable()));
                    (store, kept) = (next, kept + phases[^1].Table.Runs.Sum(run => (long)run.Boxes.Length));
                }
            }

            return new(Failed ? null : new(layout.Slabs, layout.Substeps, phases), seen, steps, memory);
        }

        private bool Seed(Store store)
        {
            if (!layout.Grid.TryRound(premises.Start, out var start) || !store.TryRows(start.Insulin, out var row, out _))
            {
                return false;
            }

            var cell = Cell.Everything;
            cell.Set(Cell.Insulin, start.Insulin);
            cell.Set(Cell.ActionError, start.ActionError);
            cell.Set(Cell.InsulinError, start.InsulinError);
            cell.Set(Cell.Glucose, start.Glucose);
            return store.Join<T>(start.Drift, start.ActionError, row, [cell]);
        }

        /// <summary>Steps the boxes that grew, or all of them if they go to another table; true if it is worth sweeping again.</summary>
        private bool Sweep(Store source, Store target, Stepper<T>[] steppers, bool upward)
        {
            var (before, (first, end)) = (steps, source.Extent);
            var stride = ((end - first) / (Fronts * BatchesPerSweep)) + 1;
            var stripes = (end - first + stride - 1) / stride;
            var apart = (stripes + Fronts - 1) / Fronts;
            for (var turn = 0; turn < apart && !Failed; turn++)
            {
                batch.Clear();
                for (var stripe = upward ? turn : apart - 1 - turn; stripe < stripes; stripe += apart)
                {
                    source.Take(first + (stripe * stride), Math.Min(end, first + ((stripe + 1) * stride)), source != target, batch);
                }

                StepBatch(target, steppers);
                steps += batch.Count;
                seen = steppers.Aggregate(seen, (all, stepper) => all.Hull(stepper.Seen));
                lost |= steps > 0 && !hopeless.Contains(seen);
                memory = Math.Max(memory, kept + target.Allocated + (source == target ? 0 : source.Allocated));
            }

            return steps > before && !Failed;
        }

        private void StepBatch(Store target, Stepper<T>[] steppers)
        {
            // Workers start far apart, because neighbouring boxes land in the same columns and would wait for each other.
            var workers = Math.Clamp(batch.Count / LeastSharedBatch, 1, threads);
            var (share, taken) = (workers == 1 ? 1 : 8, -1);
            if (workers == 1)
            {
                StepShare(0);
            }
            else
            {
                Parallel.For(0, workers, StepShare);
            }

            cancellation.ThrowIfCancellationRequested();

            void StepShare(int worker)
            {
                var boxes = CollectionsMarshal.AsSpan(batch);
                for (int turn; (turn = Interlocked.Increment(ref taken)) < workers * share;)
                {
                    long part = (turn % workers * share) + (turn / workers);
                    var end = (int)((part + 1) * boxes.Length / (workers * share));
                    for (var k = (int)(part * boxes.Length / (workers * share)); k < end && !cancellation.IsCancellationRequested && target.Allocated <= MostCells; k++)
                    {
                        if (!steppers[worker].Step(boxes[k], target))
                        {
                            lost = true;
                        }
                    }
                }
            }
        }
    }
}

using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>One search at one resolution.</summary>
/// <param name="Invariant">Closed tables, not yet checked; null if the bounds ran away or outgrew memory.</param>
/// <param name="Glucose">The range that they would prove.</param>
/// <param name="Steps">How many boxes were stepped: a measure of work that is the same on every machine.</param>
/// <param name="Memory">The most bounds held at one time.</param>
internal sealed record Attempt(Invariant? Invariant, Interval Glucose, long Steps, long Memory)
{
    /// <summary>The nudges that a Kalman filter needs in those tables; null for the observer, and if they cannot be bounded.</summary>
    public Nudges? Nudges { get; init; }
}

/// <summary>Grows tables from the starting state until they are closed under the step.</summary>
internal static class Closure
{
    /// <summary>At 8 bytes each, and half as much again once they are stored, 850 MB.</summary>
    public const long MostBounds = 70_000_000;

    /// <summary>The heap is looked at whenever a search has grown by this many bounds, which are 2 MB.</summary>
    private const long BoundsPerLook = 250_000;

    /// <summary>Tables depend on a filter's nudges and the nudges on the tables, so it may take more than one search to find a pair that fits.</summary>
    private const int MostFilterRounds = 5;

    /// <param name="study">A sampled study.</param>
    /// <param name="patients">The part of its population at hand.</param>
    /// <param name="level">Each level halves the cells along both axes, and with them about halves the looseness that cells cause.</param>
    /// <param name="options">Threads and lanes.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <param name="nudges">Those of a coarser search, if there was one. They are seldom too small.</param>
    public static Attempt Search(Study study, Population patients, double level, InvariantOptions options, CancellationToken cancellation, Nudges? nudges = null)
    {
        var spent = 0L;
        var assumed = study.Estimator is EkfEstimator ? nudges ?? FilterForecast.Of(study, patients) : default(Nudges);
        for (var round = 0; round < MostFilterRounds && assumed is { } given; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            var attempt = Once(new(study, patients, level, given), options, cancellation);
            spent += attempt.Steps;
            if (attempt.Invariant is null || study.Estimator is not EkfEstimator || (attempt.Nudges is { } needed && given.Contains(needed)))
            {
                return attempt with { Steps = spent };
            }

            assumed = attempt.Nudges is { } more ? given.Hull(new(1.2 * more.Action, 1.2 * more.Insulin)) : null;
        }

        return new(null, default, spent, 0);
    }

    private static Attempt Once(Layout layout, InvariantOptions options, CancellationToken cancellation)
    {
        try
        {
            return LaneWidth.Run(new Growing(layout, options.Threads, cancellation), options.Lanes);
        }
        catch (InvalidDataException)
        {
            // The checker would turn down anything on this layout: the study's numbers are too extreme for it.
            return new(null, default, 0, 0);
        }
    }

    private sealed class Growing(Layout layout, int threads, CancellationToken cancellation) : ILaneWork<Attempt>
    {
        private readonly List<Store> stores = [];
        private Enclosure seen = new();
        private long steps, kept, memory, heldAtLastLook;
        private bool failed;

        public Attempt Run<T>()
            where T : struct, ILanes<T>
        {
            var premises = layout.Premises;
            var clock = new MealClock(layout.Study, layout.Patients, premises);
            var invariant = clock.Runs ? ThroughMeals<T>(clock) : ThroughPhases<T>(clock.AtAnyTime());
            var nudges = premises.HasFilter && !failed ? FilterBounds.NudgesOf(layout.Study, premises.Plant.GB, seen) : null;
            return new(failed ? null : invariant with { Nudges = premises.Nudges }, seen.Glucose, steps, memory) { Nudges = nudges };
        }

        private Invariant ThroughPhases<T>(Ceiling[] ceilings)
            where T : struct, ILanes<T>
        {
            var starts = layout.PhaseStarts;
            var phases = new List<Phase>();
            var store = NewStore();
            for (var k = 0; k < starts.Count && !failed; k++)
            {
                int? last = k + 1 < starts.Count ? starts[k + 1] - 1 : null;
                var sweeper = NewSweeper<T>(starts[k], last);
                if (k == 0)
                {
                    sweeper.Start(store);
                }

                if (last != starts[k])
                {
                    Close(sweeper, store, ceilings);
                }

                var next = last is null ? store : NewStore();
                if (last is not null)
                {
                    sweeper.Carry(store, ceilings, next, all: true);
                }

                Finish(sweeper);
                phases.Add(new(starts[k], Keep(store)));
                store = next;
            }

            return new(Layout.Slabs, layout.Premises.Means.Length, phases);
        }

        /// <summary>Goes round from the fasting table through a meal and back, stepping only what grew, until nothing does.</summary>
        private Invariant ThroughMeals<T>(MealClock clock)
            where T : struct, ILanes<T>
        {
            var sweeper = NewSweeper<T>(0, null);
            var fasting = NewStore();
            var after = clock.From(layout.MealSamples);

            // Each is made when its sample is first reached. For slow meals they can cost more than all the steps.
            List<Store> meal = [NewStore()];
            List<Ceiling[]> during = [];
            sweeper.Start(fasting);
            for (var before = -1L; sweeper.Steps > before && !HasFailed(sweeper);)
            {
                before = sweeper.Steps;
                Close(sweeper, fasting, after);
                foreach (var mayStartAMeal in meal.Skip(clock.FirstReady).Append(fasting))
                {
                    cancellation.ThrowIfCancellationRequested();
                    meal[0].Absorb(mayStartAMeal);
                }

                for (var sample = 0; sample < meal.Count && !HasFailed(sweeper); sample++)
                {
                    if (sample == during.Count)
                    {
                        during.Add(clock.During(sample));
                        meal.AddRange(meal.Count < layout.MealSamples ? [NewStore()] : []);
                    }

                    sweeper.Carry(meal[sample], during[sample], meal.ElementAtOrDefault(sample + 1) ?? fasting, all: false);
                }
            }

            Finish(sweeper);
            return new(Layout.Slabs, layout.Premises.Means.Length, [new(0, Keep(fasting))])
            {
                Meal = meal.ConvertAll(Keep),
            };
        }

        private void Close<T>(Sweeper<T> sweeper, Store store, Ceiling[] ceilings)
            where T : struct, ILanes<T>
        {
            var grew = true;
            while (grew && !HasFailed(sweeper))
            {
                grew = sweeper.Sweep(store, ceilings);
            }
        }

        private bool HasFailed<T>(Sweeper<T> sweeper)
            where T : struct, ILanes<T>
        {
            cancellation.ThrowIfCancellationRequested();
            memory = Math.Max(memory, kept + stores.Sum(store => store.Cells.Allocated));
            LookAtHeap();
            failed |= sweeper.Lost || memory > MostBounds || (sweeper.Steps > 0 && !layout.Hopeful.Contains(sweeper.Seen.Glucose));
            return failed;
        }

        private void LookAtHeap()
        {
            // Even an empty store has two references for each column.
            var held = memory + (2L * stores.Count * layout.Grid.Columns.Cells);
            if (held > heldAtLastLook + BoundsPerLook)
            {
                heldAtLastLook = held;
                MemoryLimit.RequireRoom();
            }
        }

        private void Finish<T>(Sweeper<T> sweeper)
            where T : struct, ILanes<T>
        {
            HasFailed(sweeper);
            seen = seen.Hull(sweeper.Seen);
            steps += sweeper.Steps;
        }

        private Sweeper<T> NewSweeper<T>(int firstSample, int? lastSample)
            where T : struct, ILanes<T> => new(layout.Premises, layout.Grid.Shape, layout.Premises.Controller.WidthsOver(firstSample, lastSample), threads, cancellation);

        private Store NewStore()
        {
            stores.Add(new(layout.Grid));
            return stores[^1];
        }

        private Table Keep(Store store)
        {
            cancellation.ThrowIfCancellationRequested();
            var table = failed ? null : store.ToTable();
            failed |= table is null;
            stores.Remove(store);
            kept += (table?.Cells ?? 0) * layout.Grid.Shape.Size / 2;
            return table ?? new(layout.Grid, []);
        }
    }
}

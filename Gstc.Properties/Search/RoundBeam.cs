using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// The beam of a loop with lags or spaced meals. Runs can only be compared at the same time since their last meal began, so it goes in rounds:
/// a fast, and then a meal a round. Each round pools the states from which another meal may start, whenever they came, and the next starts from those.
/// A meal starts as soon as it may, at either end of its peak time, or a little later with a peak time between them. In each slot
/// it flows, pauses or gives a share. Cells cut X, I and glucose.
/// </summary>
internal sealed class RoundBeam<TState, TBody>
    where TBody : struct, IPatientBody<Real>
{
    /// <summary>A cell keeps the least and the most of glucose, of the action on it, and of where that action and the food to come are taking it.</summary>
    private const int KeptPerCell = 6;

    /// <summary>Where a slot's food adds more than this, in mg/dL, some share between none and all of it is tried too.</summary>
    private const double Helping = 10;

    private const double GoldenRatio = 0.6180339887498949;

    private readonly SlotStepper<TState, TBody> stepper;
    private readonly SlotMeals? kitchen;
    private readonly int corner, cellsX, cellsI, cellsG;
    private readonly double actionWeight;
    private readonly CancellationToken cancellation;
    private readonly int[] kept;
    private readonly double[] merits, food;
    private readonly List<Branch> children = [];
    private double jitter;
    private Branch lowest, highest;
    private Branch? brokePump, leftFunnel;

    public RoundBeam(SlotStepper<TState, TBody> stepper, Patient patient, int corner, int cells, CancellationToken cancellation)
    {
        (this.stepper, this.corner, this.cancellation) = (stepper, corner, cancellation);
        cellsX = (cells + 1) / 2;
        cellsI = (cellsX + 1) / 2;

        // The coarse beams only rank the corners, and the finest needs fewer of these.
        cellsG = cells < 20 ? 1 : Math.Max(1, 80 / cells);
        kitchen = stepper.Moves.Meals;
        food = new double[kitchen?.Parts ?? 0];

        // An action A takes about A·G_b/(S_G + P2) off glucose before it has worn off.
        actionWeight = patient.GB / (patient.SG + patient.P2);

        kept = new int[cellsG * cellsX * cellsI * KeptPerCell];
        merits = new double[kept.Length];
        lowest = highest = new() { End = stepper.Start(corner) };
    }

    /// <summary>The fast lasts up to so many <paramref name="slots"/>, and so do the meals together, or a little longer.</summary>
    public BeamResult Run(int slots)
    {
        List<Branch> rest = [lowest];
        if (kitchen is not { Spacing: var spacing })
        {
            Follow(rest, eats: false, 2 * slots, pools: false);
            return Result();
        }

        // The loop has forgotten a meal by the time that a very long spacing allows the next.
        var meals = spacing > 2 * slots ? 1 : Math.Max(2, (slots + spacing - 1) / spacing);
        var ready = Follow(rest, eats: false, slots, pools: true);
        for (var meal = 1; meal < meals; meal++)
        {
            ready = Follow(ready, eats: true, spacing + Math.Min(spacing, slots / 2), pools: true);
        }

        Follow(ready, eats: true, Math.Min(spacing, slots) + (slots / 2), pools: false);
        return Result();
    }

    /// <summary>Fractions that spread evenly from 0 to 1.</summary>
    private double Jitter() => jitter = (jitter + GoldenRatio) % 1;

    private Push Trace(Branch branch, double score = 0) => new(branch.Trail?.ToSchedule() ?? [corner], branch.Meals, score);

    private BeamResult Result() => new(
        Trace(lowest, -lowest.End.Lowest),
        Trace(highest, highest.End.Highest),
        brokePump is null ? null : Trace(brokePump),
        leftFunnel is null ? null : Trace(leftFunnel));

    /// <summary>One round of so many <paramref name="slots"/>. It returns the pool of states that are ready for a meal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Branch> Follow(List<Branch> alive, bool eats, int slots, bool pools)
    {
        List<Branch> pool = eats ? [] : [.. alive];
        for (var slot = 0; slot < slots; slot++)
        {
            children.Clear();
            foreach (var parent in alive)
            {
                cancellation.ThrowIfCancellationRequested();
                if (!eats || slot > 0)
                {
                    Grow(parent, parent.Meals);
                    continue;
                }

                foreach (var peakTime in kitchen!.PeakTimes)
                {
                    Grow(parent, kitchen.Eat(parent.Meals, parent.Slot, parent.Slot + 1, peakTime));
                }

                var inside = kitchen.PeakTimes is [{ } shortest, { } longest] ? new Extent(shortest, longest).At(Jitter()) : default(double?);
                Grow(parent, kitchen.Eat(parent.Meals, parent.Slot + Jitter(), parent.Slot + 1, inside));
            }

            alive = Prune(children);
            if (pools && alive.FindAll(branch => kitchen!.IsReady(branch.Meals, branch.Slot)) is [_, ..] ready)
            {
                pool = Prune([.. pool, .. ready]);
            }
        }

        return pool;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow(Branch parent, Meal[] meals)
    {
        var left = kitchen?.Serve(meals, parent.Slot, food) ?? 0;
        var portion = stepper.Moves.MayPause ? food.Average() * kitchen!.SlotMinutes : 0;
        ReadOnlySpan<int> shares = [0, Moves.Pause, (1 + (int)(19 * Jitter())) * Moves.Twentieth];
        foreach (var heldBack in shares[..(portion > Helping ? 3 : portion > SlotMeals.Crumbs ? 2 : 1)])
        {
            foreach (var held in stepper.Moves.Held)
            {
                var move = corner | heldBack | held;
                var child = new Branch { End = parent.End, Trail = new(move, parent.Slot, parent.Trail), Meals = meals, Food = left };
                stepper.Advance(ref child.End, parent.Slot, move, food);
                var state = child.End.Body.StateOf(0);
                (child.Action, child.Insulin) = (state.Action, state.Insulin);
                child.Pull = actionWeight * (state.LaggedAction ?? state.Action);
                children.Add(child);

                lowest = child.End.Lowest < lowest.End.Lowest - Push.Gain ? child : lowest;
                highest = child.End.Highest > highest.End.Highest + Push.Gain ? child : highest;
                brokePump ??= child.End.BrokePump ? child : null;
                leftFunnel ??= child.End.LeftFunnel ? child : null;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Branch> Prune(List<Branch> branches)
    {
        var (actions, insulins) = (new Extent(double.MaxValue, double.MinValue), new Extent(double.MaxValue, double.MinValue));
        var glucoses = actions;
        foreach (var branch in branches)
        {
            glucoses = glucoses.Including(branch.End.Body.Glucose.Value);
            (actions, insulins) = (actions.Including(branch.Action), insulins.Including(branch.Insulin));
        }

        Array.Fill(kept, -1);
        for (var k = 0; k < branches.Count; k++)
        {
            var branch = branches[k];
            var cell = (actions.Part(branch.Action, cellsX) * cellsI) + insulins.Part(branch.Insulin, cellsI);
            var glucose = branch.End.Body.Glucose.Value;
            var place = KeptPerCell * ((cell * cellsG) + glucoses.Part(glucose, cellsG));
            Offer(place, k, glucose);
            Offer(place + 2, k, branch.Pull);
            Offer(place + 4, k, glucose + branch.Food - branch.Pull);
        }

        var survivors = new List<Branch>();
        for (var k = 0; k < kept.Length; k++)
        {
            var earlier = k % KeptPerCell;
            if (kept[k] >= 0 && !kept.AsSpan(k - earlier, earlier).Contains(kept[k]))
            {
                survivors.Add(branches[kept[k]]);
            }
        }

        return survivors;
    }

    /// <summary>The <paramref name="place"/> is for the least <paramref name="merit"/>, and the next one for the most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int place, int branch, double merit)
    {
        var isFirst = kept[place] < 0;
        if (isFirst || merit < merits[place])
        {
            (kept[place], merits[place]) = (branch, merit);
        }

        if (isFirst || merit > merits[place + 1])
        {
            (kept[place + 1], merits[place + 1]) = (branch, merit);
        }
    }

    private sealed class Branch
    {
        public SlotEnd<TState, TBody> End;

        /// <summary>X and I; then in mg/dL, what the action on glucose will take off it and what the meals will add.</summary>
        public double Action, Insulin, Pull, Food;

        /// <summary>Null at rest, before the first slot.</summary>
        public MoveTrail? Trail { get; init; }

        public Meal[] Meals { get; init; } = [];

        /// <summary>The slot that comes next.</summary>
        public int Slot => Trail?.Slot + 1 ?? 0;
    }
}

/// <summary>The moves of a run, newest first. Runs that branch share their past.</summary>
internal sealed class MoveTrail(int move, int slot, MoveTrail? earlier)
{
    private readonly int move = move;
    private readonly MoveTrail? earlier = earlier;

    public int Slot => slot;

    public int[] ToSchedule()
    {
        var schedule = new int[Slot + 1];
        for (var trail = this; trail is not null; trail = trail.earlier)
        {
            schedule[trail.Slot] = trail.move;
        }

        return schedule;
    }
}

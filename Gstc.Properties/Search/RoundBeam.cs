using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// The beam of a loop with lags or spaced meals. Runs can only be compared at the same time since their last meal began, so it goes in rounds:
/// a fast, and then a meal a round. Each round pools the states from which another meal may start, whenever they came, and the next starts from those.
/// </summary>
internal sealed class RoundBeam<TState, TBody>
    where TBody : struct, IPatientBody<Real>
{
    /// <summary>A cell keeps the least and the most of glucose, of the action on it, and of where that action and the food to come are taking it.</summary>
    private const int KeptPerCell = 6;

    private readonly SlotStepper<TState, TBody> stepper;
    private readonly int corner, cellsX, cellsI, stop;
    private readonly double actionWeight;
    private readonly CancellationToken cancellation;
    private readonly int[] kept;
    private readonly double[] merits;
    private readonly List<Branch> children = [];
    private Branch lowest, highest;
    private Branch? brokePump, leftFunnel;

    public RoundBeam(SlotStepper<TState, TBody> stepper, Patient patient, int corner, int cells, CancellationToken cancellation)
    {
        (this.stepper, this.corner, this.cancellation) = (stepper, corner, cancellation);
        cellsX = (cells + 1) / 2;
        cellsI = (cellsX + 1) / 2;
        stop = stepper.Moves.Inputs & Moves.Stop;

        // An action A takes about A·G_b/(S_G + P2) off glucose before it has worn off.
        actionWeight = patient.GB / (patient.SG + patient.P2);

        // Runs that are absorbing a meal and runs that are not have cells of their own.
        kept = new int[2 * cellsX * cellsI * KeptPerCell];
        merits = new double[kept.Length];
        lowest = highest = new() { End = stepper.Start(corner) };
    }

    /// <summary>The fast lasts up to so many <paramref name="slots"/>, and so do the meals together, or a little longer.</summary>
    public BeamResult Run(int slots)
    {
        List<Branch> rest = [lowest];
        if (stepper.Moves.Meals is not { Spacing: var spacing })
        {
            Follow(rest, eats: false, 2 * slots, readyAfter: int.MaxValue);
            return Result();
        }

        // The loop has forgotten a meal by the time that a very long spacing allows the next.
        var meals = spacing > 2 * slots ? 1 : Math.Max(2, (slots + spacing - 1) / spacing);
        var ready = Follow(rest, eats: false, slots, readyAfter: 0);
        for (var meal = 1; meal < meals; meal++)
        {
            ready = Follow(ready, eats: true, spacing + Math.Min(spacing, slots / 2), readyAfter: spacing);
        }

        Follow(ready, eats: true, Math.Min(spacing, slots) + (slots / 2), readyAfter: int.MaxValue);
        return Result();
    }

    private static int[]? Trace(Branch? branch) => branch?.Trail?.ToSchedule();

    private BeamResult Result() =>
        new(new(Trace(lowest) ?? [corner], -lowest.End.Lowest), new(Trace(highest) ?? [corner], highest.End.Highest), Trace(brokePump), Trace(leftFunnel));

    /// <summary>One round of so many <paramref name="slots"/>. It returns the pool of states from slot <paramref name="readyAfter"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Branch> Follow(List<Branch> alive, bool eats, int slots, int readyAfter)
    {
        List<Branch> pool = readyAfter == 0 ? [.. alive] : [];
        for (var slot = 0; slot < slots; slot++)
        {
            cancellation.ThrowIfCancellationRequested();
            children.Clear();
            foreach (var parent in alive)
            {
                // An empty stomach is marked as stopped too, so that a climb can put a stop off by clearing its first marks.
                var (first, second) = eats && slot == 0 ? (Moves.Eat, Moves.Eat | (stepper.Moves.Inputs & Moves.Slow)) : (parent.End.Stomach.IsEmpty ? stop : 0, stop);
                Grow(parent, first);
                if (second != first)
                {
                    Grow(parent, second);
                }
            }

            alive = Prune(children);
            if (slot + 1 >= readyAfter)
            {
                pool.AddRange(alive);
                pool = Prune(pool);
            }
        }

        return pool;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow(Branch parent, int mealBits)
    {
        var slot = parent.Trail?.Slot + 1 ?? 0;
        foreach (var held in stepper.Moves.Held)
        {
            var move = corner | mealBits | held;
            var child = new Branch { End = parent.End, Trail = new(move, slot, parent.Trail) };
            stepper.Advance(ref child.End, slot, move);
            var state = child.End.Body.StateOf(0);
            (child.Action, child.Insulin) = (state.Action, state.Insulin);
            child.Pull = actionWeight * (state.LaggedAction ?? state.Action);
            child.Food = stepper.Moves.Meals?.Left(child.End.Stomach) ?? 0;
            children.Add(child);

            lowest = child.End.Lowest < lowest.End.Lowest - Push.Gain ? child : lowest;
            highest = child.End.Highest > highest.End.Highest + Push.Gain ? child : highest;
            brokePump ??= child.End.BrokePump ? child : null;
            leftFunnel ??= child.End.LeftFunnel ? child : null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Branch> Prune(List<Branch> branches)
    {
        var (actions, insulins) = (new Extent(double.MaxValue, double.MinValue), new Extent(double.MaxValue, double.MinValue));
        foreach (var branch in branches)
        {
            (actions, insulins) = (actions.Including(branch.Action), insulins.Including(branch.Insulin));
        }

        Array.Fill(kept, -1);
        for (var k = 0; k < branches.Count; k++)
        {
            var branch = branches[k];
            var cell = (actions.Part(branch.Action, cellsX) * cellsI) + insulins.Part(branch.Insulin, cellsI);
            var place = KeptPerCell * ((2 * cell) + (branch.End.Stomach.IsEmpty ? 0 : 1));
            var glucose = branch.End.Body.Glucose.Value;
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

using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>A schedule with its meals, and how far it takes glucose towards one end of the range: the maximum, or minus the minimum.</summary>
internal sealed record Push(int[] Schedule, Meal[] Meals, double Score)
{
    /// <summary>A later extreme must be this much worse, in mg/dL, to replace an earlier and so shorter one.</summary>
    public const double Gain = 0.002;

    /// <summary>With some bits as they were not in the first of these slots, in every so many of them.</summary>
    public Push Flipped(int bits, int from = 0, int to = int.MaxValue, int every = 1)
    {
        var stroke = new Stroke(bits, ~Schedule[Math.Min(from, Schedule.Length - 1)] & bits, from, to);
        var flipped = Schedule.Select((move, slot) => (slot - from) % every == 0 ? stroke.Over(slot, move) : move);
        return this with { Schedule = [.. flipped] };
    }
}

/// <summary>What a beam found at one corner. The last two are the earliest schedules that broke those claims, if any did.</summary>
internal sealed record BeamResult(Push Low, Push High, Push? Pump, Push? Funnel)
{
    public Push End(bool high) => high ? High : Low;
}

/// <summary>
/// Steps a set of real states of one patient under every choice of inputs. After each slot it cuts the (X, I) plane that they
/// span into cells and keeps the lowest and the highest glucose of each. X and I are the patient's own, a filtered history of
/// the doses, so that the same cells serve any controller.
/// </summary>
internal sealed class Beam<TState, TBody>
    where TBody : struct, IPatientBody<Real>
{
    private readonly SlotStepper<TState, TBody> stepper;
    private readonly int corner, cellsX, cellsI;
    private readonly int[] moves, kept;
    private readonly SlotEnd<TState, TBody>[] parents, children;

    /// <summary>For each slot and each parent of it, its number among the children of the slot before.</summary>
    private readonly List<int[]> lineage = [];

    public Beam(SlotStepper<TState, TBody> stepper, int corner, int cells)
    {
        (this.stepper, this.corner, cellsX, cellsI) = (stepper, corner, cells, (cells + 1) / 2);
        moves = stepper.Moves.Held;
        kept = new int[2 * cellsX * cellsI];
        (parents, children) = (new SlotEnd<TState, TBody>[kept.Length], new SlotEnd<TState, TBody>[kept.Length * moves.Length]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BeamResult Run(int slots, CancellationToken cancellation)
    {
        parents[0] = stepper.Start(corner);
        lineage.Add([0]);
        var (lowest, highest) = (parents[0].Lowest, parents[0].Highest);
        (int Slot, int Child) low = default, high = default;
        Push? pump = null, funnel = null;
        for (var slot = 0; slot < slots; slot++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (count, alive) = (0, lineage[slot].Length);
            for (var parent = 0; parent < alive; parent++)
            {
                foreach (var move in moves)
                {
                    ref var node = ref children[count];
                    node = parents[parent];
                    stepper.Advance(ref node, slot, corner | move);
                    if (node.Lowest < lowest - Push.Gain)
                    {
                        (lowest, low) = (node.Lowest, (slot, count));
                    }

                    if (node.Highest > highest + Push.Gain)
                    {
                        (highest, high) = (node.Highest, (slot, count));
                    }

                    pump ??= node.BrokePump ? Trace(slot, count) : null;
                    funnel ??= node.LeftFunnel ? Trace(slot, count) : null;
                    count++;
                }
            }

            lineage.Add(Prune(count));
        }

        return new(Trace(low.Slot, low.Child, -lowest), Trace(high.Slot, high.Child, highest), pump, funnel);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Prune(int count)
    {
        var (actions, insulins) = (new Extent(double.MaxValue, double.MinValue), new Extent(double.MaxValue, double.MinValue));
        for (var k = 0; k < count; k++)
        {
            var state = children[k].Body.StateOf(0);
            (actions, insulins) = (actions.Including(state.Action), insulins.Including(state.Insulin));
        }

        Array.Fill(kept, -1);
        for (var k = 0; k < count; k++)
        {
            var state = children[k].Body.StateOf(0);
            var cell = 2 * ((actions.Part(state.Action, cellsX) * cellsI) + insulins.Part(state.Insulin, cellsI));
            kept[cell] = kept[cell] < 0 || state.Glucose < children[kept[cell]].Body.Glucose.Value ? k : kept[cell];
            kept[cell + 1] = kept[cell + 1] < 0 || state.Glucose > children[kept[cell + 1]].Body.Glucose.Value ? k : kept[cell + 1];
        }

        var alive = 0;
        for (var k = 0; k < kept.Length; k++)
        {
            if (kept[k] >= 0 && (alive == 0 || kept[alive - 1] != kept[k]))
            {
                parents[alive] = children[kept[k]];
                kept[alive++] = kept[k];
            }
        }

        return kept[..alive];
    }

    private Push Trace(int slot, int child, double score = 0)
    {
        var schedule = new int[slot + 1];
        for (; slot >= 0; slot--)
        {
            schedule[slot] = corner | moves[child % moves.Length];
            child = lineage[slot][child / moves.Length];
        }

        return new(schedule, [], score);
    }
}

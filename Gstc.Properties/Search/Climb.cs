using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// Makes one push go further by flipping one input or parameter over a stretch of time and keeping what helps. This is where
/// parameters come to switch in mid-run, which would multiply the beam's work by sixteen.
/// </summary>
internal sealed class Climb<TState, TBody>
    where TBody : struct, IPatientBody<Real>
{
    /// <summary>A change must gain this much, in mg/dL, to be worth a more tangled schedule.</summary>
    private const double Gain = 0.0005;

    /// <summary>Room for the extreme to move later, in minutes.</summary>
    private const double Slack = 60;

    /// <summary>The loop forgets: only so many slots before the extreme are worth trying one stretch at a time.</summary>
    private const int Memory = 240;

    private readonly SlotStepper<TState, TBody> stepper;
    private readonly bool high;
    private readonly int[] schedule, trial;

    /// <summary>The loop at the start of each slot under <see cref="schedule"/>.</summary>
    private readonly SlotEnd<TState, TBody>[] nodes;
    private double score;
    private int peak;

    public Climb(SlotStepper<TState, TBody> stepper, Push push, bool high)
    {
        (this.stepper, this.high) = (stepper, high);
        schedule = Extended(push.Schedule, stepper.Moves.SlotsIn(Slack));
        (trial, nodes) = ([.. schedule], new SlotEnd<TState, TBody>[schedule.Length + 1]);
        Adopt(0);
    }

    public Push Run(int sweeps, int holdSlots, CancellationToken cancellation)
    {
        var moves = stepper.Moves;
        for (var (sweep, before) = (0, double.NegativeInfinity); sweep < sweeps && score > before + (10 * Gain); sweep++)
        {
            before = score;
            for (var bit = 1; bit <= Moves.Eat; bit <<= 1)
            {
                if ((moves.Free & bit) != 0)
                {
                    Try(bit, 0, schedule.Length, 0);
                    Try(bit, 0, schedule.Length, bit);
                }
            }

            for (var length = 16; length >= 1; length /= 4)
            {
                for (var from = peak; from >= Math.Max(0, peak - Memory); from -= (length + 1) / 2)
                {
                    cancellation.ThrowIfCancellationRequested();
                    for (var bit = 1; bit <= Moves.Eat; bit <<= 1)
                    {
                        if ((moves.Switchable & bit) != 0)
                        {
                            Try(bit, from, Math.Min(schedule.Length, from + length), ~schedule[from] & bit);
                        }
                    }
                }
            }
        }

        return Hold(holdSlots, cancellation);
    }

    private static int[] Extended(int[] schedule, int slots)
    {
        var longer = new int[schedule.Length + slots];
        schedule.CopyTo(longer, 0);
        Array.Fill(longer, schedule[^1], schedule.Length, slots);
        return longer;
    }

    /// <summary>Holds the move that reached the extreme, in case glucose is still drifting.</summary>
    private Push Hold(int slots, CancellationToken cancellation)
    {
        var (node, best, last) = (nodes[peak + 1], score, peak);
        for (var slot = peak + 1; slot <= peak + slots; slot++)
        {
            cancellation.ThrowIfCancellationRequested();
            stepper.Advance(ref node, slot, schedule[peak]);
            (best, last) = node.Score(high) > best + (20 * Gain) ? (node.Score(high), slot) : (best, last);
        }

        // One slot more, because the true extreme may lie just after the coarse one.
        return new(Extended(schedule[..(peak + 1)], last - peak + 1), best);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(int bit, int from, int to, int value)
    {
        for (var slot = from; slot < to; slot++)
        {
            trial[slot] = (trial[slot] & ~bit) | value;
        }

        var node = from == 0 ? stepper.Start(trial[0]) : nodes[from];
        for (var slot = from; slot < trial.Length; slot++)
        {
            stepper.Advance(ref node, slot, trial[slot]);
            if (node.Score(high) > score + Gain)
            {
                Adopt(from);
                return;
            }
        }

        Array.Copy(schedule, from, trial, from, to - from);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Adopt(int from)
    {
        Array.Copy(trial, schedule, trial.Length);
        nodes[0] = stepper.Start(schedule[0]);
        score = double.NegativeInfinity;
        for (var slot = from; slot < schedule.Length; slot++)
        {
            nodes[slot + 1] = nodes[slot];
            stepper.Advance(ref nodes[slot + 1], slot, schedule[slot]);
            (score, peak) = nodes[slot + 1].Score(high) > score ? (nodes[slot + 1].Score(high), slot) : (score, peak);
        }
    }
}

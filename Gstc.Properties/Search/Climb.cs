using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// Makes one push go further by small changes. This is where parameters come to switch in mid-run, which would multiply the
/// beam's work by sixteen, and where spaced meals find their starts, peak times and pauses.
/// </summary>
internal sealed class Climb<TState, TBody>(SlotStepper<TState, TBody> stepper, SearchPlan plan, bool high, CancellationToken cancellation)
    where TBody : struct, IPatientBody<Real>
{
    /// <summary>A change must gain this much, in mg/dL, to be worth a more tangled schedule.</summary>
    private const double Gain = 0.0005;

    /// <summary>The loop forgets: only so many slots and meals before the extreme are worth changing.</summary>
    private const int Memory = 240, ShareMemory = 40, MealMemory = 16;

    /// <summary>At first, annealing takes losses of about this share of the way from rest to the extreme.</summary>
    private const double Warmth = 0.003;

    private readonly Moves moves = stepper.Moves;

    public Push From(Push push)
    {
        push = Flipped(push, moves.SlotsIn(plan.HoldMinutes));
        return moves.Meals is { } kitchen && Annealed(push, kitchen) is var annealed && annealed.Score > push.Score + (100 * Gain)
            ? Flipped(annealed, 0)
            : push;
    }

    private static int Toggled(int move) => (move & Moves.HeldBackBits) == 0 ? Moves.Pause : 0;

    private static int Shifted(int move, int twentieths) =>
        Math.Clamp((move & Moves.HeldBackBits) + (twentieths * Moves.Twentieth), 0, Moves.Pause);

    /// <summary>Flips one input or parameter over a stretch of time, and keeps what helps.</summary>
    private Push Flipped(Push push, int holdSlots)
    {
        var track = new Track<TState, TBody>(stepper, push, high, cancellation);
        for (var (sweep, before) = (0, double.NegativeInfinity); sweep < plan.Sweeps && track.Score > before + (10 * Gain); sweep++)
        {
            before = track.Score;
            foreach (var bit in Moves.BitsOf(moves.Free))
            {
                track.Try(new Stroke(bit, 0, 0, track.Slots), track.Score + Gain);
                track.Try(new Stroke(bit, bit, 0, track.Slots), track.Score + Gain);
            }

            var switchable = Moves.BitsOf(moves.Switchable);
            for (var length = 16; length >= 1; length /= 4)
            {
                for (var from = track.Peak; from >= Math.Max(0, track.Peak - Memory); from -= (length + 1) / 2)
                {
                    foreach (var bit in switchable)
                    {
                        track.Try(new Stroke(bit, ~track[from] & bit, from, from + length), track.Score + Gain);
                    }

                    if (moves.MayPause)
                    {
                        track.Try(new Stroke(Moves.HeldBackBits, Toggled(track[from]), from, from + length), track.Score + Gain);
                    }
                }
            }

            if (moves.Meals is { } kitchen)
            {
                NudgeMeals(track, kitchen);
                NudgeShares(track);
            }
        }

        return track.Held(holdSlots, 20 * Gain);
    }

    /// <summary>Nudges each of the last few meals, by less and less, and keeps what helps.</summary>
    private static void NudgeMeals(Track<TState, TBody> track, SlotMeals kitchen)
    {
        var edits = new MealEdits(kitchen.Rule);
        track.Try(edits.Packed(track.Meals, track.Peak * kitchen.SlotMinutes), track.Score + Gain);
        for (var minutes = 32.0; minutes >= 0.25; minutes /= 2)
        {
            foreach (var k in Enumerable.Range(0, track.Meals.Length).TakeLast(MealMemory).Reverse())
            {
                for (var kind = 0; kind < edits.Nudges; kind++)
                {
                    _ = Helps(k, kind, minutes) || Helps(k, kind, -minutes);
                }
            }
        }

        bool Helps(int k, int kind, double by) => track.Try(edits.Nudged(track.Meals, k, kind, by), track.Score + Gain);
    }

    /// <summary>A share of the meals between none and all puts glucose just where the next reading does most harm.</summary>
    private void NudgeShares(Track<TState, TBody> track)
    {
        for (var slot = track.Peak; moves.MayPause && slot >= Math.Max(0, track.Peak - ShareMemory); slot--)
        {
            foreach (var twentieths in (ReadOnlySpan<int>)[8, -8, 4, -4, 2, -2, 1, -1])
            {
                if (Shifted(track[slot], twentieths) is var value && value != (track[slot] & Moves.HeldBackBits))
                {
                    track.Try(new Stroke(Moves.HeldBackBits, value, slot, slot + 1), track.Score + Gain);
                }
            }
        }
    }

    /// <summary>
    /// A change to a meal changes the readings and so every later dose, and seldom helps alone. So this also takes changes that
    /// lose a little, and less as it goes on. Its random numbers are the same in every search.
    /// </summary>
    private Push Annealed(Push push, SlotMeals kitchen)
    {
        var track = new Track<TState, TBody>(stepper, push, high, cancellation);
        var random = new SeededRandom(1);
        var edits = new MealEdits(kitchen.Rule);
        var inputs = Moves.BitsOf(moves.Switchable);
        var warmth = Warmth * Math.Abs(Math.Abs(push.Score) - stepper.Start(push.Schedule[0]).Lowest);

        // A run of long samples has few slots, so it affords more changes, and it needs them: such a loop tends to swing.
        var changes = (int)(plan.Changes * Math.Clamp(kitchen.SlotMinutes / 5, 1, 4));
        for (var left = changes; left > 0; left--)
        {
            var bar = track.Score + (warmth * left / changes * Math.Log(random.NextDouble()));
            var from = track.Peak + 1 - (int)Math.Exp(random.Uniform(0, Math.Log(Math.Min(Memory, track.Peak) + 2)));
            var to = from + (int)Math.Exp(random.Uniform(-2, 2.5)) + 1;
            var isTaken = random.Next(5) switch
            {
                0 when inputs.Length > 0 && inputs[random.Next(inputs.Length)] is var bit =>
                    track.Try(new Stroke(bit, ~track[from] & bit, from, to), bar),
                1 or 2 when moves.MayPause => track.Try(new Stroke(Moves.HeldBackBits, HeldBack(track[from]), from, to), bar),
                _ => track.Try(edits.Near(track.Meals, from * kitchen.SlotMinutes, random), bar),
            };
            push = isTaken && track.Score > push.Score + Gain ? track.Held(0, 0) : push;
        }

        return push;

        int HeldBack(int move) => random.Next(2) == 0 ? Toggled(move) : Shifted(move, random.Next(13) - 6);
    }
}

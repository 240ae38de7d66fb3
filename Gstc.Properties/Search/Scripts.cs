using Gstc.Model;

namespace Gstc.Properties;

/// <summary>The hostile runs from which a <see cref="ScriptSearch"/> starts.</summary>
internal sealed class Scripts(Assumptions allowed, Moves moves, SearchPlan plan)
{
    private const double ShortestRun = 720;

    /// <summary>The bits of a corner that make a parameter high. The shifts are a UVA/Padova patient's two.</summary>
    private const int Shifts = 0b11,
        P2 = 1 << (int)PatientAxis.P2,
        P3 = 1 << (int)PatientAxis.P3,
        N = 1 << (int)PatientAxis.N,
        Basal = (1 << (int)PatientAxis.GB) | (1 << (int)PatientAxis.IB),
        Lag = 1 << PatientBox.LagAxis;

    private readonly int slots = moves.SlotsIn(Math.Max(ShortestRun, plan.Horizon));

    /// <summary>The patient whom insulin takes lowest, and a device that errs towards more of it.</summary>
    private readonly int potent = (allowed.HasGut ? Shifts : P3 | Lag) | Moves.Sensor | Moves.Pump;

    /// <summary>A fast, and food that stops.</summary>
    public IEnumerable<Push> Lows()
    {
        yield return Held(potent, slots);
        if (moves.Meals is not { } kitchen)
        {
            yield return AtFirst(Moves.Disturbance, minutes: 240);
            yield break;
        }

        var later = (slots + 1) / 2;
        foreach (var (from, to) in new[] { (0, 1), (0, later), (later, later + 1) })
        {
            // Insulin that is withheld or does little at first lets a meal rise further, and provokes a larger answer.
            var meals = kitchen.Eat([], from, to, null);
            foreach (var weak in new[] { 0, Shifts, Moves.Sensor | Moves.Pump, potent })
            {
                yield return AtFirst(weak, meals[^1].At + 90) with { Meals = meals };
            }

            // So does a reading that flickers, as a controller cannot take back what it gave.
            yield return Held(potent, slots).Flipped(Moves.Sensor & moves.Free, every: 2) with { Meals = meals };
        }
    }

    /// <summary>Runs in which a guard is asked for nothing, at first or at all.</summary>
    public IEnumerable<Push> Withheld()
    {
        yield return AtFirst(Moves.NoRequest, minutes: 180);

        // Where no guard can hold, glucose falls with the pump off, if slowly. Below basal, a weak response is worst.
        var sluggish = Moves.Pump | (allowed.HasGut ? 0 : P2 | Lag);
        yield return Held(potent | Moves.NoRequest, moves.SlotsIn(plan.HoldMinutes));
        yield return Held(sluggish | Moves.NoRequest, moves.SlotsIn(plan.HoldMinutes));
    }

    /// <summary>
    /// All the usual food, for the patient on whom insulin does least and a device that withholds it.
    /// </summary>
    public Push High()
    {
        var resistant = allowed.HasGut ? 0 : P2 | N | Basal;
        var fed = Held(resistant | Moves.Disturbance | (allowed.IsGuarded ? 0 : Moves.Outage), slots);
        return fed with { Meals = moves.Meals?.Eat([], 0, slots, null) ?? [] };
    }

    private Push Held(int move, int length) => new([.. Enumerable.Repeat(Meaningful(move), length)], [], 0);

    /// <summary>The potent move, with some <paramref name="bits"/> flipped for the first minutes.</summary>
    private Push AtFirst(int bits, double minutes) =>
        Held(potent, slots).Flipped(Meaningful(bits), to: moves.SlotsIn(minutes));

    private int Meaningful(int bits) => bits & (moves.Free | Moves.NoRequest);
}

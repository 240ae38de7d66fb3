using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// The search of a guarded or UVA/Padova loop, whose runs are too dear for a beam. It runs a few hostile scripts in the ordinary
/// simulator, and climbs from the worst of them until its work is spent.
/// </summary>
internal sealed class ScriptSearch(DeviceLoop loop, SearchPlan plan, Workers workers)
{
    /// <summary>The minutes that a script lasts at least, and the room for its extreme to move later.</summary>
    private const double Length = 720, Slack = 120;

    /// <summary>A change must gain this much, in mg/dL, to be worth a more tangled schedule.</summary>
    private const double Gain = 0.002;

    /// <summary>The bits of a UVA/Padova patient's two sensitivities.</summary>
    private const int Shifts = 0b11;

    private readonly Assumptions allowed = loop.Assumptions;
    private readonly Moves moves = new(loop.Assumptions, plan, stepsPerSample: 1);
    private readonly bool isScripted = loop.TakesRequests && !plan.OwnRequests;

    private int Slots => moves.SlotsIn(Math.Max(Length, plan.Horizon));

    public Scenario[] Candidates()
    {
        var scripts = workers.Map([.. Lows().Select(push => (push, false)), .. Highs().Select(push => (push, true))], Run);
        var climbed = workers.Map([.. Leaders(false), .. loop.Study.HasUpperLimit ? Leaders(true) : []], Climbed);

        // Only the controller's own requests can leave a funnel.
        Scenario[] own = isScripted && loop.Study.HasGains ? [.. Lows().Take(2).Select(moves.ToScenario)] : [];
        return [.. climbed.Append(Leaders(true).First().Run).Select(run => ToScenario(run.Push, run.High)), .. own];

        IEnumerable<(Attempt Run, int Seed)> Leaders(bool high) => scripts.Where(run => run.High == high)
            .OrderByDescending(run => run.Push.Score).Take(plan.Finalists).Select((run, place) => (run, place));
    }

    /// <summary>A fast, and food that stops, for the patient whom insulin takes lowest and a device that errs towards more of it.</summary>
    private IEnumerable<Push> Lows()
    {
        var potent = (allowed.HasGut ? Shifts : Bit(PatientAxis.P3) | Bit(PatientAxis.InsulinLag)) | Moves.Sensor | Moves.Pump;
        yield return Script(potent);
        if (moves.Meals is { } kitchen)
        {
            var later = (Slots + 1) / 2;
            Meal[][] days = [kitchen.Eat([], 0, 1, null), kitchen.Eat([], 0, later, null), kitchen.Eat([], later, later + 1, null)];
            foreach (var meals in days)
            {
                // Insulin that is withheld or does little at first lets a meal rise further, and provokes a larger answer.
                foreach (var weak in (int[])[0, Shifts, Moves.Sensor | Moves.Pump, potent])
                {
                    yield return Script(potent, weak, meals[^1].At + 90) with { Meals = meals };
                }

                // So does a reading that flickers, as a controller cannot take back what it gave.
                yield return Over(Script(potent) with { Meals = meals }, Moves.Sensor & moves.Free, 0, Slots, every: 2);
            }
        }
        else
        {
            yield return Script(potent, Moves.Disturbance, minutes: 240);
        }

        if (isScripted)
        {
            yield return Script(potent, Moves.NoRequest, minutes: 180);

            // Where no guard can hold, glucose falls with the pump off, if slowly. Below basal, a weak response is the worst.
            var sluggish = Moves.Pump | (allowed.HasGut ? 0 : Bit(PatientAxis.P2) | Bit(PatientAxis.InsulinLag));
            yield return Script(potent | Moves.NoRequest, slots: moves.SlotsIn(plan.HoldMinutes));
            yield return Script(sluggish | Moves.NoRequest, slots: moves.SlotsIn(plan.HoldMinutes));
        }
    }

    /// <summary>All the food there may be, for the patient on whom insulin does least and a device that withholds it.</summary>
    private IEnumerable<Push> Highs()
    {
        var resistant = allowed.HasGut ? 0 : Bit(PatientAxis.P2) | Bit(PatientAxis.N) | Bit(PatientAxis.GB) | Bit(PatientAxis.IB);
        var fed = Script(resistant | Moves.Disturbance | (allowed.IsGuarded ? 0 : Moves.Outage));
        yield return fed with { Meals = moves.Meals?.Eat([], 0, Slots, null) ?? [] };
    }

    private static int Bit(PatientAxis axis) => 1 << (int)axis;

    /// <summary>One <paramref name="move"/> throughout, with some bits flipped <paramref name="atFirst"/>, for so many minutes.</summary>
    private Push Script(int move, int atFirst = 0, double minutes = 0, int? slots = null)
    {
        var (free, early) = (moves.Free | Moves.NoRequest, moves.SlotsIn(minutes));
        return new([.. Enumerable.Range(0, slots ?? Slots).Select(slot => (move ^ (slot < early ? atFirst : 0)) & free)], [], 0);
    }

    private Scenario ToScenario(Push push, bool high)
    {
        var scenario = moves.ToScenario(push);
        if (high || !allowed.IsGuarded)
        {
            return scenario;
        }

        // Some patients are kept from the limit by the cone's room, unless a feast lets the guard pass more insulin.
        scenario = ScenarioEdits.Feasting(scenario);

        // Without gains, the study's own controller asks for the pump's limit, and needs no script for that.
        var needsScript = loop.Study.HasGains || push.Schedule.Any(move => (move & Moves.NoRequest) != 0);
        return isScripted && needsScript ? scenario with { Requests = moves.Requests(push.Schedule, loop.Limits.PumpMax) } : scenario;
    }

    /// <summary>The push with its score, ending a little after its extreme.</summary>
    private Attempt Run((Push Push, bool High) script)
    {
        var (push, high) = script;
        var scenario = ToScenario(push, high);
        var glucose = loop.Simulate(scenario, 1, workers.Cancellation).Glucose;
        var (score, minute) = high ? (glucose.Max, glucose.MaxMinute) : (-glucose.Min, glucose.MinMinute);
        var slots = Enumerable.Range(0, moves.SlotsIn(Math.Min(minute, plan.HoldMinutes) + Slack));
        int[] schedule = [.. slots.Select(slot => push.Schedule[Math.Min(slot, push.Schedule.Length - 1)])];
        return new(new(schedule, push.Meals, score), high, moves.SlotsIn(minute), scenario.Duration * loop.WorkPerMinute);
    }

    private Attempt Climbed((Attempt Run, int Seed) start)
    {
        var (best, random) = (start.Run, new SeededRandom(start.Seed));
        var flips = new Queue<int>(Moves.BitsOf(moves.Free));
        var switchable = Moves.BitsOf(moves.Switchable | (isScripted ? Moves.NoRequest : 0));
        var work = plan.ClimbWork * (allowed.HasGut && plan.Finalists > 1 ? 2 : 1);
        while (work > 0 && (flips.Count > 0 || switchable.Length > 0 || moves.Meals is not null))
        {
            var next = Run((flips.TryDequeue(out var bit) ? Over(best.Push, bit, 0, int.MaxValue) : Changed(best, switchable, random), best.High));
            work -= next.Work;
            best = next.Push.Score > best.Push.Score + Gain ? next : best;
        }

        return best;
    }

    /// <summary>Moves a meal, or flips one input over a stretch. Both are more often short, and near the extreme.</summary>
    private Push Changed(Attempt run, int[] switchable, SeededRandom random)
    {
        var from = run.Peak + 1 - (int)Math.Exp(random.Uniform(0, Math.Log(run.Peak + 2)));
        if (moves.Meals is { } kitchen && (switchable.Length == 0 || random.Next(3) == 0))
        {
            var minute = from * kitchen.SlotMinutes;
            var meals = run.Push.Meals is [_, ..] eaten ? new MealEdits(kitchen.Rule).Near(eaten, minute, random) : kitchen.Eat([], from, from + 1, null);
            return run.Push with { Meals = meals };
        }

        var (bit, length) = (switchable[random.Next(switchable.Length)], (int)Math.Exp(random.Uniform(0, 4.5)));
        return Over(run.Push, bit, from, from + length, every: random.Next(4) == 0 ? 2 : 1);
    }

    /// <summary>The <paramref name="bit"/> as it was not in the first of these slots, in <paramref name="every"/> so many.</summary>
    private static Push Over(Push push, int bit, int from, int to, int every = 1)
    {
        var stroke = new Stroke(bit, ~push.Schedule[Math.Min(from, push.Schedule.Length - 1)] & bit, from, to);
        var schedule = push.Schedule.Select((move, slot) => (slot - from) % every == 0 ? stroke.Over(slot, move) : move);
        return push with { Schedule = [.. schedule] };
    }

    /// <summary>A run that was made, with the slot of its extreme and what it cost.</summary>
    private sealed record Attempt(Push Push, bool High, int Peak, double Work);
}

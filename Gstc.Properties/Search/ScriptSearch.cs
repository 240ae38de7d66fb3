using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// The search of a guarded or UVA/Padova loop, whose runs are too dear for a beam, and of a program. It runs the
/// <see cref="Scripts"/> in the ordinary simulator, and climbs from the worst of them until its work is spent.
/// </summary>
internal sealed class ScriptSearch(ClosedLoop loop, SearchPlan plan, Workers workers)
{
    /// <summary>Room for an extreme to move later, in minutes.</summary>
    private const double Slack = 120;

    private readonly Moves moves = new(loop.Assumptions, plan, stepsPerSample: 1);
    private readonly bool makesRequests = loop.TakesRequests && !plan.OwnRequests;

    /// <summary>About how many minutes it simulates: twenty scripts, and the climbs.</summary>
    public static double Minutes(ClosedLoop loop, SearchPlan plan) =>
        (20 * plan.Horizon)
        + ((plan.Finalists + (loop.Study.HasUpperLimit ? 1 : 0)) * ClimbWork(loop, plan) / loop.WorkPerMinute);

    public Scenario[] Candidates()
    {
        var scripts = new Scripts(loop.Assumptions, moves, plan);
        var lows = Leaders([.. scripts.Lows(), .. makesRequests ? scripts.Withheld() : []], high: false);
        var highs = Leaders([scripts.High()], high: true);
        ScriptRun[] starts = [.. lows, .. loop.Study.HasUpperLimit ? highs : []];
        var climbed = workers.Map([.. starts.Index()], start => Climbed(start.Item, new(start.Index)));

        // Only the controller's own requests can leave a funnel.
        var own = scripts.Lows().Where(_ => makesRequests && loop.Study.HasGains).Select(moves.ToScenario);
        return [.. climbed.Concat(highs).Select(run => ToScenario(run.Push, run.High)), .. own];
    }

    /// <summary>A guard's scripts come near to its limit at once, and GSTC's worst run takes longer to find.</summary>
    private static double ClimbWork(ClosedLoop loop, SearchPlan plan) =>
        plan.ClimbWork * (loop.Assumptions.IsGuarded ? 1 : 2);

    private ScriptRun[] Leaders(Push[] scripts, bool high)
    {
        var runs = workers.Map(scripts, push => Run(push, high));
        return [.. runs.OrderByDescending(run => run.Push.Score).Take(plan.Finalists)];
    }

    private Scenario ToScenario(Push push, bool high)
    {
        var scenario = moves.ToScenario(push);
        if (high || !loop.Assumptions.IsGuarded)
        {
            return scenario;
        }

        // Some patients are kept from the limit by the cone's room, unless a feast lets the guard pass more insulin.
        scenario = ScenarioEdits.Feasting(scenario);

        // Without gains, the study's own controller asks for the pump's limit, and needs no script for that.
        return makesRequests && (loop.Study.HasGains || push.Schedule.Any(move => (move & Moves.NoRequest) != 0))
            ? scenario with { Requests = moves.Requests(push.Schedule, loop.Limits.PumpMax) }
            : scenario;
    }

    /// <summary>The push with its score, ending a little after its extreme.</summary>
    private ScriptRun Run(Push push, bool high)
    {
        var scenario = ToScenario(push, high);
        var glucose = loop.Simulate(scenario, 1, workers.Cancellation).Glucose;
        var (score, minute) = high ? (glucose.Max, glucose.MaxMinute) : (-glucose.Min, glucose.MinMinute);
        var slots = Enumerable.Range(0, moves.SlotsIn(Math.Min(minute, plan.HoldMinutes) + Slack));
        int[] schedule = [.. slots.Select(slot => push.Schedule[Math.Min(slot, push.Schedule.Length - 1)])];
        var work = scenario.Duration * loop.WorkPerMinute;
        return new(new(schedule, push.Meals, score), high, moves.SlotsIn(minute), work);
    }

    /// <summary>
    /// Flips each input and parameter for the whole run, and then makes random changes. It keeps what helps.
    /// </summary>
    private ScriptRun Climbed(ScriptRun best, SeededRandom random)
    {
        var flips = new Queue<int>(Moves.BitsOf(moves.Free));
        var switchable = Moves.BitsOf(moves.Switchable | (makesRequests ? Moves.NoRequest : 0));
        var work = ClimbWork(loop, plan);
        while (work > 0 && (flips.Count > 0 || switchable.Length > 0 || moves.Meals is not null))
        {
            var changed = flips.TryDequeue(out var bit) ? best.Push.Flipped(bit) : Changed(best, switchable, random);
            var next = Run(changed, best.High);
            work -= next.Work;
            best = next.Push.Score > best.Push.Score + Push.Gain ? next : best;
        }

        return best;
    }

    /// <summary>Moves a meal, or flips one input over a stretch. Short changes near the extreme are favoured.</summary>
    private Push Changed(ScriptRun run, int[] switchable, SeededRandom random)
    {
        var from = run.Peak + 1 - (int)Math.Exp(random.Uniform(0, Math.Log(run.Peak + 2)));
        if (moves.Meals is { } kitchen && (switchable.Length == 0 || random.Next(3) == 0))
        {
            var meals = run.Push.Meals.Length > 0
                ? new MealEdits(kitchen.Rule).Near(run.Push.Meals, from * kitchen.SlotMinutes, random)
                : kitchen.Eat([], from, from + 1, null);
            return run.Push with { Meals = meals };
        }

        var (bit, length) = (switchable[random.Next(switchable.Length)], (int)Math.Exp(random.Uniform(0, 4.5)));
        return run.Push.Flipped(bit, from, from + length, every: random.Next(4) == 0 ? 2 : 1);
    }

    /// <summary>A run that was made, with the slot of its extreme and what it cost.</summary>
    private sealed record ScriptRun(Push Push, bool High, int Peak, double Work);
}

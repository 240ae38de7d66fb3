using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Runs the <paramref name="plans"/> on a sampled loop, once the types of its controller's state and of its body are known.</summary>
internal sealed class DeviceSearch(DeviceLoop loop, IEnumerable<SearchPlan> plans, SearchOptions options, Workers workers) : IControllerUse<Scenario[]>
{
    /// <summary>Beams need cheap decisions and the Bergman model's states.</summary>
    public SearchResult Run()
    {
        var candidates = loop.Study.IsBergmanLaw
            ? loop.Use(this)
            : [.. plans.SelectMany(plan => new ScriptSearch(loop, plan, workers).Candidates())];
        return SearchResult.Of(loop, candidates, options, workers);
    }

    public Scenario[] With<TState>(IController<TState> controller) => Bodies.Run(loop.Study, new WithController<TState>(this, controller));

    private Scenario[] Candidates<TState, TBody>(IController<TState> controller, TBody vacant)
        where TBody : struct, IPatientBody<Real> =>
        [.. plans.SelectMany(plan => new DeviceSearch<TState, TBody>(loop, controller, vacant, plan, workers).Candidates(options))];

    private sealed class WithController<TState>(DeviceSearch search, IController<TState> controller) : IBodyWork<Scenario[]>
    {
        public Scenario[] Run<TBody>(TBody vacant)
            where TBody : struct, IPatientBody<Real> => search.Candidates(controller, vacant);
    }
}

/// <summary>The search of a sampled loop: a coarse beam at the corners, a fine one at the worst few, a climb from each, and a beam over readings.</summary>
internal sealed class DeviceSearch<TState, TBody>(ClosedLoop loop, IController<TState> controller, TBody vacant, SearchPlan plan, Workers workers)
    where TBody : struct, IPatientBody<Real>
{
    /// <summary>However long a sample is, the beam covers this many.</summary>
    private const int FewestSlots = 40;

    private readonly SlotStepper<TState, TBody> stepper = new(loop, controller, vacant, plan);

    /// <summary>A band needs a reading to tell glucose itself, and a disturbance that can put glucose anywhere between its edges.</summary>
    private bool HasBands => loop.Study.Device.SensorLag == 0 && stepper.Moves.Meals is null;

    public IEnumerable<Scenario> Candidates(SearchOptions options)
    {
        var moves = stepper.Moves;
        var screened = plan.EveryCorner
            ? workers.Map([.. loop.Assumptions.Patients.Corners], corner => Beam(corner, plan.ScreenCells))
            : [.. workers.Map([false, true], Walk).SelectMany(walk => walk)];
        var refined = workers.Map([.. Finalists(false).Union(Finalists(true))], corner => Beam(corner, plan.Cells));
        BeamResult[] beams = [.. refined, .. screened];
        Start[] starts = [.. Leaders(beams, false), .. Leaders(beams, true)];
        var climbed = workers.Map(starts, Climbed);
        var whole = workers.Map([.. climbed.Where(start => options.Wants(Claim.Glucose) && BreaksByAPause(start))], WithWholeMeals);
        var banded = workers.Map([.. BandCorners(false).Union(BandCorners(true))], Bands);
        return climbed.Concat(whole).Select(start => start.Push)
            .Concat(Earliest(Claim.Pump, beams.Select(beam => beam.Pump)))
            .Concat(Earliest(Claim.Funnels, beams.Select(beam => beam.Funnel)))
            .Select(moves.ToScenario)
            .Concat(banded.SelectMany(runs => runs));

        // A beam over readings moves the movable parameters itself, so corners that differ only in those are one.
        IEnumerable<int> BandCorners(bool high) => climbed.Where(start => start.High == high).OrderByDescending(start => start.Push.Score)
            .Select(start => start.Corner & ~loop.Assumptions.Patients.Movable).Take(plan.BandCells > 0 && HasBands ? 1 : 0);

        IEnumerable<int> Finalists(bool high) => Leaders(screened, high).Select(start => start.Corner);

        IEnumerable<Push> Earliest(Claim claim, IEnumerable<Push?> found) =>
            found.OfType<Push>().OrderBy(push => push.Schedule.Length).Take(options.Wants(claim) ? plan.Finalists : 0);
    }

    /// <summary>From corner to corner along one axis at a time, keeping each move that does more harm: 7 beams, not 64.</summary>
    private List<BeamResult> Walk(bool high)
    {
        var (corner, best) = (0, Beam(0, plan.ScreenCells));
        List<BeamResult> seen = [best];
        for (var bit = 1; bit < Moves.CornerBits; bit <<= 1)
        {
            if ((loop.Assumptions.Patients.Free & bit) != 0)
            {
                seen.Add(Beam(corner | bit, plan.ScreenCells));
                (corner, best) = seen[^1].End(high).Score > best.End(high).Score ? (corner | bit, seen[^1]) : (corner, best);
            }
        }

        return seen;
    }

    private BeamResult Beam(int corner, int cells)
    {
        var slots = Math.Max(FewestSlots, stepper.Moves.SlotsIn(plan.Horizon));
        return loop.Study.HasLags || stepper.Moves.Meals is not null
            ? new RoundBeam<TState, TBody>(stepper, loop.Assumptions.Patients.Corner(corner), corner, cells, workers.Cancellation).Run(slots)
            : new Beam<TState, TBody>(stepper, corner, cells).Run(slots, workers.Cancellation);
    }

    private Start Climbed(Start start) =>
        start with { Push = new Climb<TState, TBody>(stepper, plan, start.High, workers.Cancellation).From(start.Push) };

    private bool BreaksByAPause(Start start)
    {
        var excess = start.High ? loop.Limits.Excess(Limit.GlucoseHigh, start.Push.Score) : loop.Limits.Excess(Limit.GlucoseLow, -start.Push.Score);
        return excess > 0 && Simpler.CutsAMeal(stepper.Moves.ToScenario(start.Push));
    }

    /// <summary>The same corner and end again, in case ordinary meals break the limit too.</summary>
    private Start WithWholeMeals(Start start)
    {
        var search = new DeviceSearch<TState, TBody>(loop, controller, vacant, plan with { WholeMeals = true }, workers);
        return search.Climbed(start with { Push = search.Beam(start.Corner, plan.Cells).End(start.High) });
    }

    /// <summary>It chooses at every sample, so a loop that samples often gets fewer cells for the same work.</summary>
    private Scenario[] Bands(int corner)
    {
        var sampleTime = loop.Assumptions.SampleTime;
        var cells = (int)Math.Round(plan.BandCells * Math.Clamp(Math.Sqrt(sampleTime / 5), 0.25, 1));
        return new BandBeam<TState, TBody>(loop, new(loop, controller, vacant, corner), cells).Run(Math.Max(FewestSlots, (int)(plan.Horizon * 2 / 3 / sampleTime)), workers.Cancellation);
    }

    private IEnumerable<Start> Leaders(BeamResult[] beams, bool high) =>
        beams.Select(beam => new Start(beam.End(high), high)).OrderByDescending(start => start.Push.Score).DistinctBy(start => start.Corner).Take(plan.Finalists);

    private sealed record Start(Push Push, bool High)
    {
        public int Corner => Push.Schedule[0] & Moves.CornerBits;
    }
}

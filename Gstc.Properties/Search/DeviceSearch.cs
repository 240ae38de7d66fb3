using Gstc.Model;

namespace Gstc.Properties;

/// <summary>The search of a sampled loop: a coarse beam at every corner, a fine one at the worst few, then a climb from each.</summary>
internal sealed class DeviceSearch<TState>(ClosedLoop loop, Stepper<TState> stepper, SearchPlan plan, Workers workers)
{
    public SearchResult Run(SearchOptions options)
    {
        var moves = stepper.Moves;
        var screened = workers.Map([.. loop.Assumptions.Patients.Corners], corner => Beam(corner, plan.ScreenCells));
        var refined = workers.Map([.. Finalists(false).Union(Finalists(true))], corner => Beam(corner, plan.Cells));
        BeamResult[] beams = [.. refined, .. screened];
        var climbed = workers.Map(
            [.. Leaders(beams, false), .. Leaders(beams, true)],
            start => new Climb<TState>(stepper, start.Attack, start.High).Run(plan.Sweeps, moves.SlotsIn(plan.HoldMinutes), workers.Cancellation).Schedule);
        var schedules = climbed
            .Concat(Earliest(Claim.Pump, beams.Select(beam => beam.Pump)))
            .Concat(Earliest(Claim.Funnels, beams.Select(beam => beam.Funnel)));
        return SearchResult.Of(loop, [.. schedules.Select(moves.ToScenario)], options, workers);

        IEnumerable<int> Finalists(bool high) => Leaders(screened, high).Select(start => start.Corner);

        IEnumerable<int[]> Earliest(Claim claim, IEnumerable<int[]?> found) =>
            found.OfType<int[]>().OrderBy(schedule => schedule.Length).Take(options.Wants(claim) ? plan.Finalists : 0);
    }

    private BeamResult Beam(int corner, int cells) => new Beam<TState>(stepper, corner, cells).Run(stepper.Moves.SlotsIn(plan.Horizon), workers.Cancellation);

    private IEnumerable<Start> Leaders(BeamResult[] beams, bool high) =>
        beams.Select(beam => new Start(beam.End(high), high)).OrderByDescending(start => start.Attack.Score).DistinctBy(start => start.Corner).Take(plan.Finalists);

    private sealed record Start(Attack Attack, bool High)
    {
        public int Corner => Attack.Schedule[0] & Moves.CornerBits;
    }
}

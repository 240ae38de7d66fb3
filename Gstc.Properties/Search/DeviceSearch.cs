using Gstc.Model;

namespace Gstc.Properties;

/// <summary>The search of a sampled loop: a coarse beam at the corners, a fine one at the worst few, then a climb from each.</summary>
internal sealed class DeviceSearch<TState>(ClosedLoop loop, Stepper<TState> stepper, SearchPlan plan, Workers workers)
{
    /// <summary>However long a sample is, the beam covers this many.</summary>
    private const int FewestSlots = 40;

    public IEnumerable<Scenario> Candidates(SearchOptions options)
    {
        var moves = stepper.Moves;
        var screened = plan.EveryCorner
            ? workers.Map([.. loop.Assumptions.Patients.Corners], corner => Beam(corner, plan.ScreenCells))
            : [.. workers.Map([false, true], Walk).SelectMany(walk => walk)];
        var refined = workers.Map([.. Finalists(false).Union(Finalists(true))], corner => Beam(corner, plan.Cells));
        BeamResult[] beams = [.. refined, .. screened];
        var climbed = workers.Map(
            [.. Leaders(beams, false), .. Leaders(beams, true)],
            start => new Climb<TState>(stepper, start.Attack, start.High).Run(plan.Sweeps, moves.SlotsIn(plan.HoldMinutes), workers.Cancellation).Schedule);
        return climbed
            .Concat(Earliest(Claim.Pump, beams.Select(beam => beam.Pump)))
            .Concat(Earliest(Claim.Funnels, beams.Select(beam => beam.Funnel)))
            .Select(moves.ToScenario);

        IEnumerable<int> Finalists(bool high) => Leaders(screened, high).Select(start => start.Corner);

        IEnumerable<int[]> Earliest(Claim claim, IEnumerable<int[]?> found) =>
            found.OfType<int[]>().OrderBy(schedule => schedule.Length).Take(options.Wants(claim) ? plan.Finalists : 0);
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

    private BeamResult Beam(int corner, int cells) =>
        new Beam<TState>(stepper, corner, cells).Run(Math.Max(FewestSlots, stepper.Moves.SlotsIn(plan.Horizon)), workers.Cancellation);

    private IEnumerable<Start> Leaders(BeamResult[] beams, bool high) =>
        beams.Select(beam => new Start(beam.End(high), high)).OrderByDescending(start => start.Attack.Score).DistinctBy(start => start.Corner).Take(plan.Finalists);

    private sealed record Start(Attack Attack, bool High)
    {
        public int Corner => Attack.Schedule[0] & Moves.CornerBits;
    }
}

using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// The search of a program. It begins with a <see cref="ScriptSearch"/>. Where beams work, they then search controllers
/// that they can branch from, and the program is tried on the worst runs of those: first the study's own, of which it
/// may be a port, and then in rounds a <see cref="StandIn"/> that is fitted to its answers so far.
/// </summary>
internal sealed class ProgramSearch(ProgramLoop loop, SearchOptions options, Workers workers)
{
    /// <summary>Room for the program's extreme to come later than the other controller's, in minutes.</summary>
    private const double Slack = 60;

    private readonly Study study = loop.Study;

    /// <summary>
    /// The lesser plans would run the same scripts again. Where a stand-in follows, it finds more for a step than a
    /// climb does, so the climbs are halved.
    /// </summary>
    private readonly SearchPlan plan = SearchPlan.For(loop, options.Effort)
        .Select(full => loop.Study.IsBergmanLaw ? full with { ClimbWork = full.ClimbWork / 2 } : full)
        .Last();

    /// <summary>About how many minutes of the program it simulates, before any shrinking.</summary>
    public double Minutes => ScriptSearch.Minutes(loop, plan) + (2 * Rounds * plan.Horizon);

    private int Rounds => !study.IsBergmanLaw ? 0 : options.Effort switch
    {
        SearchEffort.Quick => 3,
        SearchEffort.Standard => 12,
        _ => 48,
    };

    public SearchResult Run()
    {
        var scripted = new ScriptSearch(loop, plan, workers).Candidates();
        return SearchResult.Of(loop, Rounds > 0 ? Imitated(scripted) : scripted, options, workers);
    }

    /// <summary>The run that goes furthest towards each limit.</summary>
    private Scenario[] Imitated(Scenario[] scripted)
    {
        var own = study.IsContinuous ? [] : WorstOf(study, options.Effort);
        List<HeardRun> heard = [.. workers.Map([.. scripted, .. own], Hear)];
        for (var round = 0; round < Rounds; round++)
        {
            // The stand-in must be right where it was last tried, and in the worst run of each end in turn.
            var worst = Furthest(round % 2 == 0 ? Limit.GlucoseLow : Limit.GlucoseHigh);
            var weighted = heard.Select((run, k) =>
                (run.Steps, (run == worst ? 1 : 0) + Math.Pow(0.8, heard.Count - k)));
            var standIn = ClosedLoop.Of(study, new StandIn(study, weighted));
            heard.AddRange(workers.Map(WorstOf(standIn, SearchEffort.Quick), Hear));
        }

        Limit[] limits = [Limit.GlucoseLow, Limit.GlucoseHigh, Limit.Pump];
        return [.. limits.Select(limit => Furthest(limit).Scenario).Distinct()];

        HeardRun Furthest(Limit limit) => heard.MaxBy(run => loop.Limits.Measure(limit, run.Trajectory).Excess)!;
    }

    private Scenario[] WorstOf(ClosedLoop other, SearchEffort effort)
    {
        var settings = new SearchOptions { Effort = effort, Claims = [], Threads = workers.Threads };
        var found = WorstCase.Search(other, settings, workers.Cancellation);
        return [Longer(found.Lowest.Scenario), Longer(found.Highest.Scenario)];

        static Scenario Longer(Scenario run) => run with { Duration = run.Duration + Slack };
    }

    private HeardRun Hear(Scenario scenario)
    {
        List<Exchange> steps = [];
        return new(scenario, loop.Simulate(scenario, 1, steps, workers.Cancellation), steps);
    }

    private sealed record HeardRun(Scenario Scenario, Trajectory Trajectory, List<Exchange> Steps);
}

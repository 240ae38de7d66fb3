using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Takes simpler neighbours of a failing scenario for as long as they fail too.</summary>
internal static class Shrinker
{
    /// <summary>
    /// The <see cref="Work"/> that shrinking may spend. It is not time, so that the result is repeatable.
    /// </summary>
    private const double Budget = 2_000_000;

    /// <summary>Where runs are dear, a story is still of little use until so many have been tried.</summary>
    private const int FewestDearRuns = 60;

    /// <summary><paramref name="fails"/> gives the minute by which a scenario has failed, or null if it passes.</summary>
    public static Scenario Minimise(ClosedLoop loop, Scenario scenario, Func<Scenario, double?> fails, CancellationToken cancellation)
    {
        var passes = Simpler.Passes(loop);
        var fewestRuns = loop.Assumptions.IsGuarded || loop is ProgramLoop ? FewestDearRuns : 0;
        var budget = Math.Max(Budget / loop.WorkPerMinute, fewestRuns * scenario.Duration);
        (loop as ProgramLoop)?.Expect(budget);
        for (Scenario? before = null; !ReferenceEquals(before, scenario);)
        {
            before = scenario;
            foreach (var pass in passes)
            {
                // After a success a pass resumes where it was; the next round returns to the bolder neighbours.
                for (var tried = 0; FirstFailure(pass(scenario).Skip(tried), ref tried) is { } simpler;)
                {
                    scenario = simpler;
                }
            }
        }

        (loop as ProgramLoop)?.Expect(-Math.Max(0, budget));
        return scenario;

        Scenario? FirstFailure(IEnumerable<Scenario> candidates, ref int tried)
        {
            foreach (var candidate in candidates.TakeWhile(candidate => (budget -= candidate.Duration + 1) > 0))
            {
                cancellation.ThrowIfCancellationRequested();
                if (fails(candidate) is { } minute && loop.Assumptions.Breach(candidate) is null)
                {
                    return ScenarioEdits.Until(candidate, Math.Ceiling(minute));
                }

                tried++;
            }

            return null;
        }
    }
}

using Gstc.Model;

namespace Gstc.Properties;

/// <summary>A run inside the study's assumptions and the glucose that it reaches.</summary>
public sealed class Witness
{
    internal Witness(Scenario scenario, double minute, double glucose) => (Scenario, Minute, Glucose) = (scenario, minute, glucose);

    /// <summary>The run.</summary>
    public Scenario Scenario { get; }

    /// <summary>When it gets there.</summary>
    public double Minute { get; }

    /// <summary>The glucose, mg/dL.</summary>
    public double Glucose { get; }
}

/// <summary>The worst runs that a search found. Finding no violation proves nothing.</summary>
public sealed class SearchResult
{
    /// <summary>Of the runs that pass a limit by this fraction, the simplest makes the best counterexample, not the deepest.</summary>
    private const double Clear = 0.01;

    private SearchResult(Witness lowest, Witness highest, IReadOnlyList<Counterexample> counterexamples) =>
        (Lowest, Highest, Counterexamples) = (lowest, highest, counterexamples);

    /// <summary>The run with the lowest glucose.</summary>
    public Witness Lowest { get; }

    /// <summary>The run with the highest glucose.</summary>
    public Witness Highest { get; }

    /// <summary>One counterexample for each claim that broke, required or not, in the order of <see cref="Claim"/>.</summary>
    public IReadOnlyList<Counterexample> Counterexamples { get; }

    /// <summary>The counterexample to <paramref name="claim"/>, or null.</summary>
    public Counterexample? For(Claim claim) => Counterexamples.FirstOrDefault(found => found.Claim == claim);

    /// <summary>
    /// Runs a search's <paramref name="candidates"/> through the ordinary simulator. Nothing that the search computed on its
    /// own coarse steps reaches the result.
    /// </summary>
    internal static SearchResult Of(ClosedLoop loop, IReadOnlyList<Scenario> candidates, SearchOptions options, Workers workers)
    {
        var runs = workers.Map(candidates, scenario => loop.Assumptions.Breach(scenario) is { } breach
            ? throw new InvalidOperationException($"The search left the study's assumptions: {breach}.")
            : new JudgedRun(scenario, loop.Simulate(scenario, 1, workers.Cancellation), loop.Limits));
        var found = workers.Map([.. Enum.GetValues<Claim>().Where(options.Wants)], Refute);
        return new(Furthest(Limit.GlucoseLow), Furthest(Limit.GlucoseHigh), [.. found.OfType<Counterexample>()]);

        Witness Furthest(Limit limit)
        {
            var run = runs.MaxBy(run => run[limit].Excess)!;

            // Only the integration of a runaway loop goes below 0.
            return new(run.Scenario, run[limit].Minute, Math.Max(0, run[limit].Value));
        }

        Counterexample? Refute(Claim claim) => Limits.All
            .Where(limit => Limits.ClaimOf(limit) == claim)
            .SelectMany(limit => runs.Where(run => run[limit].Breaks).Select(run => new BrokenLimit(run, limit)))
            .OrderBy(suspect => Simpler.Oddness(loop.Study, suspect.Run.Scenario))
            .ThenByDescending(suspect => Math.Min(suspect.Run[suspect.Limit].Excess, Clear))
            .ThenBy(suspect => Simpler.Pieces(suspect.Run.Scenario))
            .Select(suspect => Counterexample.Confirm(loop, suspect.Run.Scenario, suspect.Limit, options.Shrink, workers.Cancellation))
            .FirstOrDefault(confirmed => confirmed is not null);
    }

    private sealed record BrokenLimit(JudgedRun Run, Limit Limit);

    private sealed class JudgedRun(Scenario scenario, Trajectory trajectory, Limits limits)
    {
        public Scenario Scenario => scenario;

        public Approach this[Limit limit] => limits.Measure(limit, trajectory);
    }
}

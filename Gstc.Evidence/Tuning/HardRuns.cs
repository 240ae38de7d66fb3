using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify.Tuning;

namespace Gstc.Evidence;

/// <summary>
/// The worst runs that were found for some gains, replayed on others. A replay costs a hundredth of a search, and what is worst for one set
/// of gains is nearly so for its neighbours.
/// </summary>
internal sealed class HardRuns(Study study, CancellationToken cancellation)
{
    private const int Kept = 4;

    /// <summary>Other gains may reach their extreme this many minutes later.</summary>
    private const double Afterwards = 180;

    /// <summary>A run that goes no further than this beyond the known ones teaches nothing, mg/dL.</summary>
    private const double News = 0.2;

    private readonly List<Scenario> lows = Rehearsal.Suits(study) ? [Rehearsal.Overdose(study)] : [];
    private readonly List<Scenario> highs = Rehearsal.Suits(study) && study.HasUpperLimit ? [Rehearsal.Underdose(study)] : [];

    /// <summary>The margins that <paramref name="candidate"/> keeps in these runs. Safe from any thread, between two calls of <see cref="Learn"/>.</summary>
    /// <exception cref="InputException">Its loop is too stiff to simulate.</exception>
    public Outlook Margins(Study candidate)
    {
        var runs = lows.Concat(highs).Select(scenario => Simulator.Run(candidate, scenario, cancellation: cancellation)).ToList();
        var rest = study.Population.Nominal.GB;
        var lowest = runs.Select(run => run.Glucose.Min).Append(rest).Min();
        var highest = runs.Select(run => run.Glucose.Max).Append(rest).Max();
        var margins = Outlook.Of(study, new(lowest, highest));
        var errors = runs.SelectMany(run => new[] { run.ActionError!.Value, run.InsulinError!.Value }).Select(error => Math.Max(-error.Min, error.Max));
        return study.Required.Contains(Claim.Funnels) ? margins.WithFunnelsAt(errors.DefaultIfEmpty().Max()) : margins;
    }

    /// <summary>
    /// Searches for the worst runs of <paramref name="candidate"/>, and keeps those that go beyond its
    /// <paramref name="known"/> margins. False if none does.
    /// </summary>
    public bool Learn(Study candidate, Outlook known)
    {
        var found = WorstCase.Search(candidate, new() { Effort = SearchEffort.Quick, Claims = [], Shrink = false }, cancellation);
        var reached = Outlook.Of(study, new(found.Lowest.Glucose, found.Highest.Glucose));
        var isLower = reached.Low < known.Low - News;
        if (isLower)
        {
            Keep(lows, found.Lowest);
        }

        var isHigher = study.HasUpperLimit && reached.High < known.High - News;
        if (isHigher)
        {
            Keep(highs, found.Highest);
        }

        return isLower || isHigher;
    }

    private static void Keep(List<Scenario> runs, Witness witness)
    {
        runs.Add(witness.Scenario with { Duration = witness.Minute + Afterwards });
        if (runs.Count > Kept)
        {
            // The first is the one that was written for any gains.
            runs.RemoveAt(1);
        }
    }
}

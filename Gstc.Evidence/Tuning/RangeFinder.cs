using Gstc.Model;
using Gstc.Properties;
using Gstc.Trials;
using Gstc.Verify.Tuning;

namespace Gstc.Evidence;

/// <summary>
/// Looks for the most time in range among gains that can be proved. Several climbs score gains by simulation alone. The most promising
/// gets the tables of a proof, which tell it how far its runs flatter its gains, and it climbs on.
/// </summary>
internal sealed class RangeFinder(Study study, bool hasGains, TuneOptions options)
{
    /// <summary>A gain of fewer points of time in range is not worth another table.</summary>
    private const double Worthwhile = 0.25;

    /// <summary>The margin that a climb aims at after its first table, mg/dL. It doubles with each table that fails.</summary>
    private const double Caution = 0.2;

    private readonly OrdinaryDays days = OrdinaryDays.ToSearch(study, options.Protocol, options.Seed);
    private readonly List<(Study Study, double Merit)> passed = [];
    private readonly List<RangeClimb> climbs = [];

    private readonly Plan plan = options.Effort switch
    {
        SearchEffort.Quick => new(Starts: 1, Generations: 15, Tables: 3, FinerLevels: 0),
        SearchEffort.Thorough => new(Starts: 6, Generations: 30, Tables: 10, FinerLevels: 1),
        _ => new(Starts: 3, Generations: 20, Tables: 6, FinerLevels: 0),
    };

    /// <summary>The study with each set of gains whose tables have passed so far, the best first. The checker has not seen them.</summary>
    public IEnumerable<Study> Passed => passed.OrderByDescending(found => found.Merit).Select(found => found.Study);

    private double BestMerit => passed.Select(found => found.Merit).DefaultIfEmpty(double.NegativeInfinity).Max();

    /// <summary>What the search maximises, on its own days.</summary>
    public double MeritOf(Study candidate) => RangeClimb.Merit(days.Run(candidate, ControllerKind.Gstc, CancellationToken.None));

    public void Run(CancellationToken cancellation)
    {
        // Behind a lag there are two kinds of good gains: those that cap insulin, and those that give more and cut it in time.
        bool[] kinds = study.Population.InsulinLag == 0 ? [false] : [true, false];
        var leaders = kinds.Select(isCapped => Explore(isCapped, cancellation)).ToList();
        var failures = leaders.ToDictionary(climb => climb, _ => 0);

        // Until one set of gains has passed, there is nothing to show for the work so far.
        for (var table = 0; table < (passed.Count > 0 ? plan.Tables : 2 * plan.Tables); table++)
        {
            var climb = passed.Count == 0 && table % 2 == 1 && failures[leaders[0]] <= failures[leaders[^1]] ? leaders[0] : leaders.MaxBy(climb => climb.Score)!;
            if (!(climb.Score > BestMerit + Worthwhile))
            {
                return;
            }

            var candidate = climb.Best;
            Report("a rough proof");
            var proved = Outlook.Estimate(candidate, Outlook.UsualLevel - Outlook.LevelsSaved(study) + plan.FinerLevels, Environment.ProcessorCount, cancellation);
            if (proved.Least >= 0)
            {
                passed.Add((candidate, MeritOf(candidate)));
            }
            else
            {
                failures[climb]++;
            }

            climb.Calibrate(proved, Math.ScaleB(Caution, Math.Max(0, failures[climb] - 1)));
            climb.Climb(plan.Generations / 2);
        }
    }

    /// <summary>Climbs a little from each of the best starts, and further from the one that got highest.</summary>
    private RangeClimb Explore(bool isCapped, CancellationToken cancellation)
    {
        var space = new GainSpace(study);
        double[][] starts = [.. space.Starts(), .. hasGains ? new[] { space.Own() } : []];
        var first = climbs.Count;
        for (var rank = 0; rank < plan.Starts; rank++)
        {
            var climb = new RangeClimb(study, days, isCapped, new SeededRandom(options.Seed).Split(2 + climbs.Count), cancellation);
            climbs.Add(climb);
            Report("searching");
            climb.Begin(starts, 2 * rank);
            climb.Climb(plan.Generations);
        }

        var leader = climbs.Skip(first).MaxBy(climb => climb.Score)!;
        leader.Climb(plan.Generations);
        return leader;
    }

    private void Report(string stage) =>
        options.Progress?.Report(FormattableString.Invariant($"tuning for time in range: {stage}, {climbs.Sum(climb => climb.Tried)} sets of gains tried"));

    /// <param name="Starts">The climbs of each kind.</param>
    /// <param name="Generations">The length of each.</param>
    /// <param name="Tables">The most rough proofs, once one has passed.</param>
    /// <param name="FinerLevels">How far their grid is beyond the usual one.</param>
    private sealed record Plan(int Starts, int Generations, int Tables, double FinerLevels);
}

using Gstc.Model;
using Gstc.Properties;
using Gstc.Trials;
using Gstc.Verify.Tuning;

namespace Gstc.Evidence;

/// <summary>
/// Looks for the most time in range among gains that can be proved. Climbs from several starts score gains by simulation alone. The
/// highest gets the tables of a proof, which tell it how far its runs flatter its gains, and it climbs on.
/// </summary>
internal sealed class RangeFinder(Study study, bool hasGains, TuneOptions options)
{
    /// <summary>A gain of fewer points of time in range is not worth another table.</summary>
    private const double Worthwhile = 0.3;

    /// <summary>A whole proof also tries coarser tables, and may go to finer ones than it needs.</summary>
    private const int TablesPerProof = 20;

    private readonly OrdinaryDays days = OrdinaryDays.ToSearch(study, options.Protocol, options.Seed);
    private readonly List<(Study Study, double Merit)> passed = [];
    private readonly List<RangeClimb> climbs = [];

    private readonly Plan plan = options.Effort switch
    {
        SearchEffort.Quick => new(Climbs: 2, Generations: 20, Tables: 3, Steps: 200_000, Coarsest: 0.5),
        SearchEffort.Thorough => new(Climbs: 12, Generations: 60, Tables: 14, Steps: 4_000_000, Coarsest: 1.5),
        _ => new(Climbs: 6, Generations: 40, Tables: 8, Steps: 1_000_000, Coarsest: 1),
    };

    /// <summary>That of every table, once the first has shown what they cost.</summary>
    private double? level;

    /// <summary>The study with each set of gains whose tables have passed so far, the best first. The checker has not seen them.</summary>
    public IEnumerable<Study> Passed => passed.OrderByDescending(found => found.Merit).Select(found => found.Study);

    /// <summary>About the most boxes that a proof of one of them should step.</summary>
    public long ProofSteps => TablesPerProof * plan.Steps;

    /// <summary>What the search maximises, on its own days.</summary>
    /// <exception cref="InputException">The loop is too stiff to simulate.</exception>
    public double MeritOf(Study candidate, CancellationToken cancellation) =>
        RangeClimb.Merit(days.Run(candidate, ControllerKind.Gstc, cancellation));

    public void Run(CancellationToken cancellation)
    {
        var space = new GainSpace(study);
        var usual = ProofGap.Usual(study);

        // The first climb shows how loose this study's proofs are for gains that cut insulin. That says little of those that cap it.
        var leader = Climb(usual, space.CuttingStarts(1), cancellation);
        if (!double.IsFinite(leader.Score))
        {
            return;
        }

        Measure(leader, cancellation);
        var gap = leader.Gap.Halfway(usual);
        (ProofGap Gap, IEnumerable<double[]> Starts)[] kinds =
            [(gap, space.CuttingStarts(1)), (usual, space.Starts()), (gap, space.CuttingStarts(0.3)), (gap, space.CuttingStarts(3))];
        for (var climb = 1; climb < plan.Climbs; climb++)
        {
            var kind = kinds[climb % kinds.Length];
            Climb(kind.Gap, kind.Starts, cancellation);
        }

        if (hasGains)
        {
            Climb(gap, [space.Own()], cancellation);
        }

        // If the tables are used up and none has passed, the last climb goes on alone, with more caution each time.
        for (var tables = 1; tables < (passed.Count > 0 ? plan.Tables : 2 * plan.Tables); tables++)
        {
            leader = tables < plan.Tables - 1 || passed.Count > 0 ? climbs.MaxBy(climb => climb.Score)! : leader;
            if (!double.IsFinite(leader.Score) || passed.Any(found => found.Merit + Worthwhile > leader.Score))
            {
                return;
            }

            Measure(leader, cancellation);
        }
    }

    private RangeClimb Climb(ProofGap gap, IEnumerable<double[]> starts, CancellationToken cancellation)
    {
        Report("searching");
        var climb = new RangeClimb(study, days, gap, [.. starts], new SeededRandom(options.Seed).Split(2 + climbs.Count), cancellation);
        climbs.Add(climb);
        climb.Climb(plan.Generations);
        return climb;
    }

    /// <summary>Makes the tables for a climb's best gains.</summary>
    private void Measure(RangeClimb climb, CancellationToken cancellation)
    {
        var candidate = climb.Best;
        Report("trying a proof");
        level ??= Math.Max(plan.Coarsest, Outlook.LevelWithin(candidate, plan.Steps, cancellation));
        var proved = Outlook.Estimate(candidate, level.Value, Environment.ProcessorCount, cancellation);
        if (proved.Least >= 0)
        {
            passed.Add((candidate, climb.BestMerit));
        }

        climb.Correct(proved, plan.Generations / 2);
    }

    private void Report(string stage) =>
        options.Progress?.Report(FormattableString.Invariant($"{stage}, {climbs.Sum(climb => climb.Tried)} sets of gains tried"));

    /// <param name="Climbs">How many climbs there are, beside one from the study's own gains.</param>
    /// <param name="Generations">The length of each at first.</param>
    /// <param name="Tables">For how many sets of gains tables are made at most, once one has passed.</param>
    /// <param name="Steps">About the most boxes that are stepped for one set.</param>
    /// <param name="Coarsest">The level that tables have at least, whatever it costs.</param>
    private sealed record Plan(int Climbs, int Generations, int Tables, long Steps, double Coarsest);
}

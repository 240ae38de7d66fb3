using Gstc.Model;
using Gstc.Trials;
using Gstc.Verify.Tuning;

namespace Gstc.Evidence;

/// <summary>One local search for the most time in range among gains that are expected to be proved. It only estimates.</summary>
internal sealed class RangeClimb
{
    /// <summary>The points of time in range that 1 mg/dL of mean glucose counts for. It is small enough to decide only between near ties.</summary>
    private const double MeanWeight = 0.01;

    /// <summary>The worst runs are searched again after so many generations.</summary>
    private const int GenerationsPerLesson = 5;

    /// <summary>Until it is measured, a proof is expected to lie outside the worst runs by these shares of the range's limits.</summary>
    private const double LooseBelow = 0.09, LooseAbove = 0.12;

    private readonly Study study;
    private readonly GainSpace space;
    private readonly OrdinaryDays days;
    private readonly HardRuns runs;
    private readonly bool isCapped;
    private readonly SeededRandom random;
    private readonly CancellationToken cancellation;
    private Evolution? evolution;
    private double[] best = [];

    /// <summary>What a proof's margins are expected to lack of those of the runs.</summary>
    private Outlook looseness;

    /// <summary>The points that each mg/dL of expected shortfall costs. Little more than a margin can buy leaves a ridge that is easy to follow.</summary>
    private double penalty = 2;

    /// <summary>If it <paramref name="isCapped"/>, it keeps to gains that would hold a fasting patient in range even if insulin were never cut.</summary>
    public RangeClimb(Study study, OrdinaryDays days, bool isCapped, SeededRandom random, CancellationToken cancellation)
    {
        this.study = study;
        this.days = days;
        this.isCapped = isCapped;
        this.random = random;
        this.cancellation = cancellation;
        space = new(study);
        runs = new(study, cancellation);
        looseness = new(LooseBelow * study.SafeRange.Low.ToDouble(), LooseAbove * study.AimedRange.High.ToDouble(), 0);
    }

    /// <summary>The study with the best gains so far.</summary>
    public Study Best => At(best);

    /// <summary>Their <see cref="Merit"/>, less the penalty if they are expected to fall short of a proof.</summary>
    public double Score { get; private set; }

    /// <summary>How many sets of gains it has scored.</summary>
    public int Tried { get; private set; }

    /// <summary>What tuning for time in range maximises.</summary>
    public static double Merit(DayFigures figures) => figures.TimeInRange - (MeanWeight * figures.Mean);

    /// <summary>Starts from the one of the <paramref name="starts"/> that comes at <paramref name="rank"/> by score, counted from 0.</summary>
    public void Begin(double[][] starts, int rank)
    {
        var scores = Scores(starts);
        best = starts[Enumerable.Range(0, starts.Length).OrderByDescending(k => scores[k]).ElementAt(Math.Min(rank, starts.Length - 1))];
        evolution = new(best, 0.5, random);
        Learn();
    }

    public void Climb(int generations)
    {
        for (var generation = 1; generation <= generations; generation++)
        {
            evolution!.Advance(points =>
            {
                var scores = Scores(points);
                (best, Score) = points.Zip(scores).Prepend((best, Score)).MaxBy(candidate => candidate.Item2);
                return scores;
            });
            if (generation % GenerationsPerLesson == 0 || generation == generations)
            {
                Learn();
            }
        }
    }

    /// <summary>Is told the margins that a proof of <see cref="Best"/> has. From here on it aims at so much <paramref name="caution"/> in them, mg/dL.</summary>
    public void Calibrate(Outlook proved, double caution)
    {
        var expected = Expected(Best);

        // Bounds that ran away do not say by how much they missed.
        looseness = proved.IsKnown
            ? new(expected.Low - proved.Low + caution, expected.High - proved.High + caution, double.IsFinite(proved.Funnels) ? expected.Funnels - proved.Funnels + caution : 0)
            : looseness.Plus(Math.Max(looseness.Low, 5), Math.Max(looseness.High, 5));
        penalty *= proved.Least < 0 ? 1.5 : 1;
        Score = Scores([best])[0];
        evolution!.Mean = best;
        evolution.Step = Math.Max(evolution.Step, 0.08);
    }

    private Study At(double[] point) => study.With(gains: space.At(point));

    private void Learn()
    {
        if (Scores([best])[0] > double.NegativeInfinity)
        {
            runs.Learn(Best);
        }

        Score = Scores([best])[0];
    }

    private double[] Scores(double[][] points)
    {
        var scores = new double[points.Length];
        var threads = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellation };
        Parallel.For(0, points.Length, threads, k => scores[k] = ScoreOf(At(points[k])));
        Tried += points.Length;
        return scores;
    }

    private double ScoreOf(Study candidate)
    {
        try
        {
            var expected = Expected(candidate);
            var least = (expected.Plus(-looseness.Low, -looseness.High) with { Funnels = expected.Funnels - looseness.Funnels }).Least;
            var score = Merit(days.Run(candidate, ControllerKind.Gstc, cancellation)) + (penalty * Math.Min(0, least));
            return double.IsFinite(score) ? score : double.NegativeInfinity;
        }
        catch (InputException)
        {
            // These gains make the loop too stiff to simulate.
            return double.NegativeInfinity;
        }
    }

    /// <summary>The margins of the hard runs. The floor stands in for one that is as far above its proof as they usually are.</summary>
    private Outlook Expected(Study candidate)
    {
        var margins = runs.Margins(candidate);
        var low = study.SafeRange.Low.ToDouble();
        return isCapped ? margins with { Low = Math.Min(margins.Low, Rehearsal.ProvedFloor(candidate, cancellation) - low + (LooseBelow * low)) } : margins;
    }
}

using Gstc.Model;
using Gstc.Trials;
using Gstc.Verify.Tuning;

namespace Gstc.Evidence;

/// <summary>One local search for the most time in range among gains that are expected to be proved. It only estimates.</summary>
internal sealed class RangeClimb
{
    /// <summary>The points of time in range that 1 mg/dL of mean glucose counts for. It is small enough to decide only between near ties.</summary>
    private const double MeanWeight = 0.01;

    /// <summary>The points that each mg/dL of expected shortfall costs. Little more than a margin can buy leaves a ridge that is easy to follow.</summary>
    private const double Penalty = 2;

    /// <summary>The margin that is aimed at after a table, mg/dL.</summary>
    private const double Caution = 0.2;

    /// <summary>The worst runs are searched again after so many generations.</summary>
    private const int GenerationsPerLesson = 5;

    /// <summary>The share by which the gap is expected to grow with each unit of distance from the gains at which it was measured.</summary>
    private const double Distrust = 0.1;

    private readonly Study study;
    private readonly GainSpace space;
    private readonly OrdinaryDays days;
    private readonly HardRuns runs;
    private readonly Evolution evolution;
    private readonly CancellationToken cancellation;
    private double[] best;
    private double[]? measured;

    /// <summary>How many tables in a row have failed. Each doubles the caution and the penalty.</summary>
    private int failures;

    /// <summary>Starts from the one of the <paramref name="starts"/> that scores best.</summary>
    public RangeClimb(Study study, OrdinaryDays days, ProofGap gap, double[][] starts, SeededRandom random, CancellationToken cancellation)
    {
        this.study = study;
        this.days = days;
        Gap = gap;
        this.cancellation = cancellation;
        space = new(study);
        runs = new(study, cancellation);
        best = starts[0];
        Learn();
        best = starts.Zip(Scores(starts)).MaxBy(start => start.Second).First;
        evolution = new(best, 0.5, random);
        Learn();
    }

    /// <summary>The study with the best gains so far.</summary>
    public Study Best => At(best);

    /// <summary>Their <see cref="Merit"/>, less the penalty if they are expected to fall short of a proof; −∞ if they cannot be simulated.</summary>
    public double Score { get; private set; }

    /// <summary>What it expects of a proof.</summary>
    public ProofGap Gap { get; private set; }

    /// <summary>How many sets of gains it has scored.</summary>
    public int Tried { get; private set; }

    /// <summary>What tuning for time in range maximises.</summary>
    public static double Merit(DayFigures figures) => figures.TimeInRange - (MeanWeight * figures.Mean);

    /// <summary>Climbs, and ends on gains that are expected to keep the bottom of the range.</summary>
    public void Climb(int generations)
    {
        evolution.Mean = best;
        for (var generation = 1; generation <= generations; generation++)
        {
            evolution.Advance(points =>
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

        Soften();
    }

    /// <summary>Is told the margins that the tables of <see cref="Best"/> have, and moves on for up to so many <paramref name="generations"/>.</summary>
    public void Correct(Outlook proved, int generations)
    {
        failures = proved.Least < 0 ? failures + 1 : 0;
        var caution = Math.ScaleB(Caution, failures);
        Gap = proved.IsKnown ? ProofGap.Between(runs.Margins(Best), proved, ProofGap.Reliance(Best, cancellation), caution) : Gap.Doubled();
        measured = best;
        Score = ScoreOf(best);

        // A free search would mend a failure wherever the runs flatter it most, so it is used only where softer gains cannot help.
        var failsBelowAlone = proved.Low < 0 && (!proved.IsKnown || (proved with { Low = 0 }).Least >= 0);
        evolution.Step = Math.Max(evolution.Step, Math.Clamp(Math.Abs(proved.Least) / 30, 0.08, 0.3));
        Climb(failsBelowAlone ? 0 : generations);
    }

    private Study At(double[] point) => study.With(gains: space.At(point));

    /// <summary>Takes the least step towards less insulin after which the bottom is expected to hold.</summary>
    private void Soften()
    {
        var from = best;
        for (var step = 0.03; step < 8 && double.IsFinite(Score) && Expected(best, 0).Low < 0; step *= 1.25)
        {
            best = GainSpace.Softer(from, step);
            measured = measured is null ? null : best;
            Score = ScoreOf(best);
        }
    }

    private void Learn()
    {
        if (double.IsFinite(ScoreOf(best)))
        {
            runs.Learn(Best);
        }

        Score = ScoreOf(best);
    }

    private double[] Scores(double[][] points)
    {
        var scores = new double[points.Length];
        var threads = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellation };
        Parallel.For(0, points.Length, threads, k => scores[k] = ScoreOf(points[k]));
        Tried += points.Length;
        return scores;
    }

    private double ScoreOf(double[] point)
    {
        try
        {
            var shortfall = Math.Max(0, -Expected(point, Distrust).Least);
            var score = Merit(days.Run(At(point), ControllerKind.Gstc, cancellation)) - (Math.ScaleB(Penalty, failures) * shortfall);
            return double.IsFinite(score) ? score : double.NegativeInfinity;
        }
        catch (InputException)
        {
            // These gains make the loop too stiff to simulate.
            return double.NegativeInfinity;
        }
    }

    private Outlook Expected(double[] point, double distrust)
    {
        var candidate = At(point);
        var distance = measured is null ? 0 : Math.Sqrt(point.Zip(measured, (to, from) => (to - from) * (to - from)).Sum());
        return Gap.Times(1 + (distrust * distance)).From(runs.Margins(candidate), ProofGap.Reliance(candidate, cancellation));
    }
}

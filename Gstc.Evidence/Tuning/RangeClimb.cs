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
    private Tryout best;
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
        best = Try(starts[0]);
        Learn();
        best = Try(starts).MaxBy(ScoreOf)!;
        evolution = new(best.Point, 0.5, random);
        Learn();
    }

    /// <summary>The study with the best gains so far.</summary>
    public Study Best => At(best.Point);

    /// <summary>Their <see cref="Merit"/>.</summary>
    public double BestMerit => best.Merit;

    /// <summary>That, less the penalty for an expected shortfall; −∞ if they cannot be simulated.</summary>
    public double Score => ScoreOf(best);

    /// <summary>What it expects of a proof.</summary>
    public ProofGap Gap { get; private set; }

    /// <summary>How many sets of gains it has scored.</summary>
    public int Tried { get; private set; }

    /// <summary>What tuning for time in range maximises.</summary>
    public static double Merit(DayFigures figures) => figures.TimeInRange - (MeanWeight * figures.Mean);

    /// <summary>Climbs, and ends on gains that are expected to keep the bottom of the range.</summary>
    public void Climb(int generations)
    {
        evolution.Mean = best.Point;
        for (var generation = 1; generation <= generations; generation++)
        {
            evolution.Advance(points =>
            {
                var tryouts = Try(points);
                best = tryouts.Prepend(best).MaxBy(ScoreOf)!;
                return Array.ConvertAll(tryouts, ScoreOf);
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
        Gap = proved.IsKnown ? ProofGap.Between(best.Runs, proved, best.Reliance, caution) : Gap.Doubled();
        measured = best.Point;

        // A free search would mend a failure wherever the runs flatter it most, so it is used only where softer gains cannot help.
        var failsBelowAlone = proved.Low < 0 && (!proved.IsKnown || (proved with { Low = 0 }).Least >= 0);
        evolution.Step = Math.Max(evolution.Step, Math.Clamp(Math.Abs(proved.Least) / 30, 0.08, 0.3));
        Climb(failsBelowAlone ? 0 : generations);
    }

    private Study At(double[] point) => study.With(gains: space.At(point));

    /// <summary>Takes the least step towards less insulin after which the bottom is expected to hold.</summary>
    private void Soften()
    {
        var from = best.Point;
        for (var step = 0.03; step < 8 && double.IsFinite(Score) && Expected(best, 0).Low < 0; step *= 1.25)
        {
            best = Try(GainSpace.Softer(from, step));
            measured = measured is null ? null : best.Point;
        }
    }

    private void Learn()
    {
        if (double.IsFinite(Score) && runs.Learn(Best, best.Runs))
        {
            best = Try(best.Point, known: best);
        }
    }

    private Tryout[] Try(double[][] points)
    {
        var tryouts = new Tryout[points.Length];
        var threads = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellation };
        Parallel.For(0, points.Length, threads, k => tryouts[k] = Try(points[k]));
        Tried += points.Length;
        return tryouts;
    }

    /// <summary>Of a tryout that is <paramref name="known"/>, only the hard runs can have changed.</summary>
    private Tryout Try(double[] point, Tryout? known = null)
    {
        try
        {
            var candidate = At(point);
            return new(
                point,
                runs.Margins(candidate),
                known?.Reliance ?? ProofGap.Reliance(candidate, cancellation),
                known?.Merit ?? Merit(days.Run(candidate, ControllerKind.Gstc, cancellation)));
        }
        catch (InputException)
        {
            // These gains make the loop too stiff to simulate.
            return new(point, Outlook.Unknown, 1, double.NegativeInfinity);
        }
    }

    private double ScoreOf(Tryout tryout)
    {
        var shortfall = Math.Max(0, -Expected(tryout, Distrust).Least);
        var score = tryout.Merit - (Math.ScaleB(Penalty, failures) * shortfall);
        return double.IsFinite(score) ? score : double.NegativeInfinity;
    }

    private Outlook Expected(Tryout tryout, double distrust)
    {
        var squares = measured is null ? [] : tryout.Point.Zip(measured, (to, from) => (to - from) * (to - from));
        return Gap.Times(1 + (distrust * Math.Sqrt(squares.Sum()))).From(tryout.Runs, tryout.Reliance);
    }

    /// <summary>All that is simulated for one set of gains. Its score follows from this and the gap.</summary>
    private sealed record Tryout(double[] Point, Outlook Runs, double Reliance, double Merit);
}

using Gstc.Model;

namespace Gstc.Verify.Tuning;

/// <summary>
/// Looks for the gains with the best <see cref="Outlook"/>. Many are scored on coarse tables or by a <see cref="Rehearsal"/>, shifted by what
/// finer tables showed of the best so far. It keeps its place from one study to the next, and never looks at the clock.
/// </summary>
internal sealed class GainSearch(ulong seed, int threads, IProgress<string>? progress, CancellationToken cancellation)
{
    /// <summary>A continuous study's faces cost a small part of a table, and its ridges are narrower.</summary>
    private const int ContinuousRounds = 8;

    /// <summary>A rehearsal is cheaper than a table too.</summary>
    private const int RehearsalRounds = 3;

    /// <summary>With less glucose effectiveness than this, 1/min, tables below level 0 are too loose to tell good gains from bad.</summary>
    private const double LowEffectiveness = 0.016;

    private readonly SeededRandom random = new(unchecked((long)seed));

    /// <summary>By study and level. A search that goes on asks again for that of its best gains.</summary>
    private readonly Dictionary<(string Study, int Beyond), Outlook> forecasts = [];
    private Evolution? evolution;
    private double[] best = [];
    private int coarsest, tried;

    /// <summary>The best gains so far, for <paramref name="study"/>'s meals and device.</summary>
    public Study Best(Study study) => study.With(gains: new GainSpace(study).At(best));

    /// <summary>Starts afresh from the physiology, and from the study's gains if it has <paramref name="ownGains"/>.</summary>
    public Outlook Explore(Study study, bool ownGains, int generations)
    {
        var space = new GainSpace(study);
        double[][] starts = [.. space.Starts(), .. ownGains ? new[] { space.Own() } : []];
        coarsest = study.Population.SG.Low < LowEffectiveness ? 0 : -1;
        var outlooks = Estimate(study, starts, coarsest);
        while (!outlooks.Any(outlook => outlook.IsKnown) && coarsest < Outlook.UsualLevel)
        {
            coarsest++;
            outlooks = Estimate(study, starts, coarsest);
        }

        best = starts.Zip(outlooks).MaxBy(start => start.Second.Score).First;
        evolution = new(best, 0.4, random);
        return outlooks.Any(outlook => outlook.IsKnown) ? Evolve(study, coarsest, generations, (0, 0)) : outlooks[0];
    }

    /// <summary>Goes on for some <paramref name="generations"/> on coarse tables, and aims at the <see cref="Outlook.Forecast"/> for <paramref name="beyond"/>.</summary>
    public Outlook Follow(Study study, int generations, int beyond) => Refine(study, Math.Max(coarsest, 0), generations, beyond);

    /// <summary>The same on tables half a level finer.</summary>
    public Outlook Polish(Study study, int generations, int beyond) => Refine(study, Math.Max(coarsest, 0) + 0.5, generations, beyond);

    /// <summary>The outlook on very fine tables after a short search on a <paramref name="variant"/> of the study. This search stays where it is.</summary>
    public Outlook Try(Study study, Study variant, int generations)
    {
        var start = new GainSpace(variant.With(gains: Best(study).Gains)).Own();
        var side = new GainSearch(seed, threads, null, cancellation) { best = start, evolution = new(start, 0.2, new(unchecked((long)seed))) };
        side.Evolve(variant, coarsest, generations, (0, 0));

        // Tables are looser for some variants than for others, which must not pass for a gain.
        return Outlook.Forecast(side.Best(variant), beyond: 4, threads, cancellation);
    }

    private Outlook Refine(Study study, double level, int generations, int beyond)
    {
        if (study.IsContinuous)
        {
            return Evolve(study, level, generations, (0, 0));
        }

        var (before, guide, fine) = (best, Estimate(study, [best], level)[0], Forecast(best));
        if (!fine.IsKnown)
        {
            return fine;
        }

        Evolve(study, level, generations, guide.IsKnown ? (fine.Low - guide.Low, fine.High - guide.High) : (0, 0));

        // The best of many coarse scores is partly luck, which the mean of the last generation is free of.
        (best, fine) = new[] { best, evolution!.Mean }.Where(point => point != before).Select(point => (point, Forecast(point))).Prepend((before, fine)).MaxBy(finalist => finalist.Item2.Score);
        return fine;

        Outlook Forecast(double[] point)
        {
            var candidate = study.With(gains: new GainSpace(study).At(point));
            var key = (candidate.ToToml(), beyond);
            return forecasts.TryGetValue(key, out var known) ? known : forecasts[key] = Outlook.Forecast(candidate, beyond, threads, cancellation);
        }
    }

    private Outlook Evolve(Study study, double level, int generations, (double Low, double High) shift)
    {
        var leader = Estimate(study, [best], level)[0].Plus(shift.Low, shift.High);
        (evolution!.Mean, evolution.Step) = (best, Math.Max(evolution.Step, 0.08));
        var rounds = study.IsContinuous ? ContinuousRounds : Rehearsal.Suits(study) ? RehearsalRounds : 1;
        for (var generation = 0; generation < generations * rounds; generation++)
        {
            evolution.Advance(points =>
            {
                Outlook[] outlooks = [.. Estimate(study, points, level).Select(outlook => outlook.Plus(shift.Low, shift.High))];
                (best, leader) = points.Zip(outlooks).Prepend((best, leader)).MaxBy(candidate => candidate.Item2.Score);
                return [.. outlooks.Select(outlook => outlook.Score)];
            });
            var margin = FormattableString.Invariant($", margin about {study.GlucoseUnit.FromMgPerDl(leader.Least):F1} {study.GlucoseUnit.Symbol()}");
            progress?.Report(FormattableString.Invariant($"{tried} sets of gains tried") + (leader.IsKnown && !study.IsContinuous ? margin : ""));
        }

        return leader;
    }

    private Outlook[] Estimate(Study study, double[][] points, double level)
    {
        var (space, outlooks) = (new GainSpace(study), new Outlook[points.Length]);
        Parallel.For(0, points.Length, new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation }, k =>
        {
            var candidate = study.With(gains: space.At(points[k]));
            outlooks[k] = Rehearsal.Suits(study) ? Rehearsal.Of(candidate, cancellation) : Outlook.Estimate(candidate, level - Outlook.LevelsSaved(study), 1, cancellation);
        });
        tried += points.Length;
        return outlooks;
    }
}

using System.Globalization;
using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>
/// Chooses what to try next: finer cells, or half of a parameter's interval. From coarse searches it forecasts the cheapest way to a
/// proof and takes its first step. It never looks at the clock, so every run makes the same choices.
/// </summary>
internal sealed class Refinement(Study study, InvariantOptions options, CancellationToken cancellation)
{
    /// <summary>Cheap studies go on to this level even when a coarser one passes, so that proved ranges are tight and comparable.</summary>
    public const double UsualLevel = 2;

    /// <summary>The level at which parts are first seen, and halvings compared.</summary>
    private const double Glance = 0;

    private const double FinestLevel = 8;

    /// <summary>The most levels that one search may be finer than the last. For a small part of the work, a level between corrects the forecast.</summary>
    private const double LongestLeap = 1.5;

    /// <summary>A search of no more steps is sooner done than weighed against others.</summary>
    private const long CheapSteps = 100_000;

    private const int DeepestSplit = 24;

    /// <summary>At 4 bytes each, under half a gigabyte.</summary>
    private const long MostKeptBounds = 100_000_000;

    /// <summary>What one more halving multiplies the work by. It is below 2 because the easier half often passes on a coarser grid.</summary>
    private const double SplitCost = 1.6;

    /// <summary>A halving that gains less than this, in mg/dL, is noise.</summary>
    private const double LeastGain = 0.05;

    /// <summary>A forecast must pass by this much, in mg/dL, since a search that just fails is wasted.</summary>
    private const double Caution = 0.1;

    private readonly Interval safe = Premises.SafeRangeOf(study);
    private Part? whole;
    private long keptBounds;
    private double provedShare;
    private long steps;

    /// <summary>That of the part last searched finely, which serves for its neighbours. Until then, a guess for bounds that have just stopped running away.</summary>
    private Looseness looseness = new(40, 40);

    public long Steps => steps;

    /// <summary>Whether the limit on steps ended the search.</summary>
    public bool OutOfSteps { get; private set; }

    /// <summary>The narrowest glucose range so far for the whole population.</summary>
    public Interval? Reached => whole?.Narrowest is { } range && IsFinite(range) ? range : null;

    public Certificate? Run() => Solve(whole = new Part(study.Population, Search), 0, []);

    private static bool IsFinite(Interval range) => double.IsFinite(range.Magnitude);

    /// <summary>By how much the work grows if the best halvings make up a <paramref name="shortfall"/>, each gaining half as much when it is used again.</summary>
    private static double CostOfHalving(List<Halving> halvings, double shortfall)
    {
        var gains = halvings.ConvertAll(halving => halving.Gain);
        var cost = 1.0;
        while (shortfall > 0)
        {
            var best = gains.DefaultIfEmpty().Max();
            if (best < LeastGain)
            {
                return double.PositiveInfinity;
            }

            gains[gains.IndexOf(best)] = best / 2;
            shortfall -= best;
            cost *= SplitCost;
        }

        return cost;
    }

    /// <summary>Halvings of the <paramref name="idle"/> parameters gained little in the whole of which this is a half.</summary>
    private Certificate? Solve(Part part, int depth, SplitParameter[] idle)
    {
        part.Measure(Glance, options.Threads);
        var level = Glance + 1;
        while (true)
        {
            Report(part, level);
            var attempt = part.Search(level, options.Threads);
            if (part.Looseness is { } measured && (depth == 0 || level >= UsualLevel))
            {
                looseness = measured;
            }

            var polish = depth == 0 && level < UsualLevel && part.Forecast(UsualLevel, looseness).Steps < CheapSteps;
            if (attempt.Invariant is { } invariant && Shortfall(attempt.Glucose) <= 0 && !polish && KeepsFunnels(part.Patients, invariant))
            {
                keptBounds += invariant.Cells * invariant.Shape.Size;
                provedShare += Math.ScaleB(1, -depth);
                return keptBounds <= MostKeptBounds ? invariant : null;
            }

            // Only a finer grid can help where glucose already passes, or where the bounds ran away on a coarse one.
            var mustRefine = Shortfall(attempt.Glucose) <= 0 || (!IsFinite(attempt.Glucose) && level < UsualLevel + 1 && attempt.Steps > 0);
            var oneFiner = Affordable(part).FirstOrDefault(each => each.Level == level + 1);
            var (next, halving) = polish || mustRefine ? (oneFiner?.Level, null) : Plan(part, depth, idle);
            if (halving is not null)
            {
                part.Chosen = (halving.Lower, halving.Upper);
                return Solve(halving, depth + 1);
            }

            if (next is null)
            {
                return null;
            }

            level = next - level > LongestLeap ? Math.Min(next.Value - LongestLeap, level + LongestLeap) : next.Value;
            OutOfSteps = part.Forecast(level, looseness).Steps > options.MaxSteps - Steps;
            if (OutOfSteps)
            {
                return null;
            }
        }
    }

    /// <summary>The harder half goes first, so that a hopeless search shows it soon.</summary>
    private Split? Solve(Halving halving, int depth)
    {
        OutOfSteps = Steps >= options.MaxSteps;
        if (OutOfSteps || Solve(halving.UpperIsHarder ? halving.Upper : halving.Lower, depth, halving.Idle) is not { } first)
        {
            return null;
        }

        return Solve(halving.UpperIsHarder ? halving.Lower : halving.Upper, depth, halving.Idle) is not { } second ? null
            : halving.UpperIsHarder ? new(halving.Parameter, second, first) : new(halving.Parameter, first, second);
    }

    /// <summary>A level to search, or a halving, or neither if nothing is left to try.</summary>
    private (double? Next, Halving? Halving) Plan(Part part, int depth, SplitParameter[] idle)
    {
        var finer = Affordable(part).ToList();
        var passing = finer.Find(option => option.Shortfall <= -Caution);
        if (passing is { Steps: <= CheapSteps })
        {
            return (passing.Level, null);
        }

        // Forecasts from the coarsest grids are rough.
        if (depth == 0 && part.Finest < UsualLevel && finer.Find(option => option.Level == UsualLevel) is { Steps: <= CheapSteps })
        {
            return (UsualLevel, null);
        }

        // A halving goes before any costly search, because the work spent on the whole is lost to its halves.
        var least = passing?.Work ?? double.PositiveInfinity;
        Halving? best = null;
        foreach (var option in finer.Where(option => option.Shortfall > 0 && option.Work < least))
        {
            var halvings = Halvings(part, option.Glucose, depth, idle);
            var work = option.Work * CostOfHalving(halvings, option.Shortfall + Caution);
            if (work < least)
            {
                least = work;
                best = halvings[0];
            }
        }

        if (best is not null || passing is not null)
        {
            return (best is null ? passing!.Level : null, best);
        }

        // Nothing is forecast to pass. Forecasts can be wrong, so go on narrowing.
        var halving = Halvings(part, part.Narrowest, depth, []).FirstOrDefault();
        var oneFiner = finer.Take(2).LastOrDefault();
        return halving is not null && (oneFiner is null || part.Finest >= UsualLevel) ? (null, halving) : (IsFinite(part.Narrowest) ? oneFiner?.Level : null, null);
    }

    /// <summary>The forecast for each half level finer than any so far that fits in memory.</summary>
    private IEnumerable<Option> Affordable(Part part) =>
        from half in Enumerable.Range(1, (int)(2 * (FinestLevel - part.Finest)))
        let level = part.Finest + (half / 2.0)
        let forecast = part.Forecast(level, looseness)
        where forecast.Memory <= Closure.MostBounds
        select new Option(level, forecast.Glucose, Shortfall(forecast.Glucose), forecast.Steps);

    /// <summary>The halvings that help, best first, judged by what they do to the ends of <paramref name="glucose"/> on a coarse grid.</summary>
    private List<Halving> Halvings(Part part, Interval glucose, int depth, SplitParameter[] idle)
    {
        var probe = IsFinite(part.Measure(Glance, 1).Glucose) ? Glance : Glance + 1;
        var candidates = part.Halves.Where(half => depth < DeepestSplit && !idle.Contains(half.Parameter)).ToList();

        // Coarse searches are too small to share between threads, so each gets its own.
        var threads = new ParallelOptions { MaxDegreeOfParallelism = options.Threads, CancellationToken = cancellation };
        Parallel.ForEach(candidates.SelectMany(half => new[] { half.Lower, half.Upper }).ToArray(), threads, half => half.Measure(probe, 1));

        var all = part.Measure(probe, 1).Glucose;
        var moves = candidates.ConvertAll(half => (half.Parameter, Move: Math.Max(Move(half.Lower), Move(half.Upper))));
        SplitParameter[] idleBelow = [.. moves.Where(each => each.Move < moves.Max(other => other.Move) / 4).Select(each => each.Parameter)];
        return
        [
            .. from half in candidates
               let lower = Remaining(half.Lower)
               let upper = Remaining(half.Upper)
               let gain = Math.Min(Shortfall(glucose), 1000) - Math.Max(lower, upper)
               where gain > LeastGain
               orderby gain descending
               select new Halving(half.Parameter, half.Lower, half.Upper, gain, upper > lower) { Idle = idleBelow },
        ];

        double Move(Part half) => half.Measure(probe, 1).Glucose is var own ? own.Lo - all.Lo + all.Hi - own.Hi : 0;

        double Remaining(Part half)
        {
            var own = half.Measure(probe, 1).Glucose;
            return Shortfall(IsFinite(all) && IsFinite(glucose) ? new(glucose.Lo + own.Lo - all.Lo, glucose.Hi + own.Hi - all.Hi) : own);
        }
    }

    /// <summary>By how much a range misses the safe one, mg/dL; not above 0 where the study does not ask.</summary>
    private double Shortfall(Interval glucose) => !IsFinite(glucose) ? double.PositiveInfinity
        : study.Required.Contains(Claim.Glucose) ? Math.Max(safe.Lo - glucose.Lo, glucose.Hi - safe.Hi)
        : -1;

    private bool KeepsFunnels(Population patients, Invariant invariant) =>
        !study.Required.Contains(Claim.Funnels) || Checker.Check(study.OnPatients(patients), invariant, options.Threads, cancellation).Claims.Contains(Claim.Funnels);

    private Attempt Search(Population patients, double level, Nudges? nudges, int threads)
    {
        var attempt = Closure.Search(study, patients, level, options with { Threads = threads }, cancellation, nudges);
        Interlocked.Add(ref steps, attempt.Steps);
        return attempt;
    }

    private void Report(Part part, double level)
    {
        var (unit, culture) = (study.GlucoseUnit, CultureInfo.InvariantCulture);
        var soFar = part.Narrowest is var range && IsFinite(range)
            ? string.Create(culture, $", {unit.FromMgPerDl(range.Lo):F1} to {unit.FromMgPerDl(range.Hi):F1} {unit.Symbol()} so far")
            : "";
        var proved = provedShare > 0 ? string.Create(culture, $"{100 * provedShare:F0}% of the population done; ") : "";
        options.Progress?.Report(string.Create(culture, $"invariant: {proved}grid {level}{soFar}"));
    }

    private sealed record Option(double Level, Interval Glucose, double Shortfall, long Steps)
    {
        /// <summary>On a finer grid each step also has more pieces.</summary>
        public double Work => Steps * (2 + Math.ScaleB(Level % 1 == 0 ? 1 : 1.4, (int)Level - 1));
    }

    private sealed record Halving(SplitParameter Parameter, Part Lower, Part Upper, double Gain, bool UpperIsHarder)
    {
        /// <summary>The parameters that are not worth probing in these halves.</summary>
        public SplitParameter[] Idle { get; init; } = [];
    }
}

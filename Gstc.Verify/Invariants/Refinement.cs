using System.Globalization;
using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>
/// Chooses what to try next: finer cells, a third axis, or half of a parameter's interval. From coarse searches it forecasts the
/// cheapest way to a proof and takes its first step. It never looks at the clock, so every run makes the same choices.
/// </summary>
internal sealed class Refinement(Study study, InvariantOptions options, CancellationToken cancellation)
{
    /// <summary>Cheap studies go on to this level even when a coarser one passes, so that proved ranges are tight and comparable.</summary>
    private const int UsualLevel = 3;

    /// <summary>A search of no more steps is sooner done than weighed against others.</summary>
    private const long CheapSteps = 700_000;

    private const int FinestLevel = 8;
    private const int DeepestSplit = 24;

    /// <summary>At 40 bytes each, under half a gigabyte.</summary>
    private const long MostKeptCells = 10_000_000;

    /// <summary>What one more halving multiplies the work by. It is below 2 because the easier half often passes on a coarser grid.</summary>
    private const double SplitCost = 1.6;

    /// <summary>A halving that gains less than this, in mg/dL, is noise.</summary>
    private const double LeastGain = 0.05;

    private readonly Interval safe = new(study.SafeRange.Low.RoundUp(), study.SafeRange.High.RoundDown());
    private Part? whole;
    private long keptCells;
    private double provedShare;

    public long Steps { get; private set; }

    /// <summary>Whether the limit on steps ended the search.</summary>
    public bool OutOfSteps { get; private set; }

    /// <summary>The narrowest glucose range so far for the whole population.</summary>
    public Interval? Reached => whole?.Narrowest is { } range && IsFinite(range) ? range : null;

    public Certificate? Run() => Solve(whole = new Part(study.Population, Search), 0);

    private static bool IsFinite(Interval range) => double.IsFinite(range.Magnitude);

    private Certificate? Solve(Part part, int depth)
    {
        for (var resolution = new Resolution(1); !(OutOfSteps = Steps >= options.MaxSteps);)
        {
            Report(part, resolution);
            var attempt = part.Search(resolution);
            if (attempt.Invariant is { } invariant)
            {
                var polish = depth == 0 && resolution is { Level: < UsualLevel, Banded: false } && attempt.Steps * 4 < CheapSteps;
                if (Shortfall(attempt.Glucose) <= 0 && !polish && KeepsFunnels(part.Patients, invariant))
                {
                    (keptCells, provedShare) = (keptCells + invariant.Cells, provedShare + Math.ScaleB(1, -depth));
                    return keptCells <= MostKeptCells ? invariant : null;
                }
            }

            // Rough ranges come first; and only a finer grid can help where glucose already passes or the bounds ran away.
            var finer = resolution with { Level = resolution.Level + 1 };
            var hasTo = Shortfall(attempt.Glucose) <= 0 || finer.Level <= (IsFinite(attempt.Glucose) ? 2 : 4);
            var (next, split) = hasTo && finer.Level <= FinestLevel && attempt.Memory * 4 <= Closure.MostCells ? (finer, null) : Plan(part, depth);
            if (split is not null)
            {
                return Solve(split, depth + 1);
            }

            // The level below a costly one comes first: for a small part of the work, it corrects the forecast and narrows the range.
            while (next is { Level: > UsualLevel } costly && !part.HasTried(costly with { Level = costly.Level - 1 }))
            {
                next = costly with { Level = costly.Level - 1 };
            }

            // Coarse searches are too short to matter, and to forecast one is to run it.
            if (next is null || (OutOfSteps = next.Value.Level > 2 && part.Forecast(next.Value).Steps > options.MaxSteps - Steps))
            {
                return null;
            }

            resolution = next.Value;
        }

        return null;
    }

    /// <summary>The harder half goes first, so that a hopeless search shows it soon.</summary>
    private Split? Solve(Halving halving, int depth)
    {
        if (Solve(halving.UpperIsHarder ? halving.Upper : halving.Lower, depth) is not { } first)
        {
            return null;
        }

        return Solve(halving.UpperIsHarder ? halving.Lower : halving.Upper, depth) is not { } second ? null
            : halving.UpperIsHarder ? new(halving.Parameter, second, first) : new(halving.Parameter, first, second);
    }

    /// <summary>A resolution to search, or a halving, or neither if nothing is left to try.</summary>
    private (Resolution? Next, Halving? Split) Plan(Part part, int depth)
    {
        var plain = Forecasts(part, banded: false).ToList();
        if (plain.FirstOrDefault(option => option.Shortfall <= 0 && option.Steps <= CheapSteps && !part.HasTried(option.Resolution)) is { } cheap)
        {
            return (cheap.Resolution, null);
        }

        // A halving goes before any costly search, because the work spent on the whole is lost to its halves.
        List<Option> all = [.. plain, .. Forecasts(part, banded: true)];
        var (least, plan) = (double.PositiveInfinity, ((Resolution?)null, (Halving?)null));
        foreach (var option in all.OrderBy(option => option.Work).TakeWhile(option => option.Work < least))
        {
            if (option.Shortfall <= 0)
            {
                // A coarse search made for a forecast may have passed; its tables were not kept.
                (least, plan) = part.HasTried(option.Resolution) && study.Required.Contains(Claim.Funnels) ? (least, plan) : (option.Work, (option.Resolution, null));
            }
            else if (Halvings(part, option, depth) is [var halving, ..] halvings && option.Shortfall <= 2 * halvings.Sum(each => each.Gain)
                && option.Work * Math.Pow(SplitCost, Math.Ceiling(option.Shortfall / halving.Gain)) is var work && work < least)
            {
                (least, plan) = (work, (null, halving));
            }
        }

        if (double.IsFinite(least))
        {
            return plan;
        }

        // Nothing is forecast to pass. Forecasts can be wrong, so go on narrowing, cheapest first.
        var reached = all.Where(option => part.HasTried(option.Resolution)).MinBy(option => option.Shortfall);
        return all.Where(option => !part.HasTried(option.Resolution) && option.Shortfall < (reached?.Shortfall ?? double.PositiveInfinity)).MinBy(option => option.Work) is { } untried
            ? (untried.Resolution, null)
            : (null, reached is null ? null : Halvings(part, reached, depth).FirstOrDefault());
    }

    private IEnumerable<Option> Forecasts(Part part, bool banded) => Enumerable.Range(2, FinestLevel - 1)
        .Select(level => (Resolution: new Resolution(level, banded), Forecast: part.Forecast(new(level, banded))))
        .TakeWhile(each => each.Forecast.Memory <= Closure.MostCells)
        .Select(each => new Option(each.Resolution, each.Forecast.Glucose, Shortfall(each.Forecast.Glucose), each.Forecast.Steps));

    /// <summary>The halvings that help, best first, judged by what they do to the ends of the range on a coarse grid.</summary>
    private List<Halving> Halvings(Part part, Option option, int depth)
    {
        var probe = new Resolution(option.Resolution.Banded ? 1 : 2, option.Resolution.Banded);
        return
        [
            .. from half in depth < DeepestSplit ? part.Halves : []
               let lower = Remaining(half.Lower)
               let upper = Remaining(half.Upper)
               let gain = Math.Min(option.Shortfall, 1000) - Math.Max(lower, upper)
               where gain > LeastGain
               orderby gain descending
               select new Halving(half.Parameter, half.Lower, half.Upper, gain, upper > lower),
        ];

        double Remaining(Part half)
        {
            var (whole, own) = (part.Measure(probe).Glucose, half.Measure(probe).Glucose);
            return Shortfall(IsFinite(whole) && IsFinite(option.Glucose) ? new(option.Glucose.Lo + own.Lo - whole.Lo, option.Glucose.Hi + own.Hi - whole.Hi) : own);
        }
    }

    /// <summary>By how much a range misses the safe one, mg/dL; not above 0 where the study does not ask.</summary>
    private double Shortfall(Interval glucose) =>
        study.Required.Contains(Claim.Glucose) || !IsFinite(glucose) ? Math.Max(safe.Lo - glucose.Lo, glucose.Hi - safe.Hi) : 0;

    private bool KeepsFunnels(Population patients, Invariant invariant)
    {
        if (!study.Required.Contains(Claim.Funnels))
        {
            return true;
        }

        var (premises, phases) = (new Premises(study, patients, invariant.Slabs, invariant.Substeps), invariant.Phases);
        return phases.Index().All(phase =>
        {
            var step = new Step(premises, premises.Widths(study.Gains, phase.Item.FirstSample, phases.ElementAtOrDefault(phase.Index + 1)?.FirstSample - 1));
            var table = phase.Item.Table;
            return table.Runs.SelectMany(run => run.Boxes).All(box => step.Stages(table.Grid.Values(box)).KeepsFunnels);
        });
    }

    private Attempt Search(Population patients, Resolution resolution)
    {
        var attempt = Closure.Search(study, patients, resolution, options, cancellation);
        Steps += attempt.Steps;
        return attempt;
    }

    private void Report(Part part, Resolution resolution)
    {
        var (unit, culture) = (study.GlucoseUnit, CultureInfo.InvariantCulture);
        var soFar = part.Narrowest is var range && IsFinite(range)
            ? string.Create(culture, $", {unit.FromMgPerDl(range.Lo):F1} to {unit.FromMgPerDl(range.Hi):F1} {unit.Symbol()} so far")
            : "";
        var proved = provedShare > 0 ? string.Create(culture, $"{100 * provedShare:F0}% of the population done; ") : "";
        options.Progress?.Report($"invariant: {proved}grid {resolution.Level}{(resolution.Banded ? " with a third axis" : "")}{soFar}");
    }

    private sealed record Option(Resolution Resolution, Interval Glucose, double Shortfall, long Steps)
    {
        /// <summary>On a finer grid each step also touches more cells, most of all with a third axis.</summary>
        public double Work => Steps * (Resolution.Banded ? 1 << Resolution.Level : 4);
    }

    private sealed record Halving(SplitParameter Parameter, Part Lower, Part Upper, double Gain, bool UpperIsHarder);
}

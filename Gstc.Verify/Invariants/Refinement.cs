using System.Globalization;
using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>
/// Chooses what to try next: finer cells, a third axis, or half of a parameter's interval. It measures what each would gain on a
/// coarse grid and takes the best gain for the work. It never looks at the clock, so every run makes the same choices.
/// </summary>
internal sealed class Refinement(Study study, InvariantOptions options, CancellationToken cancellation)
{
    /// <summary>Cheap studies go on to this level even when a coarser one passes, so that proved ranges are tight and comparable.</summary>
    private const int UsualLevel = 3;
    private const long CheapSteps = 150_000;
    private const int FinestLevel = 8;
    private const int DeepestSplit = 24;

    /// <summary>At 40 bytes each, under half a gigabyte.</summary>
    private const long MostKeptCells = 10_000_000;

    /// <summary>A move that gains less than this, in mg/dL, is not worth making while another remains.</summary>
    private const double LeastGain = 0.05;

    private readonly Interval safe = new(study.SafeRange.Low.RoundUp(), study.SafeRange.High.RoundDown());
    private readonly Dictionary<(Population, Resolution), Attempt> tried = [];
    private Interval finished = Enclosure.Empty.Glucose;
    private Interval? best;
    private long keptCells;
    private int parts;

    public long Steps { get; private set; }

    /// <summary>Whether the limit on steps ended the search.</summary>
    public bool OutOfSteps { get; private set; }

    /// <summary>The narrowest glucose range so far for the patients now in hand, with those already proved.</summary>
    public Interval? Reached => best?.Hull(finished);

    public Certificate? Run() => Solve(study.Population, 0);

    private static Interval Shift(Interval range, Interval from, Interval to, double share = 1) =>
        new(range.Lo + (share * (to.Lo - from.Lo)), range.Hi + (share * (to.Hi - from.Hi)));

    private static Bounds BoundsOf(Population patients, SplitParameter parameter) => new[] { patients.SG, patients.P2, patients.P3, patients.N, patients.GB, patients.IB }[(int)parameter];

    private Certificate? Solve(Population patients, int depth)
    {
        best = null;
        for (var resolution = new Resolution(1); ;)
        {
            if (OutOfSteps = Steps >= options.MaxSteps)
            {
                return null;
            }

            Report(resolution);
            var attempt = Search(patients, resolution);
            if (attempt.Invariant is { } invariant)
            {
                best = best?.Intersect(attempt.Glucose) ?? attempt.Glucose;
                var polish = resolution.Level < UsualLevel && depth == 0 && attempt.Steps < CheapSteps;
                if (Shortfall(attempt.Glucose) <= 0 && !polish && KeepsFunnels(patients, invariant))
                {
                    (finished, keptCells, parts) = (finished.Hull(attempt.Glucose), keptCells + invariant.Cells, parts + 1);
                    return keptCells <= MostKeptCells ? invariant : null;
                }
            }

            switch (Choose(patients, resolution, tried[(patients, resolution)], depth))
            {
                case { Halves: { } halves } move:
                    // The harder half goes first, so that a hopeless search shows it soon.
                    var first = Solve(move.UpperIsHarder ? halves.Upper : halves.Lower, depth + 1);
                    var second = first is null ? null : Solve(move.UpperIsHarder ? halves.Lower : halves.Upper, depth + 1);
                    return first is null || second is null ? null : move.UpperIsHarder ? new Split(move.Parameter, second, first) : new Split(move.Parameter, first, second);
                case { } move:
                    resolution = move.Resolution;
                    break;
                default:
                    return null;
            }
        }
    }

    private Move? Choose(Population patients, Resolution now, Attempt attempt, int depth)
    {
        var finer = now with { Level = now.Level + 1 };
        var fits = now.Level < FinestLevel && attempt.Memory * (now.Banded ? 7 : 3.7) <= Closure.MostCells;
        var (range, shortfall) = (attempt.Glucose, Shortfall(attempt.Glucose));

        // Looseness from cells halves with each level.
        var coarser = Range(patients, now with { Level = now.Level - 1 });
        var refine = new Move(finer, double.IsFinite(coarser.Magnitude) ? Shift(range, coarser, range, 0.5) : safe, now.Banded ? 3.2 : 2.3);
        var cheap = attempt.Steps < CheapSteps && !now.Banded;
        if (fits && (!double.IsFinite(range.Magnitude) ? now.Level < 5 : shortfall <= 0 || (cheap && (now.Level < UsualLevel || Shortfall(refine.Expected) <= 0))))
        {
            return refine;
        }

        var moves = Splits(patients, now, range, depth).ToList();
        if (!now.Banded)
        {
            var level = Math.Max(2, now.Level - 1);
            var (plain, banded) = (Range(patients, new(2)), Range(patients, new(2, true)));
            if (tried[(patients, new(2, true))].Memory * Math.Pow(7, level - 2) <= Closure.MostCells)
            {
                moves.Add(new(new(level, true), double.IsFinite(plain.Magnitude + range.Magnitude) ? Shift(range, plain, banded) : banded, 3));
            }
        }

        return moves.Where(move => Gain(move) > Math.Min(LeastGain, shortfall / 2)).Concat(fits && double.IsFinite(shortfall) ? [refine] : []).MaxBy(move => Gain(move) / move.Doublings);

        double Gain(Move move) => Math.Min(shortfall, 1000) - Math.Max(0, Shortfall(move.Expected));
    }

    private IEnumerable<Move> Splits(Population patients, Resolution now, Interval range, int depth)
    {
        var probe = new Resolution(now.Banded ? 1 : 2, now.Banded);
        foreach (var parameter in Enum.GetValues<SplitParameter>())
        {
            if (depth < DeepestSplit && !BoundsOf(patients, parameter).IsPoint && Split.Halve(patients, parameter) is { } halves)
            {
                var (lower, upper) = (Expected(halves.Lower), Expected(halves.Upper));
                yield return new(now, lower.Hull(upper), 1.5) { Parameter = parameter, Halves = halves, UpperIsHarder = Shortfall(upper) > Shortfall(lower) };
            }
        }

        Interval Expected(Population half) =>
            Range(patients, probe) is var whole && double.IsFinite(whole.Magnitude + range.Magnitude) ? Shift(range, whole, Range(half, probe)) : Range(half, probe);
    }

    /// <summary>By how much a range misses the safe one, mg/dL; not above 0 where the study does not ask.</summary>
    private double Shortfall(Interval glucose) =>
        study.Required.Contains(Claim.Glucose) || !double.IsFinite(glucose.Magnitude) ? Math.Max(safe.Lo - glucose.Lo, glucose.Hi - safe.Hi) : 0;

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

    private Interval Range(Population patients, Resolution resolution)
    {
        if (!tried.ContainsKey((patients, resolution)))
        {
            Search(patients, resolution);
        }

        return tried[(patients, resolution)].Glucose;
    }

    /// <summary>Searches, and remembers the outcome without its tables. Bounds that ran away count as infinite.</summary>
    private Attempt Search(Population patients, Resolution resolution)
    {
        var attempt = Closure.Search(study, patients, resolution, options, cancellation);
        Steps += attempt.Steps;
        tried[(patients, resolution)] = attempt with
        {
            Invariant = null,
            Glucose = attempt.Invariant is null ? new(double.NegativeInfinity, double.PositiveInfinity) : attempt.Glucose,
        };
        return attempt;
    }

    private void Report(Resolution resolution)
    {
        var unit = study.GlucoseUnit;
        var soFar = best is { } range ? string.Create(CultureInfo.InvariantCulture, $", {unit.FromMgPerDl(range.Lo):F1} to {unit.FromMgPerDl(range.Hi):F1} {unit.Symbol()} so far") : "";
        var proved = parts > 0 ? $"{parts} part{(parts == 1 ? "" : "s")} of the population proved; " : "";
        options.Progress?.Report($"invariant: {proved}grid {resolution.Level}{(resolution.Banded ? " with a third axis" : "")}{soFar}");
    }

    /// <param name="Resolution">The resolution to go on with.</param>
    /// <param name="Expected">The range that it should give.</param>
    /// <param name="Doublings">Its cost, as doublings of the work.</param>
    private sealed record Move(Resolution Resolution, Interval Expected, double Doublings)
    {
        public SplitParameter Parameter { get; init; }

        public (Population Lower, Population Upper)? Halves { get; init; }

        public bool UpperIsHarder { get; init; }
    }
}

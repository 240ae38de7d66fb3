using Gstc.Model;
using Gstc.Verify;

namespace Gstc.Evidence;

/// <summary>Finds κ1, κ2, the ramp and the funnels that certify and best meet a <see cref="TuneGoal"/>.</summary>
public static class Tuner
{
    /// <summary>The share of the time-out after which the search for time in range ends, so that the gains found by then can be certified.</summary>
    private const double SearchShare = 0.7;

    /// <summary>
    /// Tunes <paramref name="study"/>, with its own gains as one of the starts. If they certify, they are kept unless others
    /// meet the goal as well. Unless the time-out ends it, the result depends on the study and the options alone.
    /// </summary>
    /// <exception cref="InputException">The study is continuous, and the goal is time in range or there is a protocol.</exception>
    /// <exception cref="SolverUnavailableException">The study is continuous and Z3 cannot be loaded.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled.</exception>
    public static TuneResult Tune(Study study, TuneOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        return Tune((study, true), options ?? new(), cancellation);
    }

    /// <summary>Tunes the study in a file, which need not have a <c>[controller]</c> table.</summary>
    /// <inheritdoc cref="Tune(Study, TuneOptions?, CancellationToken)"/>
    public static TuneResult TuneFile(string path, TuneOptions? options = null, CancellationToken cancellation = default) =>
        Tune(Study.LoadForTuning(path), options ?? new(), cancellation);

    /// <summary>Tunes the text of a study file, which need not have a <c>[controller]</c> table.</summary>
    /// <inheritdoc cref="Tune(Study, TuneOptions?, CancellationToken)"/>
    public static TuneResult TuneText(string text, TuneOptions? options = null, CancellationToken cancellation = default) =>
        Tune(Study.ParseForTuning(text), options ?? new(), cancellation);

    /// <summary>
    /// The largest meal that tuned gains certify, at seven spreads from 0 to the study's own, or to 30% for a single patient.
    /// The study's own gains are tried too, so that no point is below what they certify.
    /// </summary>
    /// <inheritdoc cref="Tune(Study, TuneOptions?, CancellationToken)"/>
    public static MealChart ChartMeals(Study study, TuneOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        return ChartMeals((study, true), options ?? new(), cancellation);
    }

    internal static MealChart ChartMeals((Study Study, bool HasGains) input, TuneOptions options, CancellationToken cancellation)
    {
        const int Steps = 6;
        var (study, hasGains) = input;
        var spreads = Ladder.OfSpread(study);
        var widest = spreads.Own > 0 ? spreads.Own : Ladder.Last(0, spreads.Top, 1, rung => spreads.Value(rung) <= Ladder.PaperPercent);
        int[] rungs = [.. Enumerable.Range(0, Steps + 1).Select(step => widest * step / Steps).Distinct()];
        var points = new ChartPoints(spreads, rungs);
        using var given = hasGains ? new GivenGains(study, options, cancellation) : null;
        var finished = Deadline.Run(options.Timeout, Work, cancellation);
        if (!points.Covers(spreads.Own, study.Meals) && given?.Certified() is not null)
        {
            points.Prove(spreads.Own, study);
        }

        return new(study, points.ToList(), !finished);

        void Work(CancellationToken stop)
        {
            given?.AllowHeadStart(stop);
            var finder = new GainFinder(hasGains ? study : null, options, stop);
            foreach (var rung in rungs)
            {
                var (narrowed, meals) = (spreads[rung], Ladder.OfMeals(spreads[rung]));
                var ceiling = PumpCeiling.Rung(meals, stop);
                finder.Heading = $"spread {spreads.Text(rung)}, ";
                var largest = CanStart(narrowed) ? finder.LargestMeal(narrowed, ceiling) : null;
                points.Add(rung, largest, ceiling < meals.Top ? meals.Value(ceiling + 1) : null);
            }
        }
    }

    private static TuneResult Tune((Study Study, bool HasGains) input, TuneOptions options, CancellationToken cancellation)
    {
        var (study, hasGains) = input;
        var goal = options.GoalFor(study);
        var found = new TuneFindings(study);
        var ranges = goal == TuneGoal.TimeInRange ? new RangeFinder(study, hasGains, options) : null;
        using var given = hasGains ? new GivenGains(study, options, cancellation) : null;
        var searchedOut = true;
        var finished = Deadline.Run(options.Timeout, Work, cancellation) && searchedOut;
        if ((ranges is null ? given?.WiderThan(found.Certification) : given?.BetterThan(found.Certification, ranges.MeritOf)) is { } better)
        {
            found = new(study) { Certification = better };
        }

        var control = found.Certification is { Verdict: Verdict.Certified, Study: { IsContinuous: false } certified } ? new ControlComparison(certified, options, cancellation) : null;
        return new(found with { TimedOut = !finished, HasGains = hasGains, Goal = goal, Control = control });

        void Work(CancellationToken stop)
        {
            if (!CanStart(study))
            {
                found = found with { StartsOutside = true };
                return;
            }

            given?.AllowHeadStart(stop);

            // A continuous run may start with insulin already acting, so there the ceiling does not rule out a certificate.
            var (finder, meals) = (new GainFinder(hasGains ? study : null, options, stop), Ladder.OfMeals(study));
            found = found with { FullRate = study.Required.Contains(Claim.Glucose) ? PumpCeiling.Breach(study, stop) : null };
            if (found.FullRate is null && ranges is not null && MostTimeInRange(ranges, stop) is { } best)
            {
                found = best;
                return;
            }

            // Gains that certify with less time in range are better than none, and if there are none this search tells why.
            if ((found.FullRate is null || study.IsContinuous) && finder.Run(study) is { } tuned)
            {
                found = Certify(tuned.Gains, stop) with { FellBack = ranges is not null };
                return;
            }

            var ceiling = found.FullRate is null ? meals.Own : PumpCeiling.Rung(meals, stop);
            found = found with { Outlook = finder.Best, Ceiling = found.FullRate is null ? null : meals.Value(ceiling + 1) };
            found = found with { Relaxations = found.FullRate is null ? finder.Relax(study) : [] };
            var largest = finder.LargestMeal(study, ceiling);
            found = largest?.Meals == study.Meals ? Certify(largest.Gains, stop) with { FellBack = ranges is not null } : found with { LargestMeal = largest };
        }

        TuneFindings? MostTimeInRange(RangeFinder finder, CancellationToken stop)
        {
            searchedOut = Deadline.Run(SearchShare * options.Timeout, finder.Run, stop);
            return finder.Passed.Select(candidate => Certify(candidate.Gains, stop, finder.ProofSteps)).FirstOrDefault(each => each.Certification!.Verdict == Verdict.Certified);
        }

        // What is certified is the text that will be written, read as any study is.
        TuneFindings Certify(Gains gains, CancellationToken stop, long maxSteps = long.MaxValue)
        {
            options.Progress?.Report("certifying the tuned study");
            var written = Study.Parse(ControllerTable.Rewrite(study.Source, gains));
            return new(study) { Certification = Certifier.Certify(written, new() { Timeout = options.Timeout, Seed = options.Seed, MaxSteps = maxSteps }, stop) };
        }
    }

    /// <summary>A sampled loop starts at rest, so it has lost at minute 0 if rest is out of range.</summary>
    private static bool CanStart(Study study) => study.IsContinuous || !study.Required.Contains(Claim.Glucose)
        || (study.SafeRange.Contains(study.Population.GB.Low) && study.SafeRange.Contains(study.Population.GB.High));
}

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
    /// meet the goal as well. Unless time or memory runs out, the result depends on the study and the options alone.
    /// </summary>
    /// <exception cref="InputException">
    /// The study has a guard, and so needs no gains for safety; or it is of the UVA/Padova model, on which none can be
    /// certified; or it is continuous, and the goal is time in range or there is a protocol.
    /// </exception>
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
        Tune(Load(path), options ?? new(), cancellation);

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

    /// <summary>Reads a study whose <c>[controller]</c> may be missing, and refuses one that cannot be tuned.</summary>
    internal static (Study Study, bool HasGains) Load(string path)
    {
        var input = Study.LoadForTuning(path);
        CheckTunable(input.Study, path);
        return input;
    }

    internal static MealChart ChartMeals((Study Study, bool HasGains) input, TuneOptions options, CancellationToken cancellation)
    {
        const int Steps = 6;
        var (study, hasGains) = input;
        CheckTunable(study);
        var spreads = Ladder.OfSpread(study);
        var widest = spreads.Own > 0 ? spreads.Own : Ladder.Last(0, spreads.Top, 1, rung => spreads.Value(rung) <= Ladder.PaperPercent);
        int[] rungs = [.. Enumerable.Range(0, Steps + 1).Select(step => widest * step / Steps).Distinct()];
        var points = new ChartPoints(spreads, rungs);
        using var overtime = TimeLimit.Start(options.Timeout + options.Grace, cancellation);
        using var given = hasGains ? new GivenGains(study, options, cancellation) : null;
        var cutoff = Deadline.Attempt(options.Timeout, Work, cancellation);
        cutoff = cutoff.Or(Deadline.Attempt(overtime, AddGivenGains, cancellation));
        return new(study, points.ToList(), cutoff);

        void AddGivenGains(CancellationToken stop)
        {
            if (!points.Covers(spreads.Own, study.Meals) && given?.Certified(stop) is not null)
            {
                points.Prove(spreads.Own, study);
            }
        }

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
        CheckTunable(study);
        var goal = options.GoalFor(study);
        var found = new TuneFindings(study);
        var cutoff = Cutoff.None;
        using var deadline = TimeLimit.Start(options.Timeout, cancellation);
        using var overtime = TimeLimit.Start(options.Timeout + options.Grace, cancellation);
        var ranges = goal == TuneGoal.TimeInRange ? new RangeFinder(study, hasGains, options) : null;
        using var given = hasGains ? new GivenGains(study, options, cancellation) : null;
        Note(Deadline.Attempt(deadline, Work, cancellation));
        Note(Deadline.Attempt(overtime, KeepGivenGainsIfBetter, cancellation));
        Note(Deadline.Attempt(overtime, Simulate, cancellation));
        var givenCutoff = given?.Cutoff ?? Cutoff.None;
        return new(found with { Cutoff = cutoff, GivenCutoff = givenCutoff, HasGains = hasGains, Goal = goal });

        void Note(Cutoff latest) => cutoff = cutoff.Or(latest);

        void Work(CancellationToken stop)
        {
            if (!CanStart(study))
            {
                found = found with { StartsOutside = true };
                return;
            }

            given?.AllowHeadStart(stop);
            var needsRange = study.Required.Contains(Claim.Glucose);
            found = found with { FullRate = needsRange ? PumpCeiling.Breach(study, stop) : null };
            if (found.FullRate is null && ranges is not null && MostTimeInRange(ranges, stop) is { } best)
            {
                found = best;
            }
            else if (WidestMargin(stop) is { } gains)
            {
                // Gains that certify with less time in range are better than none.
                found = Certify(gains, stop) with { FellBack = ranges is not null };
            }
        }

        // Null if none were proved, and then the findings tell why.
        Gains? WidestMargin(CancellationToken stop)
        {
            // A continuous run may start with insulin already acting, so there the ceiling rules out no certificate.
            var (finder, meals) = (new GainFinder(hasGains ? study : null, options, stop), Ladder.OfMeals(study));
            if ((found.FullRate is null || study.IsContinuous) && finder.Run(study) is { } tuned)
            {
                return tuned.Gains;
            }

            var ceiling = found.FullRate is null ? meals.Own : PumpCeiling.Rung(meals, stop);
            found = found with { Outlook = finder.Best, Ceiling = found.FullRate is null ? null : meals.Value(ceiling + 1) };
            found = found with { Relaxations = found.FullRate is null ? finder.Relax(study) : [] };
            var largest = finder.LargestMeal(study, ceiling);
            if (largest?.Meals == study.Meals)
            {
                return largest.Gains;
            }

            found = found with { LargestMeal = largest };
            return null;
        }

        TuneFindings? MostTimeInRange(RangeFinder finder, CancellationToken stop)
        {
            Note(Deadline.Attempt(SearchShare * options.Timeout, finder.Run, stop));
            return finder.Passed.Select(candidate => Certify(candidate.Gains, stop, finder.ProofSteps)).FirstOrDefault(each => each.Certification!.Verdict == Verdict.Certified);
        }

        // What is certified is the text that will be written, read as any study is.
        TuneFindings Certify(Gains gains, CancellationToken stop, long maxSteps = long.MaxValue)
        {
            options.Progress?.Report("certifying the tuned study");
            var written = Study.Parse(ControllerTable.Rewrite(study.Source, gains));
            var limits = new CertifyOptions { Timeout = options.Timeout, Seed = options.Seed, MaxSteps = maxSteps };
            var result = Certifier.Certify(written, limits, stop);
            Note(result.Verdict == Verdict.Unknown ? result.Findings.Cutoff : Cutoff.None);
            return new(study) { Certification = result };
        }

        void KeepGivenGainsIfBetter(CancellationToken stop)
        {
            var better = ranges is null
                ? given?.WiderThan(found.Certification, stop)
                : given?.BetterThan(found.Certification, candidate => ranges.MeritOf(candidate, stop), stop);
            found = better is null ? found : new(study) { Certification = better };
        }

        void Simulate(CancellationToken stop)
        {
            if (found.Certification is { Verdict: Verdict.Certified, Study: { IsContinuous: false } certified })
            {
                stop.ThrowIfCancellationRequested();
                found = found with { Control = new(certified, options, stop) };
            }
        }
    }

    /// <summary>Gains decide a verdict only for GSTC alone on the Bergman model.</summary>
    private static void CheckTunable(Study study, string? file = null)
    {
        if (study.Device.Guard)
        {
            throw new InputException(
                "device.guard",
                "a guarded study needs no gains for safety, as the guard's proof holds for any controller",
                "Run gstc certify on it as it is. To choose among controllers, run gstc trial or gstc compare.",
                file);
        }

        if (study.Population.Padova is not null)
        {
            throw new InputException(
                "population.model", "gains cannot be certified on the UVA/Padova model", GuardAdvice.AddGuard, file);
        }
    }

    /// <summary>A sampled loop starts at rest, so it has lost at minute 0 if rest is out of range.</summary>
    private static bool CanStart(Study study) => study.IsContinuous || !study.Required.Contains(Claim.Glucose)
        || (study.SafeRange.Contains(study.Population.GB.Low) && study.SafeRange.Contains(study.Population.GB.High));
}

using Gstc.Model;
using Gstc.Trials;
using static System.FormattableString;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>The result of tuning on one screen.</summary>
internal static class TuneText
{
    public static string Of(TuneResult result) =>
        Paragraph.Join([.. Paragraphs(result), .. Paragraph.Bullets(Remedies(result)), "", Summary.NotForTherapy]);

    /// <summary>The outcome, and the gains or the reasons why there are none.</summary>
    public static IEnumerable<Paragraph> Paragraphs(TuneResult result)
    {
        var heading = result.Verdict switch
        {
            Verdict.Certified => "CERTIFIED",
            Verdict.Refuted => "NO CONTROLLER CAN",
            _ => result.Findings.Cutoff == Cutoff.None ? "NO GAINS FOUND" : "NOT FINISHED",
        };
        return
        [
            $"{heading}  {result.Findings.Study.Name}",
            "",
            .. result.Certification is { } certification ? Success(certification) : Failure(result),
            .. Control(result),
            .. Caveats(result).SelectMany(caveat => new Paragraph[] { "", $"  {caveat}" }),
        ];
    }

    /// <summary>What to do when no gains were certified.</summary>
    public static IEnumerable<string> Remedies(TuneResult result)
    {
        if (result.Verdict == Verdict.Certified)
        {
            yield break;
        }

        if (result.Findings.StartsOutside)
        {
            yield return "Check population.g_b and safety.glucose: the first must lie inside the second.";
            yield break;
        }

        if (result.FullRate is not null)
        {
            yield return "Give the pump a higher device.pump_max, or promise smaller meals, and tune again.";
        }
        else if (result.Relaxations.FirstOrDefault(relaxation => relaxation.Suffices) is { } enough)
        {
            yield return $"If your patients and device allow it, tune again with {enough.Change}.";
        }

        var cutoff = result.Findings.Cutoff;
        var shortfall = -result.Findings.Outlook?.Least ?? double.PositiveInfinity;
        if (result.FullRate is null && cutoff == Cutoff.None
            && Advice.OfFilter(result.Findings.Study, shortfall) is { } filter)
        {
            yield return $"{filter.Obstacle} {filter.Suggestion}";
        }

        if (result.LargestMeal is { } largest)
        {
            yield return $"If meals of {Meal(largest)} are enough, put that bound and the gains above in the study.";
        }

        if (cutoff.Or(result.Findings.GivenCutoff) is not Cutoff.None and var any)
        {
            yield return any.Remedy();
        }

        if (result.Verdict == Verdict.Unknown && result.FullRate is null && cutoff == Cutoff.None)
        {
            yield return "Gains may still exist. Try a higher --effort or another --seed.";
        }
    }

    /// <summary>What a reader must know of certified gains and their figures, a sentence or two each.</summary>
    public static IEnumerable<string> Caveats(TuneResult result)
    {
        if (result.KeptGains)
        {
            yield return "These are the gains that were given: no better ones were found.";
        }
        else if (result is { Verdict: Verdict.Certified, Findings.FellBack: true })
        {
            yield return "The search for time in range proved no gains, so these are tuned for the margin.";
        }

        if (result is { Verdict: Verdict.Certified, Findings.Cutoff: not Cutoff.None and var cutoff })
        {
            yield return result.TimedOut
                ? "The time-out ended the search, so more time may give better gains."
                : $"{cutoff.Cause()} ended the search, so there may be better gains. {cutoff.Remedy()}";
        }

        if (result is { Study.IsContinuous: false, Control: null, Findings.Cutoff: not Cutoff.None })
        {
            yield return "The work ended before time in range was simulated.";
        }

        if (result.Certification is { } certification && Funnels(certification) is { } funnels)
        {
            yield return funnels;
        }

        if (result.Control?.Warning is { } warning)
        {
            yield return warning;
        }
    }

    /// <summary>A study's meal bound in the way that it gives it.</summary>
    public static string Meal(Study study) => Ladder.OfMeals(study) is var meals ? meals.Text(meals.Own) : "";

    /// <summary>The certificate's warnings, but for one that the comparison with basal insulin answers.</summary>
    public static IEnumerable<string> Warnings(TuneResult result) =>
        result.Certification?.Warnings.Where(warning => result.Control is null || warning != Advice.NoTop) ?? [];

    /// <summary>Tuning is free to give up the funnels where a study does not require them.</summary>
    private static string? Funnels(Certification result) => result[Claim.Funnels].Verdict switch
    {
        Verdict.Refuted => "The controller's funnels do not hold: its own errors pass their limits, so it saturates "
            + "and may switch the pump fully on and off. The certificate does not rest on the funnels. "
            + "To keep them, tune again with safety.require = [\"glucose\", \"pump\", \"funnels\"].",
        Verdict.Unknown when result.Tests is null => "The funnels were not tested, and may not hold with these gains.",
        _ => null,
    };

    private static IEnumerable<Paragraph> Table(Study study) =>
    [
        "    [controller]",
        .. new StudyWriter(study.GlucoseUnit).Entries(study.Gains).Where(entry => entry.Value is not null).Select(entry => new Paragraph("    ", $"{entry.Key} = {entry.Value}")),
    ];

    private static IEnumerable<Paragraph> Success(Certification result)
    {
        var (study, unit) = (result.Study, result.Study.GlucoseUnit);
        var proved = result.ProvedGlucose is { } range
            ? $"proved to stay {Staying(range, study)}"
            : "not proved to stay in range";
        var reached = result.WitnessedGlucose is not { } seen ? ""
            : study.HasUpperLimit ? $" The worst runs found reach {Witnessed(seen, unit)}."
            : $" The lowest run found reaches {Bottom(seen, unit)}.";
        return [.. Table(study), "", $"  With these gains glucose is {proved}; the safe range is {SafeRangeOf(study)}.{reached}"];
    }

    private static IEnumerable<Paragraph> Control(TuneResult result)
    {
        if (result.Control is not { } control)
        {
            return [];
        }

        var unit = result.Findings.Study.GlucoseUnit;
        return
        [
            "",
            $"  Simulated on {control.Patients} patients and on days that the search did not see ({TrialDesign.Describe(control.Protocol)}):",
            "",
            Row("", "these gains", "basal alone"),
            Figures($"time in {CountedRange(unit)}", figures => Invariant($"{figures.TimeInRange:F1}%")),
            Figures("time below it", figures => Invariant($"{figures.TimeBelow:F1}%")),
            Figures($"mean, {unit.Symbol()}", figures => Invariant($"{unit.FromMgPerDl(figures.Mean):F1}")),
            Figures("insulin a day, U", figures => Invariant($"{figures.InsulinPerDay:F1}")),
        ];

        Paragraph Figures(string label, Func<DayFigures, string> figure) => Row(label, figure(control.Tuned), figure(control.Basal));

        static Paragraph Row(string label, string tuned, string basal) => $"    {label,-26}  {tuned,11}  {basal,11}";
    }

    private static IEnumerable<Paragraph> Failure(TuneResult result) =>
    [
        .. Paragraph.Bullets(Reasons(result)),
        .. result.LargestMeal is { } largest ? Table(largest).Prepend("") : [],
    ];

    private static IEnumerable<string> Reasons(TuneResult result)
    {
        var (found, study, unit) = (result.Findings, result.Findings.Study, result.Findings.Study.GlucoseUnit);
        if (found.StartsOutside)
        {
            yield return $"Basal glucose (G_b) is {Glucose(study.Population.GB, unit)}, so some patients start outside the safe range of "
                + $"{SafeRangeOf(study)}, whatever the controller and however small the meal.";
            yield break;
        }

        if (found.FullRate is { } run)
        {
            var eating = study.Meals.Spacing is null ? "a meal held at the bound" : "eating the largest meals as often as allowed";
            yield return $"The pump is too weak: from rest, no controller can hold the top of the range. Even at the full {Rate(study.Device.PumpMax)} "
                + $"from the first moment, {eating} takes glucose to {Gap(run.Value, unit)} at minute {Number(Math.Round(run.Minute))}.";
            yield return run.Story[0];
            if (found.Ceiling is { } ceiling)
            {
                yield return $"That is so for every meal from {Ladder.Text(ceiling, Ladder.OfMeals(study).Unit, unit)} up.";
            }
        }
        else if (result.Binding is { } binding)
        {
            yield return Shortfall(found);
            yield return Binding(result, binding);
        }

        if (found is { Cutoff: Cutoff.None, GivenCutoff: not Cutoff.None })
        {
            yield return $"{found.GivenCutoff.Cause()} ended the proof of the gains given, which may yet certify.";
        }

        if (found.Cutoff != Cutoff.None && result.LargestMeal is null)
        {
            yield return $"{found.Cutoff.Cause()} ended the work.";
        }
        else if (found.Certification is IResult refused)
        {
            yield return $"The best gains were not certified. {string.Join(' ', refused.Reasons)}";
        }
        else
        {
            yield return result.LargestMeal is { } largest
                ? $"The largest meal that could be certified is {Meal(largest)}, with these gains:"
                : "No gains could be certified for any meal, however small.";
        }
    }

    private static string Shortfall(TuneFindings found)
    {
        var (unit, continuous) = (found.Study.GlucoseUnit, found.Study.IsContinuous);
        if (found.Outlook is not { } best)
        {
            return "For all the gains tried, the bounds on glucose grew without limit.";
        }

        string[] misses =
        [
            .. Miss("the bottom of the range", best.Low),
            .. best.HasTop ? Miss("the top of the range", best.High) : [],
            .. best.Funnels < 0 ? ["the funnels (the limits on the controller's own errors)"] : Array.Empty<string>(),
        ];
        return misses.Length > 0
            ? $"The proof for the best gains misses {List(misses)}."
            : "The best gains come close, but their proof needs more work than was allowed.";

        string[] Miss(string end, double margin) => margin >= 0 ? [] : [continuous ? end : $"{end} by about {Gap(-margin, unit)}"];
    }

    private static string Binding(TuneResult result, Assumption binding)
    {
        var study = result.Findings.Study;
        var gains = result.Relaxations.Select(relaxation =>
            $"{relaxation.Change} {(relaxation.Suffices ? "looks enough" : "is not enough")}" + (study.IsContinuous ? "" : $" (+{Gap(relaxation.Gain, study.GlucoseUnit)})"));
        return $"What stands most in the way is the {binding.Label()}." + (result.Relaxations.Count > 0 ? $" Estimated, with the gains tuned again: {string.Join("; ", gains)}." : "");
    }
}

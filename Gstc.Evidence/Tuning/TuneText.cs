using Gstc.Model;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>The result of tuning on one screen.</summary>
internal static class TuneText
{
    public static IEnumerable<string> Lines(TuneResult result)
    {
        var heading = result.Verdict switch { Verdict.Certified => "CERTIFIED", Verdict.Refuted => "NO CONTROLLER CAN", _ => "NO GAINS FOUND" };
        return
        [
            $"{heading}  {OneLine(result.Findings.Study.Name)}".TrimEnd(),
            "",
            .. result.Certification is { } certification ? Success(certification) : Failure(result),
            "",
            Summary.NotForTherapy,
        ];
    }

    /// <summary>A study's meal bound in the way that it gives it.</summary>
    public static string Meal(Study study) => Ladder.OfMeals(study) is var meals ? meals.Text(meals.Own) : "";

    private static IEnumerable<string> Table(Study study) =>
        new StudyWriter(study.GlucoseUnit).Entries(study.Gains).Where(entry => entry.Value is not null).Select(entry => $"    {entry.Key} = {entry.Value}").Prepend("    [controller]");

    private static IEnumerable<string> Success(Certification result)
    {
        var (study, unit) = (result.Study, result.Study.GlucoseUnit);
        var glucose = $"safe {Glucose(study.SafeRange, unit)}; "
            + (result.ProvedGlucose is { } proved ? $"proved {Proved(proved, unit)}" : "not proved")
            + (result.WitnessedGlucose is { } seen ? $"; witnessed {Witnessed(seen, unit)}" : "");
        return [.. Table(study), "", .. Summary.Wrap("  Glucose  ", glucose)];
    }

    private static IEnumerable<string> Failure(TuneResult result) =>
    [
        .. Reasons(result).SelectMany(reason => Summary.Wrap("  - ", reason)),
        .. result.LargestMeal is { } largest ? Table(largest).Prepend("") : [],
    ];

    private static IEnumerable<string> Reasons(TuneResult result)
    {
        var (found, study, unit) = (result.Findings, result.Findings.Study, result.Findings.Study.GlucoseUnit);
        if (found.StartsOutside)
        {
            yield return $"Basal glucose binds: G_b is {Glucose(study.Population.GB, unit)}, so some patients start outside the safe range of "
                + $"{Glucose(study.SafeRange, unit)}, whatever the controller and however small the meal.";
            yield break;
        }

        if (found.FullRate is { } run)
        {
            yield return $"The pump limit binds: from rest, no controller can hold the top of the range. Even at the full {Rate(study.Device.PumpMax)} "
                + $"from the first moment, a meal held at the bound takes glucose to {Gap(run.Value, unit)} at minute {Number(Math.Round(run.Minute))}.";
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

        if (found.Certification is { } refused)
        {
            yield return $"The best gains were not certified. {string.Join(' ', refused.Reasons)}";
        }
        else
        {
            yield return result.TimedOut ? "The time-out ended the work. Allow more time with --timeout."
                : result.LargestMeal is { } largest ? $"The largest meal that could be certified is {Meal(largest)}, with these gains:"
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

        string[] misses = [.. Miss("the bottom of the range", best.Low), .. Miss("the top of the range", best.High), .. best.Funnels < 0 ? ["the funnels"] : Array.Empty<string>()];
        return misses.Length > 0
            ? $"The proof for the best gains misses {List(misses)}."
            : "The best gains come close, but their proof needs more work than was allowed: try --effort thorough.";

        string[] Miss(string end, double margin) => margin >= 0 ? [] : [continuous ? end : $"{end} by about {Gap(-margin, unit)}"];
    }

    private static string Binding(TuneResult result, Assumption binding)
    {
        var study = result.Findings.Study;
        var gains = result.Relaxations.Select(relaxation =>
            $"{relaxation.Change} {(relaxation.Suffices ? "looks enough" : "is not enough")}" + (study.IsContinuous ? "" : $" (+{Gap(relaxation.Gain, study.GlucoseUnit)})"));
        return $"The {binding.Label()} binds." + (result.Relaxations.Count > 0 ? $" Estimated, with the gains tuned again: {string.Join("; ", gains)}." : "");
    }
}

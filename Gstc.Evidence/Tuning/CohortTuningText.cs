using Gstc.Model;
using static System.FormattableString;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>A tuned cohort in words.</summary>
internal static class CohortTuningText
{
    private const int LongestId = 20;

    /// <summary>Of patients or files that share a sentence, so many are named.</summary>
    private const int Few = 4;

    public static string Short(string id) => InputException.Shorten(OneLine(id), LongestId);

    /// <summary>"a, b, c, d and 3 more", each in quotes.</summary>
    public static string Some(IReadOnlyCollection<string> names) =>
        List([.. names.Take(Few).Select(InputException.Quote), .. names.Count > Few ? [Invariant($"{names.Count - Few} more")] : Array.Empty<string>()]);

    /// <summary>What is true of some patients, with their ids before it unless it has them already.</summary>
    public static string About(IEnumerable<TunedPatient> patients, string sentence) => patients.Select(patient => patient.Id).ToList() switch
    {
        [var only] when sentence.Contains($"patient {InputException.Quote(only)}", StringComparison.Ordinal) => sentence,
        var ids => $"{(ids.Count == 1 ? "Patient" : "Patients")} {Some(ids)}: {sentence}",
    };

    public static IEnumerable<Paragraph> Heading(CohortTuning result)
    {
        var counts = result.Patients.CountBy(patient => patient.Label).OrderBy(count => count.Key, StringComparer.Ordinal);
        var tally = List(counts.Select(count => count.Key == "error" ? Count(count.Value, count.Key) : Invariant($"{count.Value} {count.Key}")));
        return [$"{(result.Verdict == Verdict.Certified ? "CERTIFIED" : "NOT ALL CERTIFIED")}  {result.Study.Name}", "", $"  {Count(result.Patients.Count, "patient")}: {tally}"];
    }

    /// <summary>The titles, the patients, and the mean of the certified ones.</summary>
    public static IEnumerable<string[]> Rows(CohortTuning result)
    {
        yield return ["Patient", "Verdict", "Proved low", "In range", "Basal alone", "Insulin/day"];
        foreach (var patient in result.Patients)
        {
            yield return [Short(patient.Id), patient.Label, .. Cells(figure => figure.Of(patient), result.Study.GlucoseUnit)];
        }

        var certified = result.Patients.Count(patient => patient.Verdict == Verdict.Certified);
        if (certified > 1)
        {
            yield return [Invariant($"Mean of {certified}"), "", .. Cells(figure => figure.Mean(result.Patients), result.Study.GlucoseUnit)];
        }
    }

    /// <summary>What the columns mean, and why the search left patients without gains.</summary>
    public static IEnumerable<Paragraph> Notes(CohortTuning result)
    {
        var failures = result.Patients.Where(patient => patient is { Error: null, Verdict: not Verdict.Certified }).GroupBy(Reason).ToList();
        var range = CountedRange(result.Study.GlucoseUnit);
        var legend = $"  The low is proved. The other figures are simulated: time in {range} with the gains and on basal insulin alone, and all the insulin given.";
        return
        [
            .. PatientFigure.TimeInRange.Mean(result.Patients) is null ? [] : new Paragraph[] { "", legend },
            .. failures.Count == 0 ? [] : Paragraph.Bullets(failures.Select(same => About(same, same.Key!))).Prepend(""),
        ];
    }

    /// <summary>Why a patient has no certified study; null if they have one, or still wait.</summary>
    public static string? Reason(TunedPatient patient) => patient switch
    {
        { Error: { } error } => error.Message,
        { Result: null } or { Verdict: Verdict.Certified } => null,
        { Result.Findings.StartsOutside: true } => "Basal glucose with its spread lies outside the safe range, so no controller can keep it.",
        { Result.FullRate: not null } => "Even the full pump rate does not hold the top of the range." + LargestMeal(patient.Result),
        { Result.Findings.Cutoff: not Cutoff.None and var cut } => $"{cut.Cause()} ended the search. {cut.Remedy()}",
        { Result.Binding: { } binding } => $"No gains were found. What stands most in the way is the {binding.Label()}." + LargestMeal(patient.Result),
        _ => "The best gains that were found were not certified.",
    };

    /// <summary>The warnings of the patients' certificates, each once.</summary>
    public static IEnumerable<string> Warnings(CohortTuning result) =>
        from patient in result.Patients
        where patient.Verdict == Verdict.Certified
        from warning in Warnings(patient.Result!)
        group patient by warning into same
        select About(same, same.Key);

    private static IEnumerable<string> Warnings(TuneResult result) =>
        [.. TuneText.Warnings(result), .. TuneText.Caveats(result)];

    private static string LargestMeal(TuneResult result) => result.LargestMeal is { } largest ? $" Meals of up to {TuneText.Meal(largest)} can be certified." : "";

    private static string[] Cells(Func<PatientFigure, double?> valueOf, GlucoseUnit unit)
    {
        return
        [
            Cell(PatientFigure.ProvedLow, low => Margin(low, unit)),
            Cell(PatientFigure.TimeInRange, share => Invariant($"{share:F1}%")),
            Cell(PatientFigure.BasalTimeInRange, share => Invariant($"{share:F1}%")),
            Cell(PatientFigure.InsulinPerDay, units => Invariant($"{units:F1} U")),
        ];

        string Cell(PatientFigure figure, Func<double, string> written) => valueOf(figure) is { } value ? written(value) : "-";
    }
}

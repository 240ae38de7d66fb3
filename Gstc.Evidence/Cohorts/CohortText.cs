using Gstc.Model;
using Gstc.Verify;
using static System.FormattableString;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>A cohort's verdicts in words.</summary>
internal static class CohortText
{
    /// <summary>Up to this many patients are all listed on screen.</summary>
    private const int Screenful = 24;

    /// <summary>Behind guards, each has figures of their own to show. This many make simglucose's table.</summary>
    private const int GuardedScreenful = 30;

    /// <summary>Of more, this many refuted and this many unknown ones are.</summary>
    private const int Few = 6;

    private const int LongestId = 24;

    public static IReadOnlyList<Verdict> Order { get; } = [Verdict.Certified, Verdict.Refuted, Verdict.Unknown];

    /// <summary>The tally, and under it the patients.</summary>
    public static IEnumerable<Paragraph> Paragraphs(CohortCertification result)
    {
        var most = result.Cohort.Study.IsBergmanLaw ? Screenful : GuardedScreenful;
        var listed = result.Patients.Count <= most ? result.Patients : FirstUncertified(result);
        var width = listed.Select(patient => Id(patient).Length).DefaultIfEmpty().Max();
        var others = Tally(verdict => result.Count(verdict) - listed.Count(patient => patient.Verdict == verdict));
        yield return $"  {Tally(result)}";
        foreach (var patient in listed)
        {
            yield return new($"  {Id(patient).PadRight(width)}  {patient.Verdict.Id(),-11}", Line(patient));
        }

        if (listed.Count < result.Patients.Count)
        {
            yield return $"  Not listed: {others}. --csv FILE and --out DIR list every patient.";
        }

        Paragraph[] days = result.Cohort.Study.Device.Guard ? ["", .. Summary.DayRows(result)] : [];
        foreach (var row in days)
        {
            yield return row;
        }

        // Every guard proves the same limit, which the claim has given.
        string Line(PatientResult patient) =>
            (patient.Verdict == Verdict.Certified ? result.DaysOf(patient)?.Briefly() : null) ?? Basis(result, patient);

        static string Id(PatientResult patient) => OneLine(patient.Id) is var id && id.Length > LongestId ? string.Concat(id.EnumerateRunes().Take(LongestId - 3)) + "..." : id;
    }

    public static string Tally(CohortCertification result) =>
        $"{Count(result.Patients.Count, "patient")}: {Tally(result.Count)}" + (result.Groups.Count > 0 ? $", by {Count(result.Groups.Count, "proof")}" : "");

    /// <summary>Why not everybody is certified: the tally, and the first few patients at fault.</summary>
    public static IEnumerable<string> Reasons(CohortCertification result) => result.Verdict == Verdict.Certified ? [] :
    [
        Tally(result) + ".",
        .. FirstUncertified(result).Select(patient => $"{InputException.Quote(patient.Id)} is {patient.Verdict.Id()}. {Basis(result, patient)}"),
        .. ForUnknown(result).Select(advice => advice.Suggestion),
    ];

    /// <summary>What stood in the way of a verdict, and what to try; nothing unless the cohort's is unknown.</summary>
    public static IEnumerable<(string Obstacle, string Suggestion)> ForUnknown(CohortCertification result)
    {
        if (result.Verdict != Verdict.Unknown)
        {
            return [];
        }

        var (study, who) = (result.Cohort.Study, Count(result.Count(Verdict.Unknown), "patient"));
        return result.TimedOut ? [($"The time-out came with {who} undecided.", Advice.Wait)]
            : result.Cutoff == Cutoff.Memory ? [($"Memory ran out with {who} undecided.", result.Cutoff.Remedy())]
            : !study.IsBergmanLaw && study.Required.Contains(Claim.Funnels) ? [GuardAdvice.OfFunnels]
            : study.Device.Guard
                ? [($"No guard was proved, and no violation found, for {who}.", GuardAdvice.ForPatients)]
            : !study.IsBergmanLaw ? [(GuardAdvice.OnlyBehindGuard, GuardAdvice.AddGuard)]
            : Advice.OfFilter(study, double.PositiveInfinity) is { } filter ? [filter]
            : [($"Neither a proof nor a violation was found for {who}.", "Certify each unknown patient in a study of their own, which gets a longer proof and search.")];
    }

    /// <summary>What a patient's verdict rests on.</summary>
    public static string Basis(CohortCertification result, PatientResult patient) => patient switch
    {
        { Counterexample: { } found } => found.Summary,
        { ProvedGlucose: { } proved } => $"Proved to stay {Staying(proved, result.Cohort.Study)}.",
        { Verdict: Verdict.Certified } => "The required claims are proved.",
        _ when result.Cutoff == Cutoff.Memory => "Not decided before memory ran out.",
        _ => result.TimedOut ? "Not decided before the time-out." : "No proof, and no violation found.",
    };

    public static IEnumerable<string> Assumptions(Cohort cohort) => StudyText.Assumptions(cohort.Study, ofCohort: true).Skip(1)
        .Select(text => text.Replace("the nominal patient", "the study's nominal patient", StringComparison.Ordinal))
        .Prepend(
            cohort.Study.Population.Padova is not null ? PadovaRows(cohort.Study)
            : cohort.Study.Device.Guard ? GuardedRows(cohort)
            : cohort.IsMedtronic ? MedtronicRows(cohort.Study)
            : BergmanRows(cohort.Study));

    public static IEnumerable<string> Warnings(CohortCertification result)
    {
        var (cohort, study) = (result.Cohort, result.Cohort.Study);
        foreach (var warning in cohort.Warnings.Concat(Advice.OfDevice(study)))
        {
            yield return warning;
        }

        if (!study.Required.Contains(Claim.Glucose))
        {
            yield return "The glucose claim is not required, so the verdicts do not say that patients stay in range.";
        }

        if (study.IsBergmanLaw
            && result.Patients.All(patient => BasalInsulin.WouldPass(study.OnPatients(cohort[patient.Row]))))
        {
            yield return study.HasUpperLimit
                ? "Basal insulin alone would keep these patients in range, so this cohort says little about the controller."
                : Advice.NoTop;
        }

        if (study.IsContinuous && result.Groups.Any(group => !StartConditions.CoverRest(cohort.Covering(group.Rows))))
        {
            yield return "Some certified patients at rest lie outside the range or a funnel, so their proof does not cover switching the controller on at rest.";
        }

        if (result.TimedOut)
        {
            yield return "The time-out ended the work. The verdicts stand, but more time may decide patients who are unknown.";
        }
        else if (result.Cutoff == Cutoff.Memory)
        {
            yield return "Lack of memory ended the work. The verdicts stand, but more may decide the unknown patients.";
        }
    }

    private static string PadovaRows(Study study) =>
        "Each patient follows the UVA/Padova model with the parameters of their row. "
        + StudyText.Sensitivity(study.Population);

    private static string GuardedRows(Cohort cohort)
    {
        var p = cohort.Study.Population;
        var spreads = Parameter.All.Where(parameter => !parameter.In(p).IsPoint)
            .Select(parameter =>
                Invariant($"{parameter.Symbol} ±{100 * StudyWriter.SpreadOf(parameter.In(p)).ToDouble():G3}%"))
            .ToList();
        var row = cohort.IsMedtronic
            ? "Each patient follows the Bergman model with a lag, "
                + "converted from their row of the Medtronic Virtual Patient. "
                + $"They rest at the row's G_b, or else at {GlucoseWithUnit(p.GB.Nominal, cohort.Study.GlucoseUnit)}."
            : "Each patient follows the Bergman model about their row, "
                + "with the study's values for any that it leaves out.";
        return spreads.Count == 0
            ? $"{row} The study has no spreads, so each interval is just the row's value."
            : $"{row} Their intervals are the study's relative spreads about those values: {List(spreads)}. "
                + (p.Varies == Variation.OverTime
                    ? $"{StudyText.Moving} may change at any time."
                    : "They never change.");
    }

    private static string BergmanRows(Study study) =>
        "Each patient follows the Bergman model with the parameters of their row. Any that the row leaves out lie in the study's intervals"
        + (study.Population.Varies == Variation.OverTime ? $", where {StudyText.Moving} may change at any time." : " and never change.");

    private static string MedtronicRows(Study study) =>
        "Each patient follows the Medtronic Virtual Patient model with the parameters of their row, which never change, and starts at rest "
        + $"at the row's G_b, or else at {GlucoseWithUnit(study.Population.GB.Nominal, study.GlucoseUnit)}. The study's intervals do not apply, "
        + "and all of a meal reaches the row's V_G, whatever share and volume are named below.";

    private static IReadOnlyList<PatientResult> FirstUncertified(CohortCertification result) =>
        [.. Order.Skip(1).SelectMany(verdict => result.Patients.Where(patient => patient.Verdict == verdict).Take(Few))];

    private static string Tally(Func<Verdict, int> count) => List(Order.Where(verdict => count(verdict) > 0).Select(verdict => Invariant($"{count(verdict)} {verdict.Id()}")));
}

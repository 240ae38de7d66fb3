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

    /// <summary>Of more, this many refuted and this many unknown ones are.</summary>
    private const int Few = 6;

    private const int LongestId = 24;

    public static IReadOnlyList<Verdict> Order { get; } = [Verdict.Certified, Verdict.Refuted, Verdict.Unknown];

    public static IEnumerable<string> Lines(CohortCertification result)
    {
        var (study, all) = (result.Cohort.Study, result.Patients);
        var listed = all.Count <= Screenful ? all : [.. Order.Skip(1).SelectMany(verdict => all.Where(patient => patient.Verdict == verdict).Take(Few))];
        var width = listed.Select(patient => Id(patient).Length).DefaultIfEmpty().Max();
        var others = Tally(verdict => result.Count(verdict) - listed.Count(patient => patient.Verdict == verdict));
        return
        [
            $"{result.Verdict.Id().ToUpperInvariant()}  {OneLine(study.Name)}".TrimEnd(),
            "",
            .. Summary.Wrap("  Cohort  ", Tally(result)),
            .. Summary.Wrap("  Claims  ", string.Join("; ", study.Required.Select(claim => StudyText.Statement(study, claim)))),
            "",
            .. listed.SelectMany(patient => Summary.Wrap($"  {Id(patient).PadRight(width)}  {patient.Verdict.Id(),-11}", Basis(result, patient))),
            .. listed.Count == all.Count ? [] : new[] { $"  Not listed: {others}. --csv FILE and --out DIR list every patient." },
            "",
            "Assumed",
            .. Assumptions(study).SelectMany(assumption => Summary.Wrap("  - ", assumption)),
            "",
            Summary.NotForTherapy,
        ];

        static string Id(PatientResult patient) => OneLine(patient.Id) is var id && id.Length > LongestId ? string.Concat(id.EnumerateRunes().Take(LongestId - 3)) + "..." : id;
    }

    public static string Tally(CohortCertification result) =>
        Invariant($"{result.Patients.Count} patient{(result.Patients.Count == 1 ? "" : "s")}: {Tally(result.Count)}")
        + (result.Groups.Count is > 0 and var proofs ? Invariant($", by {proofs} proof{(proofs == 1 ? "" : "s")}") : "");

    /// <summary>What a patient's verdict rests on.</summary>
    public static string Basis(CohortCertification result, PatientResult patient) => patient switch
    {
        { Counterexample: { } found } => found.Summary,
        { ProvedGlucose: { } proved } => $"Proved to stay within {Proved(proved, result.Cohort.Study.GlucoseUnit)}.",
        { Verdict: Verdict.Certified } => "The required claims are proved.",
        _ => result.TimedOut ? "Not decided before the time-out." : "No proof, and no violation found.",
    };

    public static IEnumerable<string> Assumptions(Study study) => StudyText.Assumptions(study, ofCohort: true).Skip(1)
        .Select(text => text.Replace("the nominal patient", "the study's nominal patient", StringComparison.Ordinal))
        .Prepend("Each patient follows the Bergman model with the parameters of their row. Any that the row leaves out lie in the study's intervals"
            + (study.Population.Varies == Variation.OverTime ? ", where S_G, P2, P3 and n may change at any time." : " and never change."));

    public static IEnumerable<string> Warnings(CohortCertification result)
    {
        var (cohort, study) = (result.Cohort, result.Cohort.Study);
        if (study.Estimator is EkfEstimator)
        {
            yield return "No proof covers the extended Kalman filter: patients can be refuted, but never certified.";
        }

        if (EkfController.OvershootWarning(study) is { } overshoot)
        {
            yield return overshoot;
        }

        if (!study.Required.Contains(Claim.Glucose))
        {
            yield return "The glucose claim is not required, so the verdicts do not say that patients stay in range.";
        }

        if (result.Patients.All(patient => BasalInsulin.WouldPass(study.OnPatients(cohort[patient.Row]))))
        {
            yield return "Basal insulin alone would keep these patients in range, so this cohort says little about the controller.";
        }

        if (study.IsContinuous && result.Groups.Any(group => !StartConditions.CoverRest(cohort.Covering(group.Rows))))
        {
            yield return "Some certified patients at rest lie outside the range or a funnel, so their proof does not cover switching the controller on at rest.";
        }

        if (result.TimedOut)
        {
            yield return "The time-out ended the work. The verdicts stand, but more time may decide patients who are unknown.";
        }
    }

    private static string Tally(Func<Verdict, int> count) => List(Order.Where(verdict => count(verdict) > 0).Select(verdict => Invariant($"{count(verdict)} {verdict.Id()}")));
}

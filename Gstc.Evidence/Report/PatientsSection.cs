using Gstc.Model;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence.Report;

/// <summary>A cohort's groups, and the verdict on each of its patients.</summary>
internal sealed class PatientsSection(CohortCertification result)
{
    private readonly Study study = result.Cohort.Study;

    public string Size => Count(result.Patients.Count, "patient");

    public string Tally => CohortText.Tally(result);

    public IReadOnlyList<GroupRow> Groups =>
    [
        .. result.Groups.Select((group, index) => new GroupRow(
            index + 1,
            group.Rows.Length,
            group.Glucose is { } proved ? Staying(proved, study) : null,
            group.Invariant is null ? null : Manifest.InvariantOf(index + 1))),
    ];

    /// <summary>The worst first, so that a reader who stops early has seen them.</summary>
    public IReadOnlyList<PatientRow> Patients =>
    [
        .. result.WorstFirst.Select(patient => new PatientRow(
            patient.Row + 1,
            patient.Id,
            patient.Verdict.Id(),
            $"{CohortText.Basis(result, patient)} {result.DaysOf(patient)?.Briefly()}".TrimEnd(),
            Parameters(result.Cohort[patient.Row]),
            result.EvidenceOf(patient))),
    ];

    private string Parameters(Population patient) => patient.Padova is { } subject
        ? ModelSection.Describe(subject, study.GlucoseUnit)
        : string.Join(", ", Values(patient).Except(Values(study.Population)));

    private IEnumerable<string> Values(Population patients) =>
    [
        .. Parameter.WithVolume.Select(parameter => $"{parameter.Symbol} {Span(parameter, patients, study.GlucoseUnit)}"),
        $"V_G {Number(patients.GlucoseVolume)}",
        $"uptake {GlucoseRate(patients.Uptake, study.GlucoseUnit)}",
    ];

    internal sealed record GroupRow(int Number, int Size, string? Proved, string? File);

    internal sealed record PatientRow(int Number, string Id, string Verdict, string Basis, string Parameters, string? File);
}

using System.Globalization;
using Gstc.Model;

namespace Gstc.Evidence.Report;

/// <summary>A cohort's <c>report.html</c>: the verdict on each patient, between the sections that every report has.</summary>
internal sealed class CohortReport(CohortCertification result)
{
    private readonly Study study = result.Cohort.Study;

    public string Title => Overview.TitleOf(study);

    public string Verdict => result.Verdict.Id();

    public string Tally => CohortText.Tally(result);

    public IReadOnlyList<Overview.Note> Notes => Overview.NotesOf(study);

    public IReadOnlyList<string> Warnings => result.Warnings;

    public IReadOnlyList<string> Claims => [.. study.Required.Select(claim => Overview.Statement(study, claim))];

    public IReadOnlyList<string> Assumptions => [.. CohortText.Assumptions(study)];

    /// <summary>Refuted patients first and certified ones last, so that a reader who stops early has seen the worst.</summary>
    public IReadOnlyList<Row> Patients =>
    [
        .. result.Patients.OrderBy(patient => patient.Verdict == Evidence.Verdict.Certified).ThenBy(patient => patient.Verdict == Evidence.Verdict.Unknown).Select(patient => new Row(
            (patient.Row + 1).ToString(CultureInfo.InvariantCulture), patient.Id, patient.Verdict.Id(), CohortText.Basis(result, patient), CohortBundle.EvidenceOf(result, patient))),
    ];

    public static string Render(CohortCertification result, Provenance provenance)
    {
        var cohort = result.Cohort;
        var effectiveness = Enumerable.Range(0, cohort.Ids.Count).Select(row => cohort[row].SG).ToList();
        var everybody = cohort.Study.OnPatients(cohort.Study.Population.With(sG: new(effectiveness.Min(bounds => bounds.Low), effectiveness.Max(bounds => bounds.High))));
        return new Page("head", "cohort-summary", "context", "cohort", "limits", "record", "cohort-patients", "foot").Render(new
        {
            overview = new CohortReport(result),
            model = new ModelSection(everybody, ofCohort: true),
            sections = 4,
            record = new RecordSection(
                provenance with { Files = [.. provenance.Files.Where(file => !file.Name.Contains('/', StringComparison.Ordinal))] },
                null,
                [$"gstc certify {Manifest.Study} --cohort {CohortBundle.Table} --out ../again"]),
        });
    }

    internal sealed record Row(string Number, string Id, string Verdict, string Basis, string? File);
}

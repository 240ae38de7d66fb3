using System.Globalization;
using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Evidence;

public sealed partial class CohortCertification
{
    internal static readonly string[] CsvColumns = ["id", "verdict", "group", "proved_low", "proved_high", "limit", "minute", "value", "evidence"];

    /// <summary>A row for each patient: the text of <c>verdicts.csv</c>. Glucose is in mg/dL.</summary>
    public string ToCsv()
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        var csv = new CsvWriter(text);
        csv.Row([.. CsvColumns.Select(name => (CsvCell)name)]);
        foreach (var patient in Patients)
        {
            var (proved, found) = (patient.ProvedGlucose, patient.Counterexample);
            csv.Row(
                patient.Id, patient.Verdict.Id(), (double?)patient.GroupNumber, proved?.Low,
                proved?.High is double.PositiveInfinity ? null : proved?.High,
                found is null ? null : CounterexampleWriter.NameOf(found.Limit), found?.Minute, found?.Value, EvidenceOf(patient));
        }

        return text.ToString();
    }

    /// <summary>The file of a bundle behind a patient's verdict, if there is one.</summary>
    internal string? EvidenceOf(PatientResult patient) =>
        patient.Counterexample is not null ? Manifest.CounterexampleOf(patient.Row)
        : patient.GroupNumber is { } number && Groups[number - 1].Invariant is not null ? Manifest.InvariantOf(number)
        : null;
}

using System.Globalization;
using System.Text.Json;
using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>How tuning went for one patient of a table.</summary>
public sealed class TunedPatient
{
    internal TunedPatient(string id) => Id = id;

    /// <summary>The id in the table.</summary>
    public string Id { get; }

    /// <summary>That of the <see cref="Result"/>, or unknown after an <see cref="Error"/>.</summary>
    public Verdict Verdict => Error is null && Result is not null ? Result.Verdict : Verdict.Unknown;

    /// <summary>The gains for the patient's own study, or why there are none; null if an <see cref="Error"/> came before it.</summary>
    public TuneResult? Result { get; internal init; }

    /// <summary>What went wrong with the row, the search or the file, if anything did.</summary>
    public Exception? Error { get; internal init; }

    /// <summary>Where the certified study was written, if it was.</summary>
    public string? File { get; internal init; }

    /// <summary>The patient's study before it was tuned; null if the row makes none.</summary>
    internal string? StudyText { get; init; }

    /// <summary>The outcome in a word.</summary>
    internal string Label => Error is not null ? "error" : Result is null ? "unfinished" : Verdict.Id();
}

/// <summary>Each patient's own gains, or why there are none.</summary>
public sealed class CohortTuning
{
    private static readonly PatientFigure[] Figures = [PatientFigure.ProvedLow, PatientFigure.TimeInRange, PatientFigure.BasalTimeInRange, PatientFigure.InsulinPerDay];

    private readonly IReadOnlyList<string> earlyWarnings;

    internal CohortTuning(Study study, IReadOnlyList<TunedPatient> patients, IReadOnlyList<string> earlyWarnings, InputException? summaryError)
    {
        Study = study;
        Patients = patients;
        SummaryError = summaryError;
        this.earlyWarnings = earlyWarnings;
    }

    /// <summary>Certified if every patient is, refuted if for some patient no controller can keep the range, and else unknown.</summary>
    public Verdict Verdict => VerdictRule.OfStudy([.. Patients.Select(patient => patient.Verdict)]);

    /// <summary>Every patient, in the order of the rows.</summary>
    public IReadOnlyList<TunedPatient> Patients { get; }

    /// <summary>Why <c>summary.csv</c> is missing or incomplete; null if it was written, or not asked for.</summary>
    public InputException? SummaryError { get; }

    /// <summary>What was passed over in the table or moved in the directory, and why a certificate may mean less than it seems to.</summary>
    public IReadOnlyList<string> Warnings => [.. earlyWarnings, .. CohortTuningText.Warnings(this)];

    /// <summary>The study that was given.</summary>
    internal Study Study { get; }

    /// <summary>A row for each patient: the text of <c>summary.csv</c>. Glucose is in mg/dL.</summary>
    public string ToCsv() => Csv(Patients);

    /// <summary>What <c>gstc tune --cohort --json</c> prints.</summary>
    public string ToJson() => ResultJson.Document(json =>
    {
        json.WriteNumber("format", 1);
        json.WriteString("verdict", Verdict.Id());
        json.WriteObjects("patients", Patients, patient => Write(json, patient));
        json.WriteStartObject("mean");
        Array.ForEach(Figures, figure => json.WriteNumberOrNull(figure.Key, figure.Mean(Patients)));
        json.WriteEndObject();
        json.WriteStrings("warnings", Warnings);
        json.WriteString("summary_error", SummaryError?.Message);
    });

    internal static string Csv(IEnumerable<TunedPatient> patients)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        var csv = new CsvWriter(text);
        csv.Row(["id", "verdict", .. Figures.Select(figure => (CsvCell)figure.Key), "file", "reason"]);
        foreach (var patient in patients)
        {
            csv.Row([patient.Id, patient.Label, .. Figures.Select(figure => (CsvCell)figure.Of(patient)), Path.GetFileName(patient.File), CohortTuningText.Reason(patient)]);
        }

        return text.ToString();
    }

    private static void Write(Utf8JsonWriter json, TunedPatient patient)
    {
        json.WriteString("id", patient.Id);
        json.WriteString("verdict", patient.Label);
        Array.ForEach(Figures, figure => json.WriteNumberOrNull(figure.Key, figure.Of(patient)));
        json.WriteString("file", Path.GetFileName(patient.File));
        json.WriteString("reason", CohortTuningText.Reason(patient));
        json.WriteString("study", patient.Result?.Text ?? patient.StudyText);
        json.WriteObjectOrNull("tuning", patient.Result, result => TuneJson.Write(json, result));
    }
}

/// <summary>A column of the table of tuned patients.</summary>
/// <param name="Key">Its name in CSV and JSON.</param>
/// <param name="In">Its value in a certified result; null where that has none, as a continuous study has no simulated days.</param>
internal sealed record PatientFigure(string Key, Func<TuneResult, double?> In)
{
    public static PatientFigure ProvedLow { get; } = new("proved_low", result => result.Certification?.ProvedGlucose?.Low);

    public static PatientFigure TimeInRange { get; } = new("time_in_range", result => result.Control?.Tuned.TimeInRange);

    public static PatientFigure BasalTimeInRange { get; } = new("basal_time_in_range", result => result.Control?.Basal.TimeInRange);

    public static PatientFigure InsulinPerDay { get; } = new("insulin_per_day", result => result.Control?.Tuned.InsulinPerDay);

    public double? Of(TunedPatient patient) => patient is { Verdict: Verdict.Certified, Result: { } result } ? In(result) : null;

    /// <summary>Over the certified patients; null if there are none.</summary>
    public double? Mean(IEnumerable<TunedPatient> patients) => patients.Average(Of);
}

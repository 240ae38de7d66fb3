using System.Text.Json;
using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>Writes a cohort's <c>result.json</c>. Its field <c>cohort</c> tells it from a study's.</summary>
internal static class CohortJson
{
    public const string Field = "cohort";

    public static void Write(Utf8JsonWriter json, CohortCertification result)
    {
        json.WriteStartObject();
        json.WriteNumber("format", ResultJson.Format);
        json.WriteString("verdict", result.Verdict.Id());
        json.WriteStartObject(Field);
        foreach (var verdict in CohortText.Order)
        {
            json.WriteNumber(verdict.Id(), result.Count(verdict));
        }

        json.WriteNumber("groups", result.Groups.Count);
        json.WriteBoolean("timed_out", result.TimedOut);
        json.WriteString("sha256", CohortBundle.Hash(result.Cohort));
        json.WriteEndObject();
        json.WriteStrings("warnings", result.Warnings);
        json.WriteStrings("assumptions", CohortText.Assumptions(result.Cohort.Study));
        json.WriteObjects("patients", result.Patients, patient =>
        {
            json.WriteString("id", patient.Id);
            json.WriteString("verdict", patient.Verdict.Id());
            json.WriteNumberOrNull("group", patient.GroupNumber);
            json.WriteRange("proved", patient.ProvedGlucose);
            json.WriteString("violation", patient.Counterexample?.Summary);
            json.WriteString("evidence", CohortBundle.EvidenceOf(result, patient));
        });
        json.WriteStartObject("study");
        json.WriteString("name", result.Cohort.Study.Name);
        json.WriteString("toml", result.Cohort.Study.Source);
        json.WriteEndObject();
        json.WriteEndObject();
    }
}

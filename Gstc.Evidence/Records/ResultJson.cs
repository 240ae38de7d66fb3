using System.Text.Json;
using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify;

namespace Gstc.Evidence;

/// <summary>Writes <c>result.json</c>. It holds no time, path or version, so the same study and seed give the same text.</summary>
internal static class ResultJson
{
    public const int Format = 1;

    public static string Of(IResult result) => Document(json => WriteFields(json, result));

    /// <summary>The text of one object with these fields.</summary>
    public static string Document(Action<Utf8JsonWriter> writeFields) => JsonText.Of(json =>
    {
        json.WriteStartObject();
        writeFields(json);
        json.WriteEndObject();
    });

    public static void WriteFields(Utf8JsonWriter json, IResult result)
    {
        json.WriteNumber("format", Format);
        json.WriteString("verdict", result.Verdict.Id());
        json.WriteString("scope", result.Scope.Id());
        json.WriteClaims(result.Claims);
        json.WriteStartObject("glucose");
        json.WriteRange("limits", new(result.Study.SafeRange.Low.ToDouble(), result.Study.UpperLimit));
        json.WriteRange("proved", result.ProvedGlucose);
        json.WriteRange("witnessed", result.WitnessedGlucose);
        json.WriteRange("attempted", (result as Certification)?.AttemptedGlucose);
        json.WriteEndObject();
        WriteDays(json, result.Study, result.Days);
        json.WriteStrings("warnings", result.Warnings);
        json.WriteStrings("notes", Advice.Notes(result));
        json.WriteStrings("obstacles", result.Obstacles);
        json.WriteStrings("suggestions", result.Suggestions);
        json.WriteStrings("assumptions", result.Assumptions);
        json.WriteObjectOrNull("counterexample", result.Counterexample, counterexample =>
        {
            json.WriteString("claim", counterexample.Claim.Id());
            json.WriteString("limit", CounterexampleWriter.NameOf(counterexample.Limit));
            json.WriteNumber("minute", counterexample.Minute);
            json.WriteNumberOrNull("value", counterexample.Value);
            json.WriteStrings("story", counterexample.Story);
        });
        if (result is CohortCertification cohort)
        {
            WriteCohort(json, cohort);
        }
        else
        {
            WritePopulation(json, (Certification)result);
        }

        json.WriteObjectOrNull("study", result.Study, study =>
        {
            json.WriteString("name", study.Name);
            json.WriteString("toml", study.Source);
        });
    }

    public static void WriteClaims(this Utf8JsonWriter json, IEnumerable<ClaimResult> claims) => json.WriteObjects("claims", claims, claim =>
    {
        json.WriteString("id", claim.Claim.Id());
        json.WriteBoolean("required", claim.Required);
        json.WriteString("verdict", claim.Verdict.Id());
        json.WriteString("method", claim.Method.Id());
        json.WriteString("statement", claim.Statement);
    });

    private static void WritePopulation(Utf8JsonWriter json, Certification result)
    {
        json.WriteObjectOrNull("invariant", result.Invariant, invariant =>
        {
            json.WriteNumberOrNull("max_rate", invariant.MaxRate);
            json.WriteNumberOrNull("max_delivered", StudyText.MostDelivered(result.Study, invariant.MaxRate));
            json.WriteRange("e_x", invariant.ActionError);
            json.WriteRange("e_i", invariant.InsulinError);
            json.WriteNumber("cells", invariant.Cells);
        });
        json.WriteObjects("conditions", result.Conditions, condition => Write(json, condition));
        json.WriteNumber("seed", result.Seed);
        json.WriteObjectOrNull("tests", result.Tests, tests =>
        {
            json.WriteNumber("cases", tests.Cases);
            json.WriteObjects("coverage", tests.Coverage, covered => covered.WriteFields(json));
        });
        json.WriteObjectOrNull("ekf", result.Ekf, ekf => ekf.WriteFields(json));
        if (result.Audit is not null)
        {
            json.WriteObjectOrNull("audit", result.Audit, audit => AuditJson.WriteFields(json, audit));
        }
    }

    private static void WriteCohort(Utf8JsonWriter json, CohortCertification result)
    {
        json.WriteStartObject("cohort");
        foreach (var verdict in CohortText.Order)
        {
            json.WriteNumber(verdict.Id(), result.Count(verdict));
        }

        json.WriteNumber("groups", result.Groups.Count);
        json.WriteBoolean("timed_out", result.TimedOut);
        json.WriteBoolean("out_of_memory", result.Cutoff == Cutoff.Memory);
        json.WriteString("sha256", Sha256.Of(result.Cohort.Text));
        json.WriteString("csv", result.Cohort.Text);
        json.WriteEndObject();
        json.WriteObjects("patients", result.Patients, patient =>
        {
            json.WriteString("id", patient.Id);
            json.WriteString("verdict", patient.Verdict.Id());
            json.WriteNumberOrNull("group", patient.GroupNumber);
            json.WriteRange("proved", patient.ProvedGlucose);
            json.WriteString("violation", patient.Counterexample?.Summary);
            json.WriteString("evidence", result.EvidenceOf(patient));
            WriteDays(json, result.Cohort.Study, result.DaysOf(patient));
        });
    }

    private static void WriteDays(Utf8JsonWriter json, Study study, GuardedDays? simulated)
    {
        if (study.Device.Guard)
        {
            json.WriteObjectOrNull("days", simulated, days =>
            {
                json.WriteNumber("patients", days.Patients);
                json.WriteNumberOrNull("time_in_range", days.Guarded.TimeInRange);
                json.WriteNumberOrNull("time_below", days.Guarded.TimeBelow);
                json.WriteNumberOrNull("basal_time_in_range", days.Basal.TimeInRange);
                json.WriteNumberOrNull("cuts", days.Guarded.Cuts.Percent);
            });
        }
    }

    private static void Write(Utf8JsonWriter json, ConditionResult condition)
    {
        json.WriteString("id", condition.Id);
        json.WriteBoolean("applies", condition.Applies);
        if (condition.Holds is { } holds)
        {
            json.WriteBoolean("holds", holds);
        }
        else
        {
            json.WriteNull("holds");
            json.WriteString("reason", condition.Reason);
        }

        json.WriteNumberOrNull("margin", condition.Margin);
        json.WriteString("unit", condition.Unit);
        if (condition.FailsAt is { } patient)
        {
            json.WriteStartObject("fails_at");
            foreach (var parameter in Parameter.Required)
            {
                json.WriteNumberOrNull(parameter.Key, parameter.Of(patient));
            }

            json.WriteEndObject();
        }
    }

    public static void WriteRange(this Utf8JsonWriter json, string name, ValueRange? range)
    {
        if (range is not var (low, high))
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartArray(name);
        json.WriteNumberOrNullValue(low);
        json.WriteNumberOrNullValue(high);
        json.WriteEndArray();
    }
}

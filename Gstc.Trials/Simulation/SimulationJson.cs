using System.Text.Json;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>A simulation's summary as JSON, with glucose in mg/dL.</summary>
internal static class SimulationJson
{
    public static string Id(this PlantKind plant) => JsonNamingPolicy.KebabCaseLower.ConvertName(plant.ToString());

    public static string Id(this SensorKind sensor) => JsonNamingPolicy.KebabCaseLower.ConvertName(sensor.ToString());

    public static void Write(SimulationResult result, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteNumber("format", 1);
        json.WriteString("study", result.Study.Name);
        json.WriteString("plant", result.Plant.Id());
        json.WriteString("controller", result.Controller);
        json.WriteString("sensor", result.Sensor.Id());
        json.WriteNumber("seed", result.Seed);
        json.WriteProtocol(result.Protocol);
        json.WriteConsensusBands(result.Study);
        json.WriteObjects("patients", result.Runs, run =>
        {
            json.WriteString("name", run.Name);
            json.WriteString("group", run.Group);
            json.WriteNumber("basal_rate", run.BasalRate);
            json.WriteBoolean("failed", run.FailedAt is not null);
            json.WriteNumberOrNull("failed_at", run.FailedAt);
            json.WriteNumberOrNull("left_safe_range_at", run.FirstOutside(result.Study));
            json.WriteObjectOrNull("metrics", run.Metrics, metrics => metrics.WriteFields(json));
            json.WriteObjectOrNull("reading_metrics", run.ReadingMetrics, metrics => metrics.WriteFields(json));
            json.WriteGuard(run.Guarding);
        });
        json.WriteObjects("groups", result.Groups, WriteGroup);
        json.WriteObjectOrNull("all", result.All, WriteGroup);
        json.WriteStrings("warnings", result.Warnings);
        json.WriteEndObject();

        void WriteGroup(PatientGroup group)
        {
            json.WriteString("name", group.Name);
            json.WriteNumber("patients", group.Runs.Count);
            json.WriteNumber("failures", group.Failures);
            WriteMeans("mean", group.Mean);
            WriteMeans("reading_mean", group.ReadingMean);
            json.WriteGuard(group.Guarding);
        }

        void WriteMeans(string name, Func<Metric, double?> mean)
        {
            json.WriteStartObject(name);
            foreach (var metric in MetricNames.All)
            {
                json.WriteNumberOrNull(metric.Id(), mean(metric));
            }

            json.WriteEndObject();
        }
    }
}

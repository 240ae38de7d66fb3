using System.Text.Json;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>The JSON fields that simulations, comparisons and trials share.</summary>
internal static class RunJson
{
    public static void WriteFields(this GlycaemicMetrics metrics, Utf8JsonWriter json)
    {
        foreach (var metric in MetricNames.All)
        {
            json.WriteNumberOrNull(metric.Id(), metrics[metric]);
        }

        json.WriteStrings("missed_targets", metrics.MissedTargets.Select(target => target.Id()));
    }

    public static void WriteMetrics(this Utf8JsonWriter json, GlycaemicMetrics metrics) => json.WriteObjectOrNull("metrics", metrics, _ => metrics.WriteFields(json));

    /// <summary>Null without a guard.</summary>
    public static void WriteGuard(this Utf8JsonWriter json, GuardFigures? figures)
    {
        if (figures is not var (cuts, lowestShadow))
        {
            json.WriteNull("guard");
            return;
        }

        json.WriteStartObject("guard");
        json.WriteNumber("requests", cuts.Requests);
        json.WriteNumber("cuts", cuts.Cut);
        json.WriteNumber("cut_percent", cuts.Percent);
        json.WriteNumberOrNull("lowest_shadow", lowestShadow);
        json.WriteEndObject();
    }

    /// <summary>The model that a study's own patients follow.</summary>
    public static void WritePlant(this Utf8JsonWriter json, Study study) =>
        json.WriteString("plant", JsonNamingPolicy.KebabCaseLower.ConvertName(study.Population.Model.ToString()));

    /// <summary>The five levels that times, events and targets were counted by, in mg/dL.</summary>
    public static void WriteConsensusBands(this Utf8JsonWriter json, Study study)
    {
        var bands = ConsensusBands.Of(study.GlucoseUnit);
        json.WriteStartArray("consensus_bands");
        Array.ForEach([bands.VeryLow, bands.Low, bands.Tight, bands.High, bands.VeryHigh], json.WriteNumberValue);
        json.WriteEndArray();
    }

    public static void WriteProtocol(this Utf8JsonWriter json, Protocol protocol)
    {
        json.WriteStartObject("protocol");
        json.WriteNumber("duration", protocol.Duration);
        json.WriteObjects("meals", protocol.Meals, meal =>
        {
            json.WriteNumber("at", meal.At);
            meal.WriteFields(json);
        });
        json.WriteEndObject();
    }
}

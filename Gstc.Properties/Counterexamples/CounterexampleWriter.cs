using System.Globalization;
using System.Text.Json;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Writes counterexample files. Numbers are written so that they read back to the bit.</summary>
internal static class CounterexampleWriter
{
    public const int Format = 1;

    public static string NameOf(Claim claim) => JsonNamingPolicy.KebabCaseLower.ConvertName(claim.ToString());

    public static string NameOf(Limit limit) => JsonNamingPolicy.KebabCaseLower.ConvertName(limit.ToString());

    public static void Write(Utf8JsonWriter json, Counterexample counterexample)
    {
        json.WriteStartObject();
        json.WriteNumber("format", Format);
        json.WriteString("claim", NameOf(counterexample.Claim));
        json.WriteString("limit", NameOf(counterexample.Limit));
        json.WriteNumber("minute", counterexample.Minute);
        if (double.IsFinite(counterexample.Value))
        {
            json.WriteNumber("value", counterexample.Value);
        }
        else
        {
            json.WriteString("value", counterexample.Value.ToString(CultureInfo.InvariantCulture));
        }

        json.WriteStrings("story", counterexample.Story);
        json.WriteString("controller", counterexample.Controller);
        WriteScenario(json, "scenario", counterexample.Scenario, counterexample.Study);
        json.WriteString("study", counterexample.Study.Source);
        json.WriteEndObject();
    }

    public static void WriteScenario(Utf8JsonWriter json, string key, Scenario scenario, Study study)
    {
        json.WriteStartObject(key);
        json.WriteNumber("duration", scenario.Duration);
        Write(json, scenario.Patient, study);
        if (scenario.Start is var (glucose, action, insulin))
        {
            json.WriteStartObject("start");
            json.WriteNumber("glucose", glucose);
            json.WriteNumber("action", action);
            json.WriteNumber("insulin", insulin);
            json.WriteEndObject();
        }

        Timeline(json, "changes", scenario.Changes, each => each.Minute, each => Write(json, each.Patient, study));
        Timeline(json, "meals", scenario.Meals, meal => meal.At, meal => meal.WriteFields(json));
        Write(json, "meals_held_back", scenario.MealsHeldBack);
        Write(json, "disturbance", scenario.Disturbance);
        Write(json, "sensor_error", scenario.SensorError);
        Write(json, "sensor_error_relative", scenario.RelativeSensorError);
        Write(json, "pump_error", scenario.PumpError);
        Write(json, "outages", scenario.Outages);
        Write(json, "requests", scenario.Requests);
        Write(json, "error_x", scenario.ActionEstimateError);
        Write(json, "error_i", scenario.InsulinEstimateError);
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, Patient patient, Study study)
    {
        json.WriteStartObject("patient");
        if (study.Population.Padova is not null)
        {
            json.WriteNumber("uptake_shift", patient.UptakeShift);
            json.WriteNumber("liver_shift", patient.LiverShift);
        }
        else
        {
            foreach (var parameter in Parameter.WithVolume.Where(each => !each.IsOptional || each.Of(patient) != 0))
            {
                json.WriteNumber(parameter.Key, parameter.Of(patient));
            }
        }

        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, string key, Signal signal)
    {
        if (signal.Knots.Count > 0)
        {
            json.WriteStartObject(key);
            Timeline(json, signal.IsLinear ? "lines" : "steps", signal.Knots, knot => knot.Minute, knot => json.WriteNumber("value", knot.Value));
            json.WriteEndObject();
        }
    }

    private static void Timeline<T>(Utf8JsonWriter json, string key, IReadOnlyList<T> items, Func<T, double> minute, Action<T> rest)
    {
        if (items.Count > 0)
        {
            json.WriteObjects(key, items, item =>
            {
                json.WriteNumber("at", minute(item));
                rest(item);
            });
        }
    }
}

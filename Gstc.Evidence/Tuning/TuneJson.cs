using System.Text.Json;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Evidence;

/// <summary>The result of tuning as JSON. Glucose is in mg/dL.</summary>
internal static class TuneJson
{
    public static void Write(Utf8JsonWriter json, TuneResult result)
    {
        json.WriteNumber("format", 1);
        json.WriteString("verdict", result.Verdict.Id());
        json.WriteObjectOrNull("controller", result.Study, study => WriteGains(json, study));
        json.WriteObjectOrNull("certification", result.Certification, certification => ResultJson.WriteFields(json, certification));
        json.WriteString("goal", result.Goal.Id());
        json.WriteObjectOrNull("control", result.Control, control =>
        {
            json.WriteNumber("patients", control.Patients);
            json.WriteNumber("duration", control.Protocol.Duration);
            json.WriteObjectOrNull("tuned", control.Tuned, figures => WriteFigures(json, figures));
            json.WriteObjectOrNull("basal", control.Basal, figures => WriteFigures(json, figures));
            json.WriteString("warning", control.Warning);
        });
        json.WriteBoolean("kept_gains", result.KeptGains);
        json.WriteString("binding", result.Binding?.Id());
        json.WriteObjects("relaxations", result.Relaxations, relaxation =>
        {
            json.WriteString("assumption", relaxation.Assumption.Id());
            json.WriteString("change", relaxation.Change);
            json.WriteNumberOrNull("gain", relaxation.Gain);
            json.WriteBoolean("suffices", relaxation.Suffices);
        });
        WriteLargestMeal(json, result.LargestMeal);
        json.WriteObjectOrNull("full_rate", result.FullRate, run =>
        {
            json.WriteNumber("minute", run.Minute);
            json.WriteNumber("glucose", run.Value);
            json.WriteStrings("story", run.Story);
        });
        json.WriteBoolean("timed_out", result.TimedOut);
        json.WriteBoolean("out_of_memory", result.Findings.Cutoff == Cutoff.Memory);
    }

    public static void WriteLargestMeal(Utf8JsonWriter json, Study? largest) => json.WriteObjectOrNull("largest_meal", largest, study =>
    {
        json.WriteNumberOrNull("max_carbs", study.Meals.MaxCarbs?.ToDouble());
        json.WriteNumber("max_rate", (study.Meals.GivenRate ?? study.Meals.MaxRate).ToDouble());
        json.WriteObjectOrNull("controller", study, _ => WriteGains(json, study));
    });

    private static void WriteFigures(Utf8JsonWriter json, DayFigures figures)
    {
        json.WriteNumberOrNull("time_in_range", figures.TimeInRange);
        json.WriteNumberOrNull("time_below", figures.TimeBelow);
        json.WriteNumberOrNull("mean", figures.Mean);
        json.WriteNumberOrNull("insulin_per_day", figures.InsulinPerDay);
    }

    private static void WriteGains(Utf8JsonWriter json, Study study)
    {
        json.WriteStartArray("ramp");
        json.WriteNumberValue(study.Ramp.Low.ToDouble());
        json.WriteNumberValue(study.Ramp.High.ToDouble());
        json.WriteEndArray();
        json.WriteNumber("kappa1", study.Gains.Kappa1.ToDouble());
        json.WriteNumber("kappa2", study.Gains.Kappa2.ToDouble());
        foreach (var (name, width) in new[] { ("funnel_x", study.Gains.FunnelX), ("funnel_i", study.Gains.FunnelI) })
        {
            json.WriteObjectOrNull(name, width, funnel =>
            {
                json.WriteNumber("p", funnel.P.ToDouble());
                json.WriteNumber("q", funnel.Q.ToDouble());
                json.WriteNumber("mu", funnel.Mu.ToDouble());
            });
        }
    }
}

using System.Text.Json;
using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Trials;

public sealed partial class TrialResult
{
    /// <summary>The document that <c>gstc trial --json</c> writes.</summary>
    public string ToJson() => JsonText.Of(json =>
    {
        json.WriteStartObject();
        WriteFields(json);
        json.WriteEndObject();
    });

    /// <summary>
    /// The percentile bands and the control-variability grid, with the worst patient's shadow and cuts behind a guard.
    /// </summary>
    public string ToSvg() => ToSvg([this]);

    /// <summary>The plots of several trials of one study, one under another.</summary>
    internal static string ToSvg(IReadOnlyList<TrialResult> trials) => Svg.Of(
        Invariant($"{trials[0].Study.Name}: {string.Join(", then ", trials.Select(trial => trial.Scenario.Name()))}; N = {trials[0].Size:N0}"),
        [.. trials.SelectMany(trial => trial.Panels())]);

    internal void WriteFields(Utf8JsonWriter json)
    {
        json.WriteNumber("format", 1);
        json.WriteString("study", Study.Name);
        json.WritePlant(Study);
        json.WriteString("scenario", Scenario.Name());
        json.WriteString("controller", ControllerName);
        json.WriteNumber("size", Size);
        json.WriteNumber("seed", Seed);
        json.WriteProtocol(Protocol);
        json.WriteConsensusBands(Study);
        json.WriteNumber("violations", Violations);
        json.WriteNumber("violation_rate_bound", ViolationRateBound);
        json.WriteNumber("above_meal_bound", AboveMealBound);
        json.WriteGuard(Guarding);
        json.WriteObjectOrNull("metrics", this, _ =>
        {
            foreach (var metric in MetricNames.All)
            {
                Write(json, metric.Id(), metric, this[metric], PaperFigure(metric));
            }

            Write(json, "meal_peak", Metric.Maximum, MealPeak, PaperMealPeak);
        });
        json.WriteObjectOrNull("patients_meeting", this, _ => Array.ForEach(Enum.GetValues<ConsensusTarget>(), target => json.WriteNumber(target.Id(), PatientsMeeting(target))));
        json.WriteObjectOrNull("worst", Worst, worst =>
        {
            json.WriteNumber("number", worst.Number);
            json.WriteNumber("margin", worst.Margin);
            json.WriteString("name", worst.PadovaPatient?.Name);
            json.WriteObjectOrNull("parameters", worst, _ => WriteNumbers(json, ParametersOf(worst.Scenario.Patient)));
            json.WriteObjects("outages", worst.Scenario.Outages.Knots.Chunk(2), outage =>
                WriteNumbers(json, ("from", outage[0].Minute), ("to", outage[1].Minute)));
            json.WriteNumber("disturbance", worst.Scenario.Disturbance.At(0));
            json.WriteProtocol(new(Protocol.Duration, worst.Scenario.Meals));
            json.WriteMetrics(worst.Metrics);
        });
        json.WriteObjects("bands", Bands, band => WriteNumbers(
            json, ("minute", band.Minute), ("min", band.Min), ("p5", band.P5), ("p10", band.P10), ("p25", band.P25),
            ("median", band.Median), ("p75", band.P75), ("p90", band.P90), ("p95", band.P95), ("max", band.Max)));
        json.WriteStrings("warnings", Warnings);
    }

    /// <summary>The percentile bands with the median and the worst patient.</summary>
    internal Panel BandsPanel()
    {
        var apart = Bands.Count > 1 ? Bands[1].Minute : 1;
        Band[] bands =
        [
            new("All patients", Over(band => band.Min), Over(band => band.Max), apart),
            new("5th to 95th percentile", Over(band => band.P5), Over(band => band.P95), apart),
            new("25th to 75th", Over(band => band.P25), Over(band => band.P75), apart),
        ];
        Curve[] curves = [new("Median", Over(band => band.Median), apart), new("Worst patient", Worst.Glucose)];
        Curve[] shadows = Worst.Doses?.Shadow is { } shadow ? [shadow with { Label = "Their shadow" }] : [];
        return Plots.Bands(Study, bands, [.. curves, .. shadows], Protocol.Meals);

        double[] Over(Func<GlucoseBand, double> value) => [.. Bands.Select(value)];
    }

    /// <summary>The control-variability grid of the first thousand patients and the worst.</summary>
    internal Panel GridPanel()
    {
        var label = Size > TrialTotals.GridSize ? Invariant($"First {TrialTotals.GridSize:N0} patients") : "Patients";
        var others = totals.Grid.Where((_, index) => index + 1 != Worst.Number).Select(span => span with { Label = label });
        return VariabilityGrid.Of(Study.GlucoseUnit, [.. others, new("Worst patient", Worst.Metrics[Metric.Minimum], Worst.Metrics[Metric.Maximum])]);
    }

    private static void Write(Utf8JsonWriter json, string name, Metric like, MetricSummary? summary, (double Mean, double StandardDeviation)? paper) =>
        json.WriteObjectOrNull(name, summary, ours =>
        {
            WriteNumbers(json, ("mean", ours.Mean), ("sd", ours.StandardDeviation), ("min", ours.Min), ("max", ours.Max));
            if (paper is var (mean, deviation))
            {
                json.WriteStartObject("paper");
                WriteNumbers(json, ("mean", mean), ("sd", deviation));
                json.WriteBoolean("reproduced", PaperFigures.Reproduces(like, ours.Mean, mean));
                json.WriteEndObject();
            }
        });

    private Panel[] Panels() => Worst.Doses is { } doses
        ? [BandsPanel(), Plots.Insulin(Study, [doses with { Label = "Worst patient" }]), GridPanel()]
        : [BandsPanel(), GridPanel()];

    private (string, double)[] ParametersOf(Patient patient) => Study.Population.Padova is null
        ? [.. Parameter.WithVolume
            .Where(each => each.IsUsedBy(Study.Population))
            .Select(each => (each.Key, each.Of(patient)))]
        : [("uptake_shift", patient.UptakeShift), ("liver_shift", patient.LiverShift)];

    private static void WriteNumbers(Utf8JsonWriter json, params ReadOnlySpan<(string Name, double Value)> fields)
    {
        foreach (var (name, value) in fields)
        {
            json.WriteNumberOrNull(name, value);
        }
    }
}

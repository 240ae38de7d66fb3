using System.Text.Json;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>The five figures that the paper's third table gives for a patient and a protocol: mg/dL, and percentages of the day.</summary>
internal readonly record struct PadovaFigures(double Mean, double StandardDeviation, double InRange, double Below70, double Above180)
{
    /// <summary>Null where there are no <paramref name="metrics"/>.</summary>
    public static PadovaFigures? Of(Func<Metric, double?> metrics) => metrics(Metric.Mean) is { } mean
        ? new(
            mean,
            metrics(Metric.StandardDeviation) ?? 0,
            metrics(Metric.TimeInRange) ?? 0,
            (metrics(Metric.TimeLow) + metrics(Metric.TimeVeryLow)) ?? 0,
            (metrics(Metric.TimeHigh) + metrics(Metric.TimeVeryHigh)) ?? 0)
        : null;
}

/// <summary>The paper's evaluation on the UVA/Padova plant: a day of fasting and a day with 40, 60 and 40 g, with one set of gains.</summary>
public sealed class PadovaEvaluation
{
    private PadovaEvaluation(SimulationResult fasting, SimulationResult threeMeals) => (Fasting, ThreeMeals) = (fasting, threeMeals);

    /// <summary>The day without food.</summary>
    public SimulationResult Fasting { get; }

    /// <summary>The day with meals at 07:00, 12:00 and 18:00.</summary>
    public SimulationResult ThreeMeals { get; }

    /// <summary>The third table of Singh, Das, Basu and Jagtap, "Glycemic Safety Tube". It does not say who its six patients are.</summary>
    internal static IReadOnlyList<(string Name, PadovaFigures Fasting, PadovaFigures ThreeMeals)> Published { get; } =
    [
        ("Patient 1", new(141.1, 14.5, 100.00, 0, 0.00), new(132.8, 30.6, 92.08, 0, 7.92)),
        ("Patient 2", new(138.6, 14.9, 99.79, 0, 0.21), new(137.6, 30.3, 91.88, 0, 8.13)),
        ("Patient 3", new(136.5, 21.7, 98.96, 0, 1.04), new(149.0, 26.2, 89.58, 0, 10.42)),
        ("Patient 4", new(145.4, 13.2, 99.17, 0, 0.83), new(153.2, 21.7, 90.83, 0, 9.17)),
        ("Patient 5", new(137.8, 18.2, 100.00, 0, 0.00), new(143.2, 22.9, 97.29, 0, 2.71)),
        ("Patient 6", new(135.3, 19.3, 100.00, 0, 0.00), new(143.8, 20.7, 98.75, 0, 1.25)),
        ("Mean", new(139.1, 17.0, 99.65, 0, 0.35), new(143.3, 25.4, 93.40, 0, 6.60)),
    ];

    /// <summary>Runs both days on the UVA/Padova plant, in place of the plant and protocol of <paramref name="options"/>. Without options the sensor is <see cref="SensorKind.Cgm"/>.</summary>
    /// <exception cref="InputException">The options do not fit the study.</exception>
    public static PadovaEvaluation Run(Study study, SimulationOptions? options = null, CancellationToken cancellation = default)
    {
        options = (options ?? new() { Sensor = SensorKind.Cgm }) with { Plant = PlantKind.UvaPadova };
        return new(
            Simulation.Run(study, options with { Protocol = new(1440, []) }, cancellation),
            Simulation.Run(study, options with { Protocol = Simulation.ThreeMeals }, cancellation));
    }

    /// <summary>The document of <c>gstc simulate --paper --json</c>: both days, and the paper's figures.</summary>
    public string ToJson() => JsonText.Of(WriteJson);

    private void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteNumber("format", 1);
        json.WritePropertyName("fasting");
        SimulationJson.Write(Fasting, json);
        json.WritePropertyName("three_meals");
        SimulationJson.Write(ThreeMeals, json);
        json.WriteObjects("paper", Published, row =>
        {
            json.WriteString("name", row.Name);
            Write("fasting", row.Fasting);
            Write("three_meals", row.ThreeMeals);
        });
        json.WriteStrings("warnings", ThreeMeals.Warnings);
        json.WriteEndObject();

        void Write(string name, PadovaFigures figures)
        {
            json.WriteStartObject(name);
            json.WriteNumber(Metric.Mean.Id(), figures.Mean);
            json.WriteNumber(Metric.StandardDeviation.Id(), figures.StandardDeviation);
            json.WriteNumber(Metric.TimeInRange.Id(), figures.InRange);
            json.WriteNumber(ConsensusTarget.TimeBelow70.Id(), figures.Below70);
            json.WriteNumber(ConsensusTarget.TimeAbove180.Id(), figures.Above180);
            json.WriteEndObject();
        }
    }
}

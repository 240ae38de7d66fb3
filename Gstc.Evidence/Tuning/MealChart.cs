using Gstc.Model;
using Gstc.Trials;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Gstc.Evidence;

/// <summary>What can be certified at one spread of the population.</summary>
public sealed class MealChartPoint
{
    internal MealChartPoint(double spread, Study? largestMeal, double? impossible) => (Spread, LargestMeal, Impossible) = (spread, largestMeal, impossible);

    /// <summary>The spread of the widest interval, per cent.</summary>
    public double Spread { get; }

    /// <summary>The study at this spread with the largest meal for which gains were found and proved, and with those gains; or null.</summary>
    public Study? LargestMeal { get; }

    /// <summary>That meal, in the chart's unit.</summary>
    public double? Certified => (LargestMeal?.Meals.MaxCarbs ?? LargestMeal?.Meals.GivenRate)?.ToDouble();

    /// <summary>The smallest meal that no controller can hold from rest, in the chart's unit; null if none was found.</summary>
    public double? Impossible { get; }
}

/// <summary>The largest certified meal against the spread of the population, with gains tuned for each spread.</summary>
public sealed class MealChart
{
    private readonly Study study;

    internal MealChart(Study study, IReadOnlyList<MealChartPoint> points, Cutoff cutoff) =>
        (this.study, Points, Cutoff, Unit) = (study, points, cutoff, Ladder.OfMeals(study).Unit);

    /// <summary>The unit of meals: <c>g</c>, or <c>mg/dL/min</c> if the study gives a rate.</summary>
    public string Unit { get; }

    /// <summary>From the narrowest population to the widest.</summary>
    public IReadOnlyList<MealChartPoint> Points { get; }

    /// <summary>Whether the time-out ended the work, so that the widest spreads are missing, or show only what the gains given certify.</summary>
    public bool TimedOut => Cutoff == Cutoff.Time;

    /// <summary>What the certified meals do not cover, and whether memory ran out.</summary>
    public IReadOnlyList<string> Warnings =>
        [.. Advice.Warnings(study, Points.Select(point => point.LargestMeal), Cutoff)];

    internal Cutoff Cutoff { get; }

    /// <summary>A row for each spread, under a heading.</summary>
    internal IEnumerable<string[]> Rows => Points
        .Select(point => new[] { $"{Wording.Number(point.Spread)}%", Text(point.Certified) ?? "none", Text(point.Impossible) ?? "not found" })
        .Prepend(["spread", "largest certified meal", study.IsContinuous ? "from rest, no controller from" : "no controller from"]);

    /// <summary>The chart as an SVG file.</summary>
    public string ToSvg()
    {
        var (scale, unit) = Unit == "g" ? (1, Unit) : (study.GlucoseUnit.FromMgPerDl(1), study.GlucoseUnit.Symbol() + "/min");
        var most = Points.Select(point => Math.Max(point.Certified ?? 0, point.Impossible ?? 0)).Append(0).Max() * scale;
        var (panel, widest) = (new Panel("The largest certified meal against the spread of the population", 400), Points.Select(point => point.Spread).Append(1).Max());
        panel.AddAxis(AxisPosition.Bottom, "Spread of the population (%)", -widest / 40, widest * 41 / 40);
        panel.AddAxis(AxisPosition.Left, $"Meal ({unit})", 0, most > 0 ? 1.15 * most : 1);
        var scope = !study.Required.Contains(Claim.Glucose) ? " (not for glucose)" : study.IsContinuous ? " (starting inside the funnels)"
            : study.HasUpperLimit ? "" : " (for the low limit alone)";
        Add($"Largest meal certified{scope}, with gains tuned for each spread", Panel.Colour(0), LineStyle.Solid, point => point.Certified);
        if (study.HasUpperLimit)
        {
            Add("No controller can hold this meal or a larger one" + (study.IsContinuous ? " from rest" : ""), Panel.Limit, LineStyle.Dash, point => point.Impossible);
        }

        return Svg.Of(study.Name, panel);

        void Add(string title, OxyColor colour, LineStyle style, Func<MealChartPoint, double?> meal) => panel.Model.Series.Add(new LineSeries
        {
            Title = title,
            Color = colour,
            LineStyle = style,
            MarkerType = MarkerType.Circle,
            MarkerFill = colour,
            LabelFormatString = "{1:0.###}",
            ItemsSource = Points.Where(point => meal(point) is not null).Select(point => new DataPoint(point.Spread, meal(point)!.Value * scale)).ToList(),
        });
    }

    /// <summary>What <c>gstc tune --chart FILE --json</c> prints.</summary>
    public string ToJson() => ResultJson.Document(json =>
    {
        json.WriteNumber("format", 1);
        json.WriteString("unit", Unit);
        json.WriteObjects("points", Points, point =>
        {
            json.WriteNumber("spread", point.Spread);
            json.WriteNumberOrNull("certified", point.Certified);
            json.WriteNumberOrNull("impossible", point.Impossible);
            TuneJson.WriteLargestMeal(json, point.LargestMeal);
        });
        json.WriteStrings("warnings", Warnings);
        json.WriteBoolean("timed_out", TimedOut);
        json.WriteBoolean("out_of_memory", Cutoff == Cutoff.Memory);
    });

    private string? Text(double? meal) => meal is { } value ? Ladder.Text(value, Unit, study.GlucoseUnit) : null;
}

using Gstc.Model;
using OxyPlot;

namespace Gstc.Trials;

/// <summary>A log's readings beside the fit and beside the predictions of days that were held out, over the insulin and meals that drove both.</summary>
internal sealed class FitPlot
{
    /// <summary>Of a longer log the last so many days are drawn, as more could not be read.</summary>
    private const int MostDays = 14;

    private const int Apart = 5, Hour = 60;

    private static readonly OxyColor Grey = OxyColor.FromRgb(0x8C, 0x8C, 0x8C);

    private readonly Calibration calibration;
    private readonly LogGrid log;
    private readonly GlucoseUnit unit;
    private readonly double start, minutes;

    public FitPlot(Calibration calibration, GlucoseUnit unit)
    {
        this.calibration = calibration;
        this.unit = unit;
        log = calibration.Log;
        var end = log.Readings[^1].Minute;
        start = Calibration.Day * Math.Max(0, Math.Ceiling(end / Calibration.Day) - MostDays);
        minutes = end - start;
    }

    /// <summary><paramref name="lowest"/> is <see cref="Widening.Lowest"/>, if there is a study.</summary>
    public string ToSvg(string name, double[]? lowest)
    {
        var readings = Over("Readings", [.. log.Readings.Select(reading => reading.Glucose)]);
        var fitted = Over(Labelled("Fit", calibration.Error), calibration.Fitted);
        var predicted = Over(Labelled("Predicted on held-out days", calibration.HeldOutError), calibration.HeldOut);
        double[] shown = [.. readings.Values, .. fitted.Values, .. predicted.Values];

        var fit = Glucose("The readings and the fitted model", readings, shown);
        fit.Draw(fitted, Panel.Colour(0), 1.5);
        if (lowest is not null)
        {
            fit.Draw(Over("The study's lowest patients", lowest), Panel.Colour(2), 1, isDashed: true);
        }

        var test = Glucose("The readings, and predictions by models that did not see those days", readings, shown);
        test.Draw(predicted, Panel.Colour(1), 1.5);
        test.Draw(Over(Labelled("A constant", calibration.ConstantError), calibration.Constant), Panel.Ink, 1, isDashed: true);
        var title = start > 0 ? $"The last {MostDays} days of {name}; errors are of all days" : name;
        return Svg.Of(title, fit.Panel, test.Panel, Inputs());
    }

    private static string Labelled(string label, double error) => FormattableString.Invariant($"{label}, error {100 * error:F1}%");

    private TimePanel Glucose(string description, Curve readings, double[] shown)
    {
        var bands = ConsensusBands.Of(unit);
        var panel = new TimePanel(description, 280, minutes, $"Glucose ({unit.Symbol()})", unit.InMgPerDl().ToDouble(), [.. shown, bands.VeryLow, bands.High]);
        panel.ShadeTarget(unit);
        panel.Limit(bands.Low, "", VerticalAlignment.Top);
        panel.Draw(readings, Grey, 1);
        return panel;
    }

    private Panel Inputs()
    {
        var units = new double[(int)(minutes / Hour) + 1];
        var meals = new List<(double, string)>();
        foreach (var stretch in log.Stretches)
        {
            foreach (var (step, rate) in stretch.Insulin.Index())
            {
                var minute = stretch.Start + (step * LogGrid.Step) - start;
                if (minute >= 0 && minute <= minutes)
                {
                    units[(int)(minute / Hour)] += rate * LogGrid.Step / 1000;
                    meals.AddRange(stretch.Carbs[step] > 0 ? [(minute, "")] : []);
                }
            }
        }

        var panel = new TimePanel("The insulin of each hour, and the meals", 180, minutes, "Insulin (U/h)", 1, [0, .. units]);
        var held = Enumerable.Range(0, (int)(minutes / Apart) + 1).Select(k => units[k * Apart / Hour]);
        panel.Draw(new Curve("Insulin in each hour; triangles mark meals", [.. held], Apart), Panel.Colour(0), 1);
        panel.Mark(meals);
        return panel.Panel;
    }

    /// <summary>A value for each reading, at even times and with the log's gaps.</summary>
    private Curve Over(string label, double[] values) =>
        Curve.Between(label, [.. log.Readings.Select(reading => reading.Minute - start)], values, minutes);
}

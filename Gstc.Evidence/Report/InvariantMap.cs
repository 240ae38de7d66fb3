using Gstc.Model;
using Gstc.Trials;
using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Interval = Gstc.Verify.Checking.Interval;

namespace Gstc.Evidence.Report;

/// <summary>An invariant over the plane of the estimates, shaded once by its lowest glucose and once by its highest. Darker is nearer the limit.</summary>
internal static class InvariantMap
{
    private const int Columns = 156, Rows = 60, Shades = 5;

    public static Panel[] Of(Study study, Certificate certificate, WitnessedRun? lowest, WitnessedRun? highest)
    {
        var footprint = Footprint.Of(study, certificate, Columns, Rows);
        return
        [
            Draw(study, footprint, "Lowest", glucose => glucose.Lo, OxyColor.Parse("#08306B"), OxyColor.Parse("#DEEBF7"), lowest),
            Draw(study, footprint, "Highest", glucose => glucose.Hi, OxyColor.Parse("#FEE6CE"), OxyColor.Parse("#A63603"), highest),
        ];
    }

    private static Panel Draw(
        Study study,
        Footprint footprint,
        string end,
        Func<Interval, double> bound,
        OxyColor least,
        OxyColor most,
        WitnessedRun? run)
    {
        var (unit, action, insulin) = (study.GlucoseUnit, footprint.Action, footprint.Insulin);
        var (width, height) = ((action.Hi - action.Lo) / Columns, (insulin.Hi - insulin.Lo) / Rows);
        var panel = new Panel($"The invariant over the two estimates, shaded by the {end.ToLowerInvariant()} glucose that it allows", 330);
        panel.AddAxis(AxisPosition.Bottom, "Estimated insulin action (1/min)", action.Lo - (2 * width), action.Hi + (2 * width)).IntervalLength = 80;
        panel.AddAxis(AxisPosition.Left, "Estimated plasma insulin (mU/L)", insulin.Lo - (2 * height), insulin.Hi + (2 * height));

        double[] bounds = [.. footprint.Glucose.OfType<Interval>().Select(bound)];
        var (bottom, step) = (bounds.Min(), Math.Max(bounds.Max() - bounds.Min(), 1) / Shades);
        for (var row = 0; row < Rows; row++)
        {
            // Neighbours of one shade become one rectangle, which keeps the page small.
            for (var (first, next) = (0, 1); first < Columns; next++)
            {
                if (next == Columns || Shade(next, row) != Shade(first, row))
                {
                    Fill(first, next, row);
                    first = next;
                }
            }
        }

        panel.Model.Legends[0].LegendTitle = $"{end} glucose allowed ({unit.Symbol()})";
        panel.Model.Legends[0].LegendItemSpacing = 12;
        for (var shade = 0; shade < Shades; shade++)
        {
            var range = new ValueRange(bottom + (shade * step), bottom + ((shade + 1) * step));
            var title = Wording.Outward(range, unit == GlucoseUnit.MgPerDl ? 0 : 1, unit.InMgPerDl());
            panel.Model.Series.Add(new ScatterSeries { Title = title, MarkerType = MarkerType.Square, MarkerSize = 6, MarkerFill = Colour(shade) });
        }

        if (run?.Rows is { } course)
        {
            var estimates = course.Select(row => row.Stages?.Estimate).OfType<Estimate>();
            var path = new ScatterSeries
            {
                Title = $"{end} run",
                MarkerType = MarkerType.Circle,
                MarkerSize = 2.2,
                MarkerFill = OxyColors.White,
                MarkerStroke = Panel.Ink,
                MarkerStrokeThickness = 0.8,
            };

            // A run of weeks has more samples than the eye or the page can hold.
            var dots = estimates.DistinctBy(at => ((int)(4 * at.Action / width), (int)(4 * at.Insulin / height)));
            path.Points.AddRange(dots.Select(estimate => new ScatterPoint(estimate.Action, estimate.Insulin)));
            panel.Model.Series.Add(path);
        }

        return panel;

        int? Shade(int column, int row) => footprint.Glucose[column, row] is { } glucose ? Math.Min(Shades - 1, (int)((bound(glucose) - bottom) / step)) : null;

        OxyColor Colour(int shade) => OxyColor.Interpolate(least, most, shade / (Shades - 1.0));

        void Fill(int first, int next, int row)
        {
            if (Shade(first, row) is { } shade)
            {
                panel.Model.Annotations.Add(new RectangleAnnotation
                {
                    MinimumX = action.Lo + (first * width),
                    MaximumX = action.Lo + (next * width),
                    MinimumY = insulin.Lo + (row * height),
                    MaximumY = insulin.Lo + ((row + 1) * height),
                    Fill = Colour(shade),
                    Layer = AnnotationLayer.BelowSeries,
                    EdgeRenderingMode = EdgeRenderingMode.PreferSpeed,
                });
            }
        }
    }
}

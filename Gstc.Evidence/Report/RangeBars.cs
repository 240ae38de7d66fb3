using Gstc.Model;
using Gstc.Trials;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace Gstc.Evidence.Report;

/// <summary>The proved and the witnessed glucose range as bars between the limits.</summary>
internal static class RangeBars
{
    public static Panel Of(Study study, ValueRange? proved, ValueRange? witnessed, BundleScope scope)
    {
        var (unit, low) = (study.GlucoseUnit, study.SafeRange.Low.ToDouble());

        // With no upper limit, the plot is as wide as what was proved. A guard's bar has no end, and runs off it.
        var shaded = Plots.Shaded(study);
        var aimedTop = Math.Max(study.AimedRange.High.ToDouble(), shaded.High);
        var high = study.HasUpperLimit || study.Device.Guard ? aimedTop : Math.Max(aimedTop, proved?.High ?? aimedTop);

        // A run that went far astray is cut off at the plot's edge. The table has its figure.
        var (seen, span) = (witnessed is { Low: > double.NegativeInfinity, High: < double.PositiveInfinity } finite ? finite : new(low, high), high - low);
        var from = Math.Min(Math.Clamp(seen.Low, low - span, low), shaded.Low) - (span / 10);
        var to = Math.Clamp(seen.High, high, high + (4 * span)) + (span / 10);

        var panel = new Panel("The proved and the witnessed glucose range against the limits", 150);
        panel.Model.PlotMargins = new(76, 8, 14, 40);
        panel.AddAxis(AxisPosition.Bottom, $"Glucose ({unit.Symbol()})", unit.FromMgPerDl(from), unit.FromMgPerDl(to));
        var rows = panel.AddAxis(AxisPosition.Left, "", -0.6, 1.9);
        (rows.MajorStep, rows.MajorGridlineStyle, rows.LabelFormatter) = (1, LineStyle.None, row => row > 0.5 ? "Proved" : scope == BundleScope.Cohort ? "Violations" : "Witnessed");

        var marks = panel.Model.Annotations;
        marks.Add(new RectangleAnnotation
        {
            MinimumX = unit.FromMgPerDl(shaded.Low),
            MaximumX = unit.FromMgPerDl(shaded.High),
            Fill = Panel.Safe,
            Layer = AnnotationLayer.BelowAxes,
        });
        Bar(1, proved, OxyColor.FromRgb(0x00, 0x30, 0x55), "no proof");
        Bar(0, witnessed, Panel.Colour(0), scope == BundleScope.Cohort ? "none found" : "the search did not finish");
        Limit(study.SafeRange.Low, "low limit", HorizontalAlignment.Left);
        if (study.HasUpperLimit)
        {
            Limit(study.SafeRange.High, "high limit", HorizontalAlignment.Right);
        }

        return panel;

        void Bar(int row, ValueRange? range, OxyColor colour, string otherwise)
        {
            var (start, end) = range is { } known ? (Math.Max(known.Low, from), Math.Min(known.High, to)) : (low, high);
            marks.Add(new RectangleAnnotation
            {
                MinimumX = unit.FromMgPerDl(start),
                MaximumX = unit.FromMgPerDl(Math.Max(end, start + (span / 400))),
                MinimumY = row - 0.27,
                MaximumY = row + 0.27,
                Fill = range is null ? OxyColors.Undefined : colour,
                Text = range is not { } shown ? otherwise : end - start > (to - from) / 4 ? Wording.Proved(shown, unit) : "",
                TextColor = range is null ? Panel.Ink : OxyColors.White,
            });
        }

        void Limit(Exact glucose, string name, HorizontalAlignment side)
        {
            var at = unit.FromMgPerDl(glucose.ToDouble());
            marks.Add(new LineAnnotation { Type = LineAnnotationType.Vertical, X = at, Color = Panel.Limit, LineStyle = LineStyle.Dash });
            marks.Add(new TextAnnotation
            {
                Text = $"{name} {Wording.Glucose(glucose, unit)}",
                TextPosition = new(at, 1.62),
                Offset = new(side == HorizontalAlignment.Left ? 5 : -5, 0),
                TextHorizontalAlignment = side,
                TextVerticalAlignment = VerticalAlignment.Middle,
                TextColor = Panel.Limit,
                FontSize = 11,
                StrokeThickness = 0,
            });
        }
    }
}

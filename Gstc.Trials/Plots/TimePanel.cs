using Gstc.Model;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Gstc.Trials;

/// <summary>Draws on a panel whose horizontal axis is time. Values come in the library's units and are divided by a unit to be read.</summary>
internal sealed class TimePanel
{
    /// <summary>A run that diverged is cut off here, where an axis can still be labelled.</summary>
    private const double Largest = 1e6;

    private readonly double minutesPerUnit, valuePerUnit, end;
    private readonly LinearAxis times, values;

    /// <summary>The limits' labels keep to the side that is further from a violation.</summary>
    private readonly bool labelsOnLeft;

    /// <summary>The vertical axis covers <paramref name="covered"/> with a little room, and goes below 0 only if they do.</summary>
    public TimePanel(
        string description, double height, double lastMinute, string valueTitle, double valuePerUnit, IEnumerable<double> covered, Violation? violation = null)
    {
        Panel = new(violation?.Label is { } words ? $"{description}, with the violation marked: {words}" : description, height);
        lastMinute = Math.Max(lastMinute, violation?.Minute ?? 0);
        var (unit, minutes, steps) = lastMinute switch
        {
            <= 180 => ("min", 1, new[] { 1, 2, 5, 10, 15 }),
            <= 6 * 1440 => ("h", 60, [1, 2, 3, 6, 12]),
            _ => ("days", 1440, [1, 2, 7, 14, 30]),
        };
        (minutesPerUnit, this.valuePerUnit, end) = (minutes, valuePerUnit, Math.Max(lastMinute, 1) / minutes);
        times = Panel.AddAxis(AxisPosition.Bottom, $"Time ({unit})", 0, end);
        times.MajorStep = steps.FirstOrDefault(step => end / step <= 12, steps[^1]);

        var (low, high) = covered.Where(double.IsFinite).Select(value => Math.Clamp(value, -Largest, Largest))
            .Aggregate((Low: Largest, High: -Largest), (seen, value) => (Math.Min(seen.Low, value), Math.Max(seen.High, value)));
        var room = high > low ? 0.1 * (high - low) : 1;
        values = Panel.AddAxis(AxisPosition.Left, valueTitle, (low >= 0 ? Math.Max(-room / 4, low - room) : low - room) / valuePerUnit, (high + room) / valuePerUnit);
        values.IntervalLength = 28;
        if (violation is not null)
        {
            labelsOnLeft = violation.Minute >= lastMinute / 2 && violation.Minute > 0;
            Mark(violation);
        }
    }

    public Panel Panel { get; }

    private double LabelsAt => (labelsOnLeft ? 0.007 : 0.993) * end;

    private HorizontalAlignment LabelSide => labelsOnLeft ? HorizontalAlignment.Left : HorizontalAlignment.Right;

    /// <summary>Shades the allowed values and draws a limit at each end.</summary>
    public void Allow(double low, double high, string lowLabel, string highLabel)
    {
        Shade(low, high);
        Limit(low, lowLabel, VerticalAlignment.Top);
        Limit(high, highLabel, VerticalAlignment.Bottom);
    }

    /// <summary>Shades the consensus range of glucose. It is no limit, so it has a name and no lines.</summary>
    public void ShadeTarget(GlucoseUnit unit, bool isNamedAtTop = false)
    {
        var bands = ConsensusBands.Of(unit);
        Shade(bands.Low, bands.High);
        Panel.Model.Annotations.Add(new TextAnnotation
        {
            Text = $"target {Plots.TargetRange(unit)}",
            TextPosition = new(LabelsAt, (isNamedAtTop ? bands.High : bands.Low) / valuePerUnit),
            Offset = new(0, isNamedAtTop ? 3 : -3),
            Padding = new(0),
            StrokeThickness = 0,
            TextColor = Panel.Target,
            FontSize = 11,
            TextHorizontalAlignment = LabelSide,
            TextVerticalAlignment = isNamedAtTop ? VerticalAlignment.Top : VerticalAlignment.Bottom,
        });
    }

    public void Limit(double value, string label, VerticalAlignment anchor) => Panel.Model.Annotations.Add(new LineAnnotation
    {
        Type = LineAnnotationType.Horizontal,
        Y = value / valuePerUnit,
        Color = Panel.Limit,
        LineStyle = LineStyle.Dash,
        Text = label,
        TextColor = Panel.Limit,
        FontSize = 11,
        TextPosition = new(
            LabelsAt,
            (value / valuePerUnit)
                + ((anchor == VerticalAlignment.Top ? -5 : 6) * (values.Maximum - values.Minimum) / Panel.Height)),
        TextHorizontalAlignment = LabelSide,
        TextVerticalAlignment = anchor,
    });

    /// <summary>Makes this one of a stack of low panels, each named in its corner, of which only the last has its times written out.</summary>
    public void Stack(string name, bool isLast)
    {
        Panel.Model.IsLegendVisible = false;
        Panel.Model.Padding = new(Panel.Model.Padding.Left, 0, Panel.Model.Padding.Right, isLast ? Panel.Model.Padding.Bottom : 0);
        var margins = Panel.Model.PlotMargins;
        Panel.Model.PlotMargins = new(margins.Left, 2, margins.Right, isLast ? margins.Bottom : 6);
        values.IntervalLength = 18;
        if (!isLast)
        {
            times.Title = null;
            times.LabelFormatter = _ => "";
        }

        Panel.Model.Annotations.Add(new TextAnnotation
        {
            Text = Svg.Literal(name),
            TextPosition = new(0, values.Maximum),
            Offset = new(6, 3),
            Padding = new(0),
            StrokeThickness = 0,
            FontWeight = FontWeights.Bold,
            FontSize = 11,
            TextHorizontalAlignment = HorizontalAlignment.Left,
            TextVerticalAlignment = VerticalAlignment.Top,
        });
    }

    /// <summary>Curves that share a label share a colour and one legend entry. Too many labels for the colours get no legend.</summary>
    public void Draw(IReadOnlyList<Curve> curves)
    {
        var labels = curves.Select(curve => curve.Label).Distinct().ToList();
        var named = new HashSet<string>();
        foreach (var curve in curves)
        {
            var colour = Panel.Colour(labels.Count <= Panel.ColourCount ? labels.IndexOf(curve.Label) : 0);
            var title = labels.Count <= Panel.ColourCount && named.Add(curve.Label) ? curve.Label : "";
            var isCrowd = curves.Count > Panel.ColourCount;

            // Neighbours in a list are often alike, as two estimators under one law are, and a dashed one lets the other show through.
            var isDashed = !isCrowd && labels.Count > 3 && labels.IndexOf(curve.Label) % 2 == 1;
            Draw(curve with { Label = title }, isCrowd ? OxyColor.FromAColor(0xB0, colour) : colour, curves.Count > 3 ? 1.1 : 1.7, isDashed);
        }
    }

    public void Draw(Curve curve, OxyColor colour, double thickness, bool isDashed = false)
    {
        var series = new LineSeries { Title = Svg.Literal(curve.Label), Color = colour, StrokeThickness = thickness, MinimumSegmentLength = 1 };
        series.Dashes = isDashed ? [6, 5] : null;
        series.Points.AddRange(Points(curve));
        Panel.Model.Series.Add(series);
    }

    public void Draw(Band band, OxyColor fill)
    {
        var series = new AreaSeries { Title = Svg.Literal(band.Label), Fill = fill, Color = fill, Color2 = fill, StrokeThickness = 0.5, MinimumSegmentLength = 1 };
        series.Points.AddRange(Points(new("", band.Low, band.MinutesApart)));
        series.Points2.AddRange(Points(new("", band.High, band.MinutesApart)));
        Panel.Model.Series.Add(series);
    }

    /// <summary>Marks values in the colour of a limit. Of those that would hide each other, one is drawn.</summary>
    public void Dots(string label, IReadOnlyList<(double Minute, double Value)> dots)
    {
        var series = new ScatterSeries
        {
            Title = Svg.Literal(label),
            MarkerType = MarkerType.Circle,
            MarkerSize = 2.5,
            MarkerFill = Panel.Limit,
        };
        series.Points.AddRange(dots
            .Select(dot => new ScatterPoint(dot.Minute / minutesPerUnit, dot.Value / valuePerUnit))
            .DistinctBy(dot => ((int)(300 * dot.X / end), (int)(80 * dot.Y / (values.Maximum - values.Minimum)))));
        if (dots.Count > 0)
        {
            Panel.Model.Series.Add(series);
        }
    }

    /// <summary>Marks moments along the bottom edge, with their labels where those have room.</summary>
    public void Mark(IReadOnlyList<(double Minute, string Label)> moments)
    {
        var free = double.NegativeInfinity;
        foreach (var (minute, label) in moments)
        {
            var at = minute / minutesPerUnit;
            var fits = at >= free;
            free = fits ? at + (end / 26) : free;
            Panel.Model.Annotations.Add(new PointAnnotation
            {
                X = at,
                Y = values.Minimum,
                Shape = MarkerType.Triangle,
                Size = 5,
                Fill = Panel.Ink,
                Text = fits ? label : "",
                FontSize = 10,
                TextMargin = -20,
                TextHorizontalAlignment = at < end / 50 ? HorizontalAlignment.Left : at > end * 49 / 50 ? HorizontalAlignment.Right : HorizontalAlignment.Center,
                TextVerticalAlignment = VerticalAlignment.Top,
            });
        }
    }

    /// <summary>A line at its minute, and a ring round its value that the legend explains. A value beyond the axis is ringed at the edge.</summary>
    private void Mark(Violation violation)
    {
        // A counterexample ends at its violation, or starts with it, and the frame would hide the mark there.
        var at = violation.Minute / minutesPerUnit;
        var room = end / 50;
        times.Minimum = Math.Min(0, at - room);
        times.Maximum = Math.Max(end, at + room);
        Panel.Model.Annotations.Add(new LineAnnotation { Type = LineAnnotationType.Vertical, X = at, Color = Panel.Limit, LineStyle = LineStyle.Solid });
        if (violation.Label is null)
        {
            return;
        }

        var edge = (values.Maximum - values.Minimum) / 25;
        var level = double.IsNaN(violation.Value) ? values.Maximum : violation.Value / valuePerUnit;
        var ring = new ScatterSeries
        {
            Title = Svg.Literal($"Violation: {violation.Label}"),
            MarkerType = MarkerType.Circle,
            MarkerSize = 6,
            MarkerFill = OxyColor.FromAColor(0x30, Panel.Limit),
            MarkerStroke = Panel.Limit,
            MarkerStrokeThickness = 2,
        };
        ring.Points.Add(new(at, Math.Clamp(level, values.Minimum + edge, values.Maximum - edge)));
        Panel.Model.Series.Add(ring);
    }

    private void Shade(double low, double high) => Panel.Model.Annotations.Add(new RectangleAnnotation
    {
        MinimumY = low / valuePerUnit,
        MaximumY = high / valuePerUnit,
        Fill = Panel.Safe,
        Layer = AnnotationLayer.BelowAxes,
    });

    private IEnumerable<DataPoint> Points(Curve curve) =>
        curve.Points(minutesPerUnit, valuePerUnit).Select(point => new DataPoint(point.X, Math.Clamp(point.Y, -2 * Largest, 2 * Largest)));
}

using Gstc.Model;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using static System.FormattableString;

namespace Gstc.Trials;

/// <summary>One patient's lowest and highest glucose in mg/dL. Patients with the same label share a colour.</summary>
internal readonly record struct GlucoseSpan(string Label, double Min, double Max);

/// <summary>The control-variability grid of Magni and others (2008): each patient is a point, in one of nine zones.</summary>
internal static class VariabilityGrid
{
    private static readonly int[] MinLevels = [110, 90, 70, 50], MaxLevels = [110, 180, 300, 400];

    private static readonly (string Name, string Fill)[][] Zones =
    [
        [("A", "#B9E2B9"), ("Lower B", "#E0F2D8"), ("Lower C", "#FFF5C2")],
        [("Upper B", "#E0F2D8"), ("B", "#E0F2D8"), ("Lower D", "#FDDDB5")],
        [("Upper C", "#FFF5C2"), ("Upper D", "#FDDDB5"), ("E", "#F7BDB8")],
    ];

    /// <summary>The grid. A patient beyond it is drawn on its edge.</summary>
    public static Panel Of(GlucoseUnit unit, IReadOnlyList<GlucoseSpan> patients)
    {
        var panel = new Panel("Control-variability grid: each patient's lowest glucose against the highest", 440);
        panel.Model.PlotMargins = new(230, double.NaN, 190, 40);

        // The zones end at the levels that the axes show.
        var minEdges = Array.ConvertAll(MinLevels, level => ConsensusBands.Stated(level, unit));
        var maxEdges = Array.ConvertAll(MaxLevels, level => ConsensusBands.Stated(level, unit));
        AddAxis(AxisPosition.Bottom, "Lowest", minEdges, "≥", "≤");
        AddAxis(AxisPosition.Left, "Highest", maxEdges, "≤", "≥");

        var cells = patients.CountBy(Cell).ToDictionary();
        foreach (var (row, column) in Enumerable.Range(0, 9).Select(k => (k / 3, k % 3)))
        {
            var (name, fill) = Zones[row][column];
            panel.Model.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = column,
                MaximumX = column + 1,
                MinimumY = row,
                MaximumY = row + 1,
                Fill = OxyColor.Parse(fill),
                Layer = AnnotationLayer.BelowAxes,
            });
            panel.Model.Annotations.Add(new TextAnnotation
            {
                Background = OxyColor.FromAColor(0xD0, OxyColor.Parse(fill)),
                StrokeThickness = 0,
                Padding = new(2, 0, 2, 0),
                TextVerticalAlignment = VerticalAlignment.Middle,
                Text = cells.TryGetValue((row, column), out var count) ? Invariant($"{name}: {count}") : name,
                TextPosition = new(column + 0.5, row + 0.9),
            });
        }

        var groups = patients.GroupBy(patient => patient.Label).ToList();
        foreach (var (index, group) in (groups.Count <= Panel.ColourCount ? groups : patients.GroupBy(_ => "")).Index())
        {
            var series = new ScatterSeries
            {
                Title = Svg.Literal(group.Key),
                MarkerType = MarkerType.Circle,
                MarkerSize = patients.Count > 200 ? 2 : 4,
                MarkerFill = OxyColor.FromAColor(0xC0, Panel.Colour(index)),
            };
            series.Points.AddRange(group.Select(patient => new ScatterPoint(Inside(Position(patient.Min, minEdges)), Inside(Position(patient.Max, maxEdges)))));
            panel.Model.Series.Add(series);
        }

        return panel;

        void AddAxis(AxisPosition position, string end, double[] edges, string first, string last)
        {
            var axis = panel.AddAxis(position, $"{end} glucose ({unit.Symbol()})", 0, 3);
            axis.MajorStep = 1;
            axis.LabelFormatter = at => Invariant($"{(at < 0.5 ? first : at > 2.5 ? last : "")}{unit.FromMgPerDl(edges[(int)Math.Round(at)]):0.#}");
        }

        (int Row, int Column) Cell(GlucoseSpan patient) => (Zone(patient.Max, maxEdges), Zone(patient.Min, minEdges));

        static double Inside(double position) => Math.Clamp(position, 0.04, 2.96);
    }

    /// <summary>A value on an edge, or a rounding away from it, counts for the better zone.</summary>
    private static int Zone(double glucose, double[] edges) => Math.Max(0, (int)Math.Ceiling(Position(glucose, edges) - 1e-12) - 1);

    /// <summary>From 0 to 3, linear between edges. NaN is the worst.</summary>
    private static double Position(double glucose, double[] edges) =>
        double.IsNaN(glucose) ? 3 : Enumerable.Range(0, 3).Sum(k => Math.Clamp((glucose - edges[k]) / (edges[k + 1] - edges[k]), 0, 1));
}

using System.Globalization;
using System.Xml.Linq;

namespace Gstc.Trials.Tests;

public class PlotTests
{
    private static readonly Curve Wave = new("wave", [.. Enumerable.Range(0, 1441).Select(minute => 120.5 + (40 * Math.Sin(minute / 100.0)))]);

    [Fact]
    public void Users_text_stays_text()
    {
        const string label = "<script>a_{1}^{2}&amp;\"é😀";
        var svg = XElement.Parse(Svg.Of(label + "\u001b\uFFFF", Plots.Glucose(StudyIn(), [Wave with { Label = label }])));
        Assert.Contains(label, Texts(svg));
        Assert.Contains(label + " \uFFFD", Texts(svg));
        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName == "script");
    }

    [Fact]
    public void The_bytes_do_not_depend_on_the_culture()
    {
        var (expected, before) = (Everything(), CultureInfo.CurrentCulture);
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NegativeSign) = (",", "−");
        CultureInfo.CurrentCulture = odd;
        try
        {
            Assert.Equal(expected, Everything());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Glucose_is_shown_in_the_studys_unit()
    {
        var panel = Plots.Glucose(StudyIn(GlucoseUnit.MmolPerL), [new("", [180.16, 90.08])]);
        var texts = Texts(XElement.Parse(Svg.Of("", panel)));
        Assert.Contains("Glucose (mmol/L)", texts);
        Assert.Contains("low limit 3.89", texts);
        Assert.Equal([10, 5], ((OxyPlot.Series.LineSeries)panel.Model.Series[0]).Points.Select(point => Math.Round(point.Y, 9)));
    }

    [Theory]
    [InlineData(GlucoseUnit.MgPerDl, 70, 180, "target 70 to 180")]
    [InlineData(GlucoseUnit.MmolPerL, 3.9, 10, "target 3.9 to 10.0")]
    public void With_no_top_only_the_target_range_is_green(GlucoseUnit unit, double low, double high, string label)
    {
        var study = StudyIn(unit).WithoutUpperLimit();
        Curve[] curves = [new("", [100, 620])];

        Assert.All([Plots.Glucose(study, curves), Plots.Bands(study, [], curves)], (Panel panel) =>
        {
            var green = Assert.Single(panel.Model.Annotations.OfType<OxyPlot.Annotations.RectangleAnnotation>());
            Assert.Equal((low, high), (Math.Round(green.MinimumY, 9), Math.Round(green.MaximumY, 9)));
            Assert.Contains(label, Texts(XElement.Parse(Svg.Of("", panel))));
        });
    }

    [Fact]
    public void Plots_on_one_page_share_no_id()
    {
        var ids = XElement.Parse(Everything()).Descendants().Attributes("id").Select(id => id.Value).ToList();
        Assert.NotEmpty(ids);
        Assert.Equal(ids.Count, ids.Distinct().Count());
    }

    [Fact]
    public void A_long_curve_is_thinned_but_keeps_its_peaks()
    {
        var values = Enumerable.Repeat(100.0, 500_000).ToArray();
        (values[123_457], values[123_460]) = (300, 40);
        var points = new Curve("", values).Points(1, 1).ToList();
        Assert.InRange(points.Count, 800, 1600);
        Assert.Contains(new(123_457, 300), points);
        Assert.Contains(new(123_460, 40), points);
    }

    [Theory]
    [InlineData]
    [InlineData(100.0)]
    [InlineData(100, double.NaN, double.PositiveInfinity, 1e300, -1e300, 90.0)]
    public void Empty_and_diverged_runs_still_draw(params double[] values)
    {
        var svg = Svg.Of("", Plots.Glucose(StudyIn(), [new("", values)]), Plots.Insulin(StudyIn(), [new("", values)]));
        Assert.Contains("Insulin (mU/min)", svg);
        Assert.DoesNotContain("NaN", svg);
        Assert.DoesNotContain("exception", svg);
    }

    [Theory]
    [InlineData(90, 180, "A")]
    [InlineData(130, 100, "A")]
    [InlineData(89, 180, "Lower B")]
    [InlineData(70, 181, "B")]
    [InlineData(69, 150, "Lower C")]
    [InlineData(100, 301, "Upper C")]
    [InlineData(60, 250, "Lower D")]
    [InlineData(0, 900, "E")]
    public void The_grid_has_the_published_zones(double min, double max, string zone) =>
        Assert.Contains($"{zone}: 1", Texts(XElement.Parse(Svg.Of("", VariabilityGrid.Of(GlucoseUnit.MgPerDl, [new("", min, max)])))));

    private static string Everything()
    {
        var study = StudyIn(GlucoseUnit.MmolPerL);
        var protocol = new Protocol(600, [new(60, 52.5)]);
        return Svg.Of(
            "title",
            [
                .. Plots.Of(study, Simulator.Run(study, protocol.For(study.Population.Nominal)), protocol.Meals),
                Plots.Bands(study, [new("band", Wave.Values, [.. Wave.Values.Select(value => value + 20)])], [Wave]),
                VariabilityGrid.Of(study.GlucoseUnit, [new("a", 85.5, 190.5)]),
            ]);
    }

    private static List<string> Texts(XElement svg) => [.. svg.Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value)];

    private static Study StudyIn(GlucoseUnit unit = GlucoseUnit.MgPerDl) => new(
        "plots",
        new(70, 180),
        new(0.028, 0.025, 1.3e-5, 0.09, 80, 15, 12),
        MealBound.Carbs(70),
        new(5, 144),
        new ObserverEstimator(),
        new(0.0137, 125, Funnel.Constant(0.0096), Funnel.Constant(65)),
        glucoseUnit: unit);
}

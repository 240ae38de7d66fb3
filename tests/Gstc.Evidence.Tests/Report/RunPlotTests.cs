using System.Globalization;
using System.Xml.Linq;
using Gstc.Evidence.Report;
using Gstc.Properties;

namespace Gstc.Evidence.Tests.Report;

public sealed class RunPlotTests
{
    [Theory]
    [InlineData("too-aggressive", Claim.Glucose, "Glucose (mg/dL)")]
    [InlineData("too-weak", Claim.Glucose, "Glucose (mg/dL)")]
    [InlineData("funnels-overloaded", Claim.Funnels, "Error / funnel width")]
    public void A_violation_is_ringed_at_the_end_of_its_curve_and_told_as_in_the_story(string example, Claim claim, string axis)
    {
        var found = Results.Of(example)[claim].Counterexample;
        var panel = MarkedPanel(found, axis);

        var label = Assert.Single(Texts(panel), text => text.StartsWith("Violation: ", StringComparison.Ordinal));
        Assert.Contains(label.Split(" = ")[^1].Replace("Violation: ", ""), found.Summary);
        var ring = Named(panel, "ellipse").MaxBy(ellipse => Number(ellipse.Attribute("cy").Value));
        var curveEnds = Named(panel, "polyline").Select(line => line.Attribute("points").Value.Split(' ')[^1].Split(','));
        Assert.Contains(curveEnds, end => Near(end[0], ring.Attribute("cx").Value) && Near(end[1], ring.Attribute("cy").Value));

        static bool Near(string one, string other) => Math.Abs(Number(one) - Number(other)) < 6;
    }

    [Theory]
    [InlineData(150, "Violation: 150 mU/min at minute 30")]
    [InlineData(-2, "Violation: -2 mU/min at minute 30")]
    [InlineData(double.NaN, "Violation: no finite rate at minute 30")]
    public void A_pump_violation_is_marked_on_the_insulin_panel(double rate, string label)
    {
        var study = EditedExample.Load("nominal-70g");
        var found = new Counterexample(study, null, new(study.Population.Nominal, 30), Limit.Pump, 30, rate);
        Assert.Contains(label, Texts(MarkedPanel(found, "Insulin (mU/min)")));
    }

    [Fact]
    public void A_violation_at_the_start_is_marked_in_the_studys_unit()
    {
        var study = Reports.Of(Reports.MarkedUp).Result.Study;
        var found = new Counterexample(study, null, new(study.Population.Nominal with { GB = 3.5 * 18.016 }, 0), Limit.GlucoseLow, 0, 3.5 * 18.016);
        Assert.Contains("Violation: 3.5 mmol/L at minute 0", Texts(MarkedPanel(found, "Glucose (mmol/L)")));
    }

    /// <summary>The one panel with a ring, which must have this <paramref name="axis"/>.</summary>
    private static XElement MarkedPanel(Counterexample found, string axis)
    {
        var panel = Assert.Single(XElement.Parse(RunPlots.Of(found)).Elements(), group => Named(group, "ellipse").Any());
        Assert.Contains(axis, Texts(panel));
        return panel;
    }

    private static IEnumerable<XElement> Named(XElement parent, string name) => parent.Descendants().Where(element => element.Name.LocalName == name);

    private static IEnumerable<string> Texts(XElement parent) => Named(parent, "text").Select(text => text.Value);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}

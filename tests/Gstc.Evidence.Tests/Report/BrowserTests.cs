using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Gstc.Evidence.Tests.Report;

public class BrowserTests
{
    private const int ScreenHeight = 720;

    /// <summary>A report allows no script, so a page around it measures it.</summary>
    private const string Probe = """
        <script>
        onload = () => document.getElementById("seen").textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(frame => {
            const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)];
            return {
                Name: frame.name,
                Width: frame.clientWidth,
                Overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
                SummaryEnd: page.getElementById("summary").getBoundingClientRect().bottom,
                Foreign: all("script, img, iframe, link, object").length + frame.contentWindow.performance.getEntriesByType("resource").length,
                Sections: all("main > section").length,
                Plots: all("figure svg").map(plot => plot.getBoundingClientRect().height),
                Prose: all("main .prose").map(cell => cell.innerText),
            };
        }));
        </script>
        <pre id="seen"></pre>
        """;

    private static readonly Lazy<Seen[]> Pages = new(Measure);

    [SkippableFact]
    public void TheSummaryFitsTheFirstScreen() => Assert.All(Pages.Value.Where(page => page.Width > 1000), page => Assert.InRange(page.SummaryEnd, 300, ScreenHeight));

    [SkippableFact]
    public void NoPageScrollsSidewaysOnALaptopOrAPhone() => Assert.All(Pages.Value, page => Assert.Equal((page.Name, page.Width, 0), (page.Name, page.Width, page.Overflow)));

    [SkippableFact]
    public void EverySectionAndPlotIsShownAndNothingElseIsLoaded() => Assert.All(Pages.Value, page =>
    {
        Assert.Equal((10, 0), (page.Sections, page.Foreign));
        Assert.InRange(page.Plots.Length, page.Name == Reports.TimedOut ? 2 : 3, 5);
        Assert.All(page.Plots, height => Assert.InRange(height, 40, 1100));
    });

    [SkippableFact]
    public void MarkupInFreeTextIsShownAsItWasTyped()
    {
        var prose = Pages.Value.First(page => page.Name == Reports.MarkedUp).Prose;

        Assert.All(
            ["name", "device", "question", "context", "risk", "author", "id", "hazard"],
            (string field) => Assert.Contains(prose, text => text.StartsWith($"{field} {Reports.Markup}", StringComparison.Ordinal)));
        Assert.Contains($"context {Reports.Markup}\nsecond line", prose);
    }

    [SkippableTheory]
    [InlineData(Reports.Certified, "Certified")]
    [InlineData(Reports.Refuted, "Refuted")]
    [InlineData(Reports.TimedOut, "Unknown")]
    public void ThePrintedReportOpensWithItsVerdictAndLosesNothingAtTheEdge(string name, string verdict)
    {
        using var folder = new TemporaryDirectory();
        var report = Reports.Of(name);
        var pages = Browser.Print(folder.Write("report.html", report.Html));

        Assert.InRange(pages.Length, 5, 14);
        Assert.All([verdict, "For whom", "Under which assumptions"], (string words) => Assert.Contains(words, pages[0]));
        Assert.All(pages, (page, index) => Assert.Matches($@"not for therapy\.\s+Page {index + 1} of {pages.Length}", page));
        Assert.Contains(pages, page => page.Contains(Manifest.Hash(report.Files[Manifest.Study])));
    }

    private static Seen[] Measure()
    {
        using var folder = new TemporaryDirectory();
        Array.ForEach(Reports.Names, name => folder.Write(name + ".html", Reports.Of(name).Html));
        var frames =
            from name in Reports.Names
            from width in new[] { 1280, 390 }
            select $"""<iframe name="{name}" src="{name}.html" width="{width}" height="{ScreenHeight}"></iframe>""";
        var dom = Browser.Open(folder.Write("probe.html", """<!DOCTYPE html><meta charset="utf-8">""" + Probe + string.Concat(frames)));
        var seen = JsonSerializer.Deserialize<Seen[]>(WebUtility.HtmlDecode(Regex.Match(dom, """<pre id="seen">(.*?)</pre>""", RegexOptions.Singleline).Groups[1].Value));
        Assert.Equal(frames.Count(), seen.Length);
        return seen;
    }

    private sealed record Seen(string Name, int Width, int Overflow, double SummaryEnd, int Foreign, int Sections, double[] Plots, string[] Prose);
}

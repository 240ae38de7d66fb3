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
        // The words that leave the page or their cell, and those of ordinary length that are split between lines.
        function misfits(page) {
            const found = [], range = page.createRange();
            const texts = page.createTreeWalker(page.body, NodeFilter.SHOW_TEXT);
            while (texts.nextNode()) {
                const text = texts.currentNode, parent = text.parentElement;
                const boxes = [parent.closest("th, td") ?? page.body, page.body];
                const edge = Math.min(...boxes.map(box => box.getBoundingClientRect().right));
                for (const word of parent.closest("svg, .hash") ? [] : text.data.matchAll(/[\p{L}\p{N}_.]+/gu)) {
                    range.setStart(text, word.index);
                    range.setEnd(text, word.index + word[0].length);
                    const lines = [...range.getClientRects()];
                    const isOutside = lines.some(line => line.right > edge + 1);
                    const unspaced = text.data.slice(0, word.index).split(/\s/).pop()
                        + text.data.slice(word.index).split(/\s/)[0];
                    if (isOutside || (unspaced.length <= 30 && new Set(lines.map(line => line.top)).size > 1)) {
                        found.push(word[0]);
                    }
                }
            }
            return found;
        }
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
                Misfits: misfits(page),
            };
        }));
        </script>
        <pre id="seen"></pre>
        """;

    private static readonly string[] Kinds = [.. Reports.Names, Reports.Fitted, Reports.OfCohort];

    private static readonly Lazy<Seen[]> Pages = new(Measure);

    private static IEnumerable<Seen> Plain => Pages.Value.Where(page => Reports.Names.Contains(page.Name));

    [SkippableFact]
    public void TheSummaryFitsTheFirstScreen() =>
        Assert.All(Plain.Where(page => page.Width > 1000), page => Assert.InRange(page.SummaryEnd, 300, ScreenHeight));

    [SkippableFact]
    public void NoWordIsSplitOrRunsOffTheEdge() => Assert.Empty(
        from page in Pages.Value
        where page.Misfits.Length > 0
        select $"{page.Name} at {page.Width}: {string.Join(' ', page.Misfits.Distinct())}");

    [SkippableFact]
    public void NoPageScrollsSidewaysOnALaptopOrAPhone() => Assert.All(Pages.Value, page => Assert.Equal((page.Name, page.Width, 0), (page.Name, page.Width, page.Overflow)));

    [SkippableFact]
    public void EverySectionAndPlotIsShownAndNothingElseIsLoaded() => Assert.All(Plain, page =>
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
    [InlineData(Reports.Fitted, "Basal insulin alone  ", "funnels do not hold", "regulatory")]
    public void ThePrintedReportOpensWithItsVerdictAndLosesNothingAtTheEdge(string name, params string[] first)
    {
        using var folder = new TemporaryDirectory();
        var report = Reports.Of(name);
        var pages = Browser.Print(folder.Write("report.html", report.Html));

        Assert.InRange(pages.Length, 5, 14);
        string[] opening = [.. first, "For whom", "Under which assumptions"];
        Assert.All(opening, words => Assert.Contains(words, pages[0]));
        Assert.All(pages, (page, index) => Assert.Matches($@"not for therapy\.\s+Page {index + 1} of {pages.Length}", page));
        Assert.Contains(pages, page => page.Contains(Sha256.Of(report.Files[Manifest.Study])));
    }

    private static Seen[] Measure()
    {
        using var folder = new TemporaryDirectory();
        Array.ForEach(Kinds, name => folder.Write(name + ".html", Reports.Html(name)));
        var frames =
            from name in Kinds
            from width in new[] { 1280, 800, 390 }
            select $"""<iframe name="{name}" src="{name}.html" width="{width}" height="{ScreenHeight}"></iframe>""";
        var dom = Browser.Open(folder.Write("probe.html", """<!DOCTYPE html><meta charset="utf-8">""" + Probe + string.Concat(frames)));
        var seen = JsonSerializer.Deserialize<Seen[]>(WebUtility.HtmlDecode(Regex.Match(dom, """<pre id="seen">(.*?)</pre>""", RegexOptions.Singleline).Groups[1].Value));
        Assert.Equal(frames.Count(), seen.Length);
        return seen;
    }

    private sealed record Seen(
        string Name,
        int Width,
        int Overflow,
        double SummaryEnd,
        int Foreign,
        int Sections,
        double[] Plots,
        string[] Prose,
        string[] Misfits);
}

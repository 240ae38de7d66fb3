using System.Globalization;
using System.Text.RegularExpressions;

namespace Gstc.Cli.Tests.Manual;

/// <summary>Holds what the README shows and claims to the product, and to the pages that give the methods.</summary>
public class ReadmeTests
{
    private static readonly ManualPage Readme = ManualPage.Readme;

    [Fact]
    public void Its_picture_is_what_its_command_draws()
    {
        using var folder = new TemporaryDirectory();
        var command = Assert.Single(Readme.Spans, span => span.Contains("--plot"));
        var words = command.Split(' ');
        var picture = words[^1];

        GstcRun.Of([words[1], Repository.PathOf(words[2]), .. words[3..^1], folder["drawn.svg"]]).Exits(0);

        Assert.Contains(picture, ManualPage.LinksIn(Readme.Prose));
        Assert.True(
            File.ReadAllText(folder["drawn.svg"]) == File.ReadAllText(Repository.PathOf(picture)),
            $"The README's picture is stale. Run: {command}");
    }

    [Theory]
    [InlineData("in-figures")]
    [InlineData("limits")]
    public void Each_of_its_figures_stands_in_a_section_that_it_links_to(string anchor)
    {
        var claims = Regex.Split(Readme.Section(anchor), @"\n(?=[|-])");

        Assert.True(claims.Length > 3);
        Assert.All(claims, claim =>
        {
            var sources = string.Join('\n', ManualPage.LinksIn(claim).Select(Readme.Follow));
            Assert.Empty(FiguresIn(claim).Except(FiguresIn(sources)));
        });
    }

    [Fact]
    public void Its_figure_for_logs_is_from_logs_on_which_no_constant_was_chosen()
    {
        var adults = Regex.Match(new ManualPage("docs/audit.md").Text, @"`tune` \| 10 adults \| 10 \| ([\d.]+) \|");

        Assert.True(adults.Success);
        Assert.Contains($"{adults.Groups[1].Value}% in range", Readme.Section("in-figures"));
    }

    /// <summary>CI compares the README's output with the product's.</summary>
    [Fact]
    public void The_room_that_a_proof_needs_with_lags_is_that_of_its_example()
    {
        var line = Regex.Match(Readme.Text, "proved .* witnessed .*").Value;
        var ends = FiguresIn(line).Select(Number).ToArray();
        var (below, above) = (ends[2] - ends[0], ends[1] - ends[3]);
        var advice = new ManualPage("docs/verdicts.md").Section("how-tight-the-proof-is").Replace('\n', ' ');

        Assert.Contains($"{below:F0} mg/dL below the witnessed one and {above:F0} above", advice);
    }

    [Fact]
    public void Kanderians_subjects_come_with_the_glucose_at_which_they_rest_without_insulin()
    {
        const string Link = "docs/cohorts.md#kanderians-ten-subjects";
        var rows = File.ReadAllLines(Repository.PathOf("examples", "tuning", "kanderian.csv"))
            .Select(line => line.Split(','))
            .ToArray();
        var (egp, gezi) = (Column("EGP"), Column("GEZI"));
        var low = rows[1..]
            .Select(row => (Id: row[0], Level: Number(row[egp]) / Number(row[gezi])))
            .Where(subject => subject.Level < 250)
            .ToArray();

        Assert.Equal(3, low.Length);
        Assert.Contains(Link, ManualPage.LinksIn(Readme.Prose));
        Assert.Contains(
            $"subjects {low[0].Id}, {low[1].Id} and {low[2].Id} rest at "
                + $"{low[0].Level:F0}, {low[1].Level:F0} and {low[2].Level:F0} mg/dL",
            Readme.Follow(Link)?.Replace('\n', ' '));

        int Column(string name) => Array.FindIndex(rows[0], title => title.StartsWith(name));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<string> FiguresIn(string text) =>
        Regex.Matches(text, @"(?<![\w.])\d+(?:[.,]\d+)*").Select(figure => figure.Value);
}

using System.Text.RegularExpressions;

namespace Gstc.Cli.Tests.Manual;

/// <summary>Holds the manual to its length, its links and the names that the product uses.</summary>
public class ManualTests
{
    /// <summary>A block in any other language is taken for output.</summary>
    private static readonly string[] Inputs = ["sh", "toml", "csv", "yaml", "csharp", "fsharp", "equations"];

    private static readonly Lazy<string[]> Commands = new(() =>
        [.. Captures(GstcRun.Of("--help").Out.Split("Commands:")[1], @"(?m)^  (\w+)")]);

    [Fact]
    public void It_has_at_most_24000_words() =>
        Assert.InRange(ManualPage.All.Sum(page => Regex.Count(page.Text, @"\S+")), 1, 24_000);

    /// <summary>CI runs each page that has the mark. An indented block could not carry one.</summary>
    [Fact]
    public void All_quoted_output_is_marked_for_CI_to_compare() => Assert.All(ManualPage.All, page =>
    {
        Assert.DoesNotContain(
            page.Blocks, block => !Inputs.Contains(block.Language) && block.Mark != "<!-- ci: output -->");
        Assert.DoesNotMatch(@"\n\n {4}", page.Prose);
    });

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading() => Assert.Empty(
        from page in ManualPage.All.Concat(ManualPage.In("proofs")).Append(new("packaging/README.md"))
        from link in ManualPage.LinksIn(page.Prose)
        where page.Follow(link) is null
        select $"{page.Name}: {link}");

    [Fact]
    public void Every_page_that_the_source_or_an_example_names_exists() => Assert.Empty(
        from file in Sources("*.cs").Concat(Sources("*.liquid")).Concat(Files("examples", "*"))
        from link in Captures(File.ReadAllText(file), @"\b((?:docs|proofs)/[\w/-]+\.md(?:#[\w-]+)?)")
        where ManualPage.Readme.Follow(link) is null
        select $"{file}: {link}");

    [Fact]
    public void Every_command_is_listed()
    {
        Assert.Contains("certify", Commands.Value);
        Assert.Empty(Commands.Value.Select(name => $"gstc {name}").Except(new ManualPage("docs/commands.md").Spans));
    }

    [Fact]
    public void Every_option_that_it_shows_is_in_the_help()
    {
        const string Option = "(--[a-z][a-z-]*)";
        var help = Commands.Value.SelectMany(name => Captures(GstcRun.Of(name, "--help").Out, Option));
        string[] starts = ["gstc ", "--", .. Commands.Value];
        var shown = ManualPage.All
            .SelectMany(page => page.Blocks.SelectMany(block => block.Code.Split('\n')).Concat(page.Spans))
            .Where(line => starts.Any(line.StartsWith))
            .SelectMany(line => Captures(line, Option))
            .ToList();

        Assert.Contains("--baseline", shown);
        Assert.Empty(shown.Except(help).Except(["--source"])); // That one is dotnet's.
    }

    [Fact]
    public void Every_key_of_a_study_is_described() => Assert.Empty(
        StudyWords.Tables.Values
            .SelectMany(keys => keys)
            .Concat(StudyWords.Top)
            .Except(new ManualPage("docs/study-format.md").Names));

    /// <summary>It sees the fields that the source names in a call to a JSON writer, which nearly all are.</summary>
    [Fact]
    public void Every_field_of_the_JSON_output_is_described()
    {
        var written = Sources("*.cs")
            .Where(file => Path.GetFileName(file) != "Provenance.cs")
            .SelectMany(file => Captures(File.ReadAllText(file), @"\.Write\w+\((?:\w+, )?""([a-z][a-z0-9_]*)""[,)]"))
            .ToList();
        string[] pages = ["docs/json.md", "docs/trials.md", "docs/cohorts.md"];

        Assert.Contains("verdict", written);
        Assert.Empty(written.Except(pages.SelectMany(page => new ManualPage(page).Names)));
    }

    private static IEnumerable<string> Captures(string text, string pattern) =>
        Regex.Matches(text, pattern).Select(match => match.Groups[1].Value);

    private static IEnumerable<string> Sources(string pattern) =>
        Directory.GetDirectories(Repository.Root, "Gstc.*").SelectMany(project => Files(project, pattern));

    private static IEnumerable<string> Files(string folder, string pattern) =>
        Directory.EnumerateFiles(Repository.PathOf(folder), pattern, SearchOption.AllDirectories)
            .Where(file => !file.Contains("node_modules"));
}

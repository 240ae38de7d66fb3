using System.Text.RegularExpressions;

namespace Gstc.Cli.Tests.Manual;

/// <summary>A Markdown page of the checkout, by its path from the root.</summary>
internal sealed record ManualPage(string Name)
{
    private const string Fenced = @"(?ms)^```(?<language>\w*)\n(?<code>.*?)^```$";

    public static ManualPage Readme { get; } = new("README.md");

    /// <summary>The README and all of docs/.</summary>
    public static IEnumerable<ManualPage> All => In("docs").Prepend(Readme);

    public string Text => File.ReadAllText(Repository.PathOf(Name));

    /// <summary>The text outside fenced blocks.</summary>
    public string Prose => Regex.Replace(Text, Fenced, "");

    /// <summary>Each fenced block, with the line before it.</summary>
    public IEnumerable<(string Mark, string Language, string Code)> Blocks => Regex
        .Matches(Text, @"(?<mark>[^\n]*)\n" + Fenced)
        .Select(block => (block.Groups["mark"].Value, block.Groups["language"].Value, block.Groups["code"].Value));

    /// <summary>What stands between backticks in the prose.</summary>
    public IEnumerable<string> Spans => Regex.Matches(Prose, "`([^`]+)`").Select(span => span.Groups[1].Value);

    /// <summary>The names in those spans.</summary>
    public IEnumerable<string> Names => Spans.SelectMany(span => Regex.Split(span, @"\W+"));

    public static IEnumerable<ManualPage> In(string folder) => Directory
        .EnumerateFiles(Repository.PathOf(folder), "*.md", SearchOption.AllDirectories)
        .Select(path => new ManualPage(Path.GetRelativePath(Repository.Root, path)));

    /// <summary>The targets of the links and pictures in a text that lie in the checkout.</summary>
    public static IEnumerable<string> LinksIn(string text) => Regex
        .Matches(text, @"\]\((?<to>[^)\s]+)\)|src=""(?<to>[^""]+)""")
        .Select(link => link.Groups["to"].Value)
        .Where(target => !target.Contains("://"));

    /// <summary>The text from the heading with this anchor to the next; null if there is no such heading.</summary>
    public string Section(string anchor) => Regex
        .Split(Prose, "(?m)^#+ ")
        .Skip(1)
        .FirstOrDefault(section => AnchorOf(section.Split('\n')[0]) == anchor);

    /// <summary>The section that a link leads to, "" for a whole file or folder, or null if it is broken.</summary>
    public string Follow(string link)
    {
        var parts = link.Split('#');
        var target = parts[0] == "" ? Name : Path.Combine(Path.GetDirectoryName(Name), parts[0]);
        if (!Path.Exists(Repository.PathOf(target)))
        {
            return null;
        }

        return parts is [_, var anchor] ? new ManualPage(target).Section(anchor) : "";
    }

    /// <summary>As GitHub makes it.</summary>
    private static string AnchorOf(string heading) =>
        Regex.Replace(heading.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');
}

using System.Text.RegularExpressions;

namespace Gstc.Cli.Tests.Architecture;

/// <summary>The table of layers in docs/architecture.md, and the ways in which code can depart from it.</summary>
internal sealed class Layers
{
    private const string Trusted = "Verify/Checking";

    private readonly Dictionary<string, string[]> below = [];

    /// <summary>Reads rows such as "| Verify | `Tuning`, `Lemmas` | `Conditions` |". An empty first cell repeats the one above.</summary>
    public Layers(string page)
    {
        var section = page.Split("\n## ").Single(part => part.StartsWith("Layers", StringComparison.Ordinal));
        var assembly = "";
        foreach (var row in section.Split('\n').Where(line => line.StartsWith('|')).Skip(2))
        {
            var cells = row.Split('|', StringSplitOptions.TrimEntries);
            assembly = cells[1] == "" ? assembly : cells[1];
            foreach (var folder in FoldersIn(assembly, cells[2]))
            {
                below.Add(folder, FoldersIn(assembly, cells[3]));
            }
        }
    }

    public IEnumerable<string> Faults(SourceMap code) =>
    [
        .. code.Folders.Except(below.Keys).Select(folder => $"{folder} is not on the page"),
        .. below.Keys.Union(below.Values.SelectMany(used => used)).Except(code.Folders).Select(folder => $"{folder} is on the page but has no code"),
        .. below.Keys.Where(folder => Reach(folder).Contains(folder)).Select(folder => $"{folder} is part of a circle"),
        .. code.Uses.Where(use => !Allows(use)).Select(use => use.ToString()),
        .. SharedNames(code),
    ];

    private static string[] FoldersIn(string assembly, string cell) =>
        [.. Regex.Matches(cell, "`(.+?)`").Select(name => $"{assembly}/{name.Groups[1].Value.TrimEnd('.')}")];

    private static bool InOneAssembly(string one, string other) => SourceMap.AssemblyOf(one) == SourceMap.AssemblyOf(other);

    /// <summary>Law and Law&lt;T&gt; side by side are one thing.</summary>
    private static IEnumerable<string> SharedNames(SourceMap code) => code.Types
        .GroupBy(type => type.Name, type => $"{type.ContainingSymbol}.{type.Name}")
        .Where(types => types.Distinct().Count() > 1)
        .Select(types => $"{string.Join(" and ", types)} share a name");

    /// <summary>Between assemblies, the project references decide.</summary>
    private bool Allows(Use use) => use.From == Trusted
        ? SourceMap.AssemblyOf(use.To) == "Model"
        : !InOneAssembly(use.From, use.To) || Reach(use.From).Contains(use.To);

    private HashSet<string> Reach(string folder)
    {
        var reached = new HashSet<string>();
        var waiting = new Queue<string>([folder]);
        while (waiting.TryDequeue(out var next))
        {
            foreach (var used in below.GetValueOrDefault(next, []).Where(reached.Add))
            {
                waiting.Enqueue(used);
            }
        }

        return reached;
    }
}

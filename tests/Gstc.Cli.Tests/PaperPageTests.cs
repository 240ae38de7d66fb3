using System.Collections.Concurrent;
using Gstc.Benchmarks;
using Gstc.Trials;

namespace Gstc.Cli.Tests;

/// <summary>Holds docs/paper.md and examples/paper to the commands that they name.</summary>
public class PaperPageTests
{
    private static readonly string Page = File.ReadAllText(Repository.PathOf("docs", "paper.md"));

    /// <summary>An adult light enough for the meals to take out of range, so that a search has something to improve.</summary>
    private static readonly IReadOnlyList<PadovaPatient> MadeUp = PadovaPatient.Parse(PadovaTable.Of("adult#1"));

    [Fact]
    public void The_page_has_the_tables_on_the_Bergman_model()
    {
        string[] tables = [.. BergmanTables.All()];

        Assert.Equal(3, tables.Length);
        Assert.All(tables, table => Assert.Contains($"\n\n{table}\n", Page));
    }

    [SkippableFact]
    public void The_page_has_the_tables_on_simglucoses_patients()
    {
        var path = ReferenceData.PathOf("simglucose", "vpatient_params.csv");

        string[] tables = [.. PadovaTables.All(PadovaPatient.Load(path))];

        Assert.Equal(2, tables.Length);
        Assert.All(tables, table => Assert.Contains($"\n\n{table}\n", Page));
    }

    [Fact]
    public void The_tuned_gains_are_what_the_baselines_search_and_cost_give() =>
        Assert.Equal(File.ReadAllText(GainSets.Tuned.Path), GainSets.Tuned.Search());

    [Theory]
    [InlineData("bergman-fitted")]
    [InlineData("uva-padova")]
    [InlineData("uva-padova-adults")]
    public void A_short_search_repeats_itself_and_writes_the_best_study_that_it_tried(string name)
    {
        var set = new[] { GainSets.Fitted, GainSets.Everyone(MadeUp), GainSets.Adults(MadeUp) }.Single(each => each.Name == name);
        var costs = new ConcurrentQueue<double>();
        var brief = set with { Generations = 3, Cost = Recorded };

        var text = brief.Search();

        var cost = set.Cost(Study.Parse(text));
        Assert.Equal(costs.Min(), cost);
        Assert.True(cost < costs.First(), "The search must improve on its start.");
        Assert.Equal(text, brief.Search());
        Assert.Equal(Comments(File.ReadAllText(set.Path)), Comments(text));

        double Recorded(Study study)
        {
            var tried = set.Cost(study);
            costs.Enqueue(tried);
            return tried;
        }

        static IEnumerable<string> Comments(string text) => text.Split('\n').Where(line => line.Contains('#'));
    }

    [Theory]
    [InlineData("Usage: paper tables", "uva-padova")]
    [InlineData("missing.csv", "uva-padova", "missing.csv")]
    [InlineData("no name begins with adult#", "uva-padova-adults", "children.csv")]
    public void Bad_arguments_are_named(string message, params string[] arguments)
    {
        using var folder = new TemporaryDirectory();
        folder.Write("children.csv", PadovaTable.Of("child#1"));
        var error = new StringWriter();

        var exitCode = PaperCommand.Run([arguments[0], .. arguments[1..].Select(file => folder[file])], TextWriter.Null, error);

        Assert.Equal(3, exitCode);
        Assert.Contains(message, error.ToString());
    }
}

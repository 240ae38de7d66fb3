using Gstc.Benchmarks;
using Gstc.Trials;

namespace Gstc.Cli.Tests;

/// <summary><c>simulate</c>, <c>trial</c> and <c>compare</c> on guarded and UVA/Padova studies.</summary>
public sealed class GuardedRunCommandTests : IDisposable
{
    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Theory]
    [InlineData(
        "simulate STEPS",
        "greedy, behind the guard, in dose steps of 0.05 U",
        "has no sensor outages",
        "of 25 requests")]
    [InlineData("simulate PADOVA --patients TABLE", "insulin cut", "of 50 requests", "--cohort")]
    [InlineData("trial STEPS --size 2", "Greedy behind the guard", "two outages a day", "of 50 requests")]
    [InlineData(
        "trial PADOVA --size 2 --patients TABLE --patient adult#2",
        "each patient is adult#2",
        "effect on the liver")]
    [InlineData(
        "compare PADOVA --patients TABLE --patient adult#2",
        "Patient 1: adult#2",
        "cut, % shadow",
        "does not cover them")]
    public void A_screen_tells_of_the_device(string line, params string[] phrases)
    {
        var run = Run(line + " --protocol LUNCH").Exits(0);

        Assert.All(phrases, phrase => Assert.Contains(phrase, run.Prose));
        Assert.DoesNotContain("No proof covers", run.Prose + run.Error);
        Assert.All(
            run.Out.Split('\n').Where(each => !each.Contains(Path.DirectorySeparatorChar)),
            each => Assert.True(each.Length <= 80, each));
    }

    [Theory]
    [InlineData("simulate PADOVA --plant bergman", "has no Bergman patient")]
    [InlineData("simulate PADOVA --plant bergman --log LOG", "has no Bergman patient")]
    [InlineData("simulate STEPS --controller gstc", "no gains for GSTC")]
    [InlineData("trial STEPS --controller gstc", "no gains for GSTC")]
    [InlineData("trial STEPS --patients TABLE", "this one is of the Bergman model")]
    [InlineData("trial PADOVA --patient adult#1", "Add --patients")]
    [InlineData("compare PADOVA --patients TABLE", "Add --patient with")]
    public void What_does_not_fit_is_named(string line, string message) =>
        Assert.Contains(message, Run(line).Exits(3).Error);

    [Fact]
    public void The_papers_page_has_the_rows_and_columns_of_its_script()
    {
        var page = File.ReadAllText(Repository.PathOf("docs", "paper.md"));

        var lines = GuardTables.Noisy(PadovaPatient.Parse(PadovaTable.Of("adult#1")), days: 1).TrimEnd().Split('\n');

        Assert.Contains(lines[0].Replace("All 1", "All 30"), page);
        Assert.All(lines[2..], line => Assert.Contains($"\n|{line.Split('|')[1]}|", page));
        Assert.Equal(3, lines[2..].Select(line => line.Split('|', 3)[2]).Distinct().Count());
    }

    private GstcRun Run(string line) => GstcRun.Of([.. line.Split(' ').Select(word => word switch
    {
        "PADOVA" => Repository.ExamplePath("guarded-uva-padova"),
        "STEPS" => temporary.Write(
            "steps.toml", EditedExample.Text(
                "guarded-subject-1", ("guard = true", "guard = true\ndose_step = 0.05\nmissed_readings = true"))),
        "TABLE" => temporary.Write("patients.csv", PadovaTable.Of("adult#1", "adult#2")),
        "LUNCH" => temporary.Write("lunch.toml", "format = 1\nduration = 120\nmeals = [{ at = 10, carbs = 80 }]"),
        "LOG" => temporary["log.csv"],
        _ => word,
    })]);
}

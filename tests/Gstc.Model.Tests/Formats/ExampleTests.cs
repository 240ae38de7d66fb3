namespace Gstc.Model.Tests;

public class ExampleTests
{
    public static TheoryData<string> Names => [.. Directory.GetFiles(Repository.PathOf("examples"), "*.toml").Select(Path.GetFileNameWithoutExtension)];

    [Theory]
    [MemberData(nameof(Names))]
    public void AnExampleLoadsAndSurvivesBeingWritten(string name)
    {
        var study = Examples.Load(name);
        Assert.Equal(File.ReadAllText(Repository.ExamplePath(name)), study.Source);
        Assert.Equal(Examples.Parts(study), Examples.Parts(Study.Parse(study.ToToml())));
    }

    [Fact]
    public void TheProtocolsLoad()
    {
        var paths = Directory.GetFiles(Repository.PathOf("examples", "protocols"));
        Assert.NotEmpty(paths);
        Assert.All(paths, path => Assert.NotEmpty(Protocol.Load(path).Meals));
    }

    [Fact]
    public void TheManualsSamplesLoad()
    {
        var toml = Blocks("study-format.md", "toml");
        var study = Study.Parse(Blocks("tutorial.md", "toml").Single() + toml[0]);
        Assert.Equal(2, study.Evidence.Hazards.Count);
        Assert.Equal(2, Protocol.Parse(toml[1]).Meals.Count);
        Assert.Equal(3, CohortReader.Parse(Blocks("cohorts.md", "csv").Single(), study).Patients.Count);

        static string[] Blocks(string page, string language) =>
        [
            .. File.ReadAllText(Repository.PathOf("docs", page))
                .Split("```")
                .Where((block, k) => k % 2 == 1 && block.StartsWith(language))
                .Select(block => block[language.Length..]),
        ];
    }
}

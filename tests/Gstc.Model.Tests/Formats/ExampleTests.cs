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
        var blocks = File.ReadAllText(Repository.PathOf("docs", "study-format.md")).Split("```").Where((_, k) => k % 2 == 1).ToArray();
        var toml = blocks.Where(block => block.StartsWith("toml")).Select(block => block[4..]).ToArray();
        var study = Study.Parse(toml[0] + toml[1]);
        Assert.Equal(2, study.Evidence.Hazards.Count);
        Assert.Equal(2, Protocol.Parse(toml[2]).Meals.Count);
        Assert.Equal(3, CohortReader.Parse(blocks.Single(block => block.StartsWith("csv"))[3..], study).Patients.Count);
    }
}

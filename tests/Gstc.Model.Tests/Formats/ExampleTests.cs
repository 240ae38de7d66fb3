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
}

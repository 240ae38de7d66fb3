using System.Xml.Linq;

namespace Gstc.Cli.Tests;

public sealed class CompareTests : IDisposable
{
    private static readonly string PaperStudy = Repository.ExamplePath("paper/bergman");

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gstc-compare");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void OneCommandGivesTheBenchmarkTableBesideThePapers()
    {
        var run = GstcRun.Of("compare", PaperStudy, "--plot", PathOf("plot.svg")).Exits(0);

        Assert.Matches(@"Patient 2.*\n +GSTC +GSTC +PID\n +EKF +obs\. +\+CBF +SMC +L-MPC +NMPC +Basal\nTime in \[70, 180\], % +100\.00 +100\.00 .* 96\.07\n  paper +100\.00 +98\.50\* +64\.08\*", run.Out);
        Assert.Matches(@"GSTC EKF is \d+ times cheaper .* \(paper: 465\*? and 629\*?\)", run.Prose);
        Assert.Contains("Basal let glucose leave the safe range, 70 to 180 mg/dL.", run.Out.Split('\n').Take(8).Select(line => line.Trim()));
        Assert.All(run.Out.Split('\n'), line => Assert.True(line.Length <= 80, line));
        Assert.Contains("* Not reproduced", run.Out);
        Assert.Contains("PID+CBF", XDocument.Load(PathOf("plot.svg")).Root.Value);
    }

    [Fact]
    public void AnotherProtocolHasNoFiguresOfThePapers()
    {
        var run = GstcRun.Of("compare", PaperStudy, "--protocol", Lunch(), "--json").Exits(0);

        var runs = run.Json.GetProperty("runs").EnumerateArray().ToList();
        Assert.Equal(14, runs.Count);
        Assert.All(runs, each => Assert.Equal("null", each.GetProperty("paper").GetRawText()));
        Assert.All(runs, each => Assert.True(each.GetProperty("step_microseconds").GetDouble() >= 0));
        Assert.Equal(2, runs[^1].GetProperty("metrics").GetProperty("total_insulin").GetDouble(), 9);
        Assert.Contains("exceed the study's meal bound", run.Error);
    }

    [Fact]
    public void WhatRetuneWritesTuningReads()
    {
        var retuned = Peaks("--retune", PathOf("tuning.toml"));

        Assert.Equal(retuned, Peaks("--tuning", PathOf("tuning.toml")));
        Assert.NotEqual(retuned, Peaks());

        double[] Peaks(params string[] options) =>
            [.. GstcRun.Of(["compare", PaperStudy, "--protocol", Lunch(), "--json", .. options]).Exits(0).Json.GetProperty("runs").EnumerateArray()
                .Select(each => each.GetProperty("metrics").GetProperty("maximum").GetDouble())];
    }

    [Fact]
    public void RetuneNeverOverwritesAnInput()
    {
        var protocol = Lunch();

        Assert.Contains("--retune: this command already reads", GstcRun.Of("compare", PaperStudy, "--protocol", protocol, "--retune", protocol).Exits(3).Error);
        Assert.Contains("--tuning", GstcRun.Of("compare", PaperStudy, "--tuning", "a.toml", "--retune", PathOf("b.toml")).Exits(3).Error);
        Assert.Equal(120, Protocol.Load(protocol).Duration);
    }

    private string PathOf(string name) => Path.Combine(folder.FullName, name);

    private string Lunch()
    {
        File.WriteAllText(PathOf("lunch.toml"), "format = 1\nduration = 120\nmeals = [{ at = 10, carbs = 80 }]");
        return PathOf("lunch.toml");
    }
}

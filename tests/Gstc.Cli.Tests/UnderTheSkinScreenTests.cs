namespace Gstc.Cli.Tests;

public sealed class UnderTheSkinScreenTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gstc-lags");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("simulate", "insulin lag 45 min", "perfect, lag 10 min", "the safe range, 70 mg/dL or more", "no uptake and no grazing")]
    [InlineData("trial", "sensor ±10 mg/dL or ±15%. Insulin lags by 30 to 60 min, and the sensor by 10.", "of 100 fell below 70 mg/dL", "uptake of up to 0.2", ", τ ")]
    [InlineData("compare", "Insulin lags by 45 min, and the sensor by 10.", "the safe range, 70 mg/dL or more", "no uptake and no grazing")]
    public void TheScreenSaysWhatWasSimulatedAndShowsNoTop(string command, params string[] phrases)
    {
        var subject = Study.Load(Repository.ExamplePath("subject-1"));
        var study = subject.With(subject.Population with { InsulinLag = new(30, 60), Uptake = 0.2 }, device: subject.Device with { RelativeSensorError = 0.15 });
        var (path, protocol) = (Path.Combine(folder.FullName, "study.toml"), Path.Combine(folder.FullName, "lunch.toml"));
        File.WriteAllText(path, study.WithoutUpperLimit().ToToml());
        File.WriteAllText(protocol, "format = 1\nduration = 120\nmeals = [{ at = 10, carbs = 60 }]");

        var run = GstcRun.Of(command, path, "--protocol", protocol).Exits(0);

        Assert.All(phrases, phrase => Assert.Contains(phrase, run.Prose));
        Assert.DoesNotMatch("10,?000|∞|Infinity", run.Prose + run.Error);
    }

    [Fact]
    public void AStudyWithoutLagsIsToldOfNone() =>
        Assert.DoesNotMatch("τ|lag|uptake", GstcRun.Of("trial", Repository.ExamplePath("population-50g"), "--size", "2").Exits(0).Prose);
}

using System.Globalization;
using System.Xml.Linq;

namespace Gstc.Cli.Tests;

public sealed class TrialTests : IDisposable
{
    private static readonly string PaperStudy = Repository.ExamplePath("paper/bergman"), Adults = Repository.ExamplePath("population-50g");

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gstc-trial");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void OneCommandGivesTheMonteCarloTableBesideThePapersInAnyCulture()
    {
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = "," } };
        try
        {
            var run = GstcRun.Of("trial", PaperStudy, "--scenario", "all").Exits(0);

            Assert.Matches(@"parameters +meals +combined\nTime in \[70, 180\], %( +100\.00 ±  0\.00){3}\n  paper( +100\.00 ±  0\.00){3}\n", run.Out);
            Assert.Contains("83.52 ±  4.73*", run.Out);
            Assert.Contains("combined: 0 of 100 left 70 to 180 mg/dL Risk at most 2.96% of such patients would, with 95% confidence", run.Prose);
            Assert.DoesNotMatch(@"\d,\d", run.Out + run.Error);
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    [Fact]
    public void AStudysOwnTrialStaysInsideItsAssumptionsAndDrawsItsPlots()
    {
        var plot = Path.Combine(folder.FullName, "plot.svg");

        var run = GstcRun.Of("trial", Adults, "--size", "30", "--plot", plot).Exits(0);

        Assert.Equal("", run.Error);
        Assert.DoesNotContain("paper", run.Out);
        Assert.Contains("Worst patient", XDocument.Load(plot).Root.Value);
    }

    [Fact]
    public void ScenariosGoByNameOrNumberAndJsonHasEachOne()
    {
        var all = GstcRun.Of("trial", PaperStudy, "--scenario", "all", "--size", "3", "--json").Exits(0).Json.GetProperty("trials");
        var second = GstcRun.Of("trial", PaperStudy, "--scenario", "2", "--size", "3", "--json").Exits(0).Json;

        Assert.Equal(["parameters", "meals", "combined"], all.EnumerateArray().Select(trial => trial.GetProperty("scenario").GetString()));
        Assert.True(System.Text.Json.JsonElement.DeepEquals(all[1], second));
        Assert.Equal(107.93, second.GetProperty("metrics").GetProperty("mean").GetProperty("paper").GetProperty("mean").GetDouble());
        Assert.Equal(865, second.GetProperty("bands").GetArrayLength());
    }

    [Fact]
    public void BasalInsulinAloneLeavesTheRange()
    {
        var json = GstcRun.Of("trial", PaperStudy, "--controller", "basal", "--protocol", Repository.ExamplePath("paper/three-days"), "--size", "2", "--json").Exits(0).Json;

        Assert.Equal((2, 1), (json.GetProperty("violations").GetInt32(), json.GetProperty("violation_rate_bound").GetDouble()));
        Assert.Equal(-17.46, json.GetProperty("worst").GetProperty("margin").GetDouble(), 0.005);
    }

    [Fact]
    public void GlucoseIsPrintedInTheStudysUnit()
    {
        var (study, path) = (Study.Load(PaperStudy), Path.Combine(folder.FullName, "study.toml"));
        File.WriteAllText(
            path, new Study("mmol", study.SafeRange, study.Population, study.Meals, study.Device, study.Estimator, study.Gains, glucoseUnit: GlucoseUnit.MmolPerL).ToToml());

        Assert.Matches(@"(?s)Time in \[3\.9, 10\.0\].*Minimum, mmol/L +4\.44 ", GstcRun.Of("trial", path, "--size", "1").Exits(0).Out);
    }

    [Theory]
    [InlineData("--size", "0")]
    [InlineData("--scenario", "4")]
    [InlineData("--controller", "pid")]
    [InlineData("--plot", "bands.png")]
    public void ABadOptionIsNamed(string option, string value) => Assert.Contains(option[2..], GstcRun.Of("trial", Adults, option, value).Exits(3).Error);
}

using System.Text.Json;

namespace Gstc.Trials.Tests;

/// <summary>Whatever runs a study in mmol/L counts in that unit's bands.</summary>
public class BandUnitTests
{
    private static readonly Protocol Fast = new(60, []);

    [Theory]
    [InlineData("3.0", Metric.TimeLow)]
    [InlineData("2.999", Metric.TimeVeryLow)]
    [InlineData("3.9", Metric.TimeInRange)]
    [InlineData("3.89", Metric.TimeLow)]
    [InlineData("7.8", Metric.TimeInTightRange)]
    [InlineData("10", Metric.TimeInRange)]
    [InlineData("10.001", Metric.TimeHigh)]
    [InlineData("13.9", Metric.TimeHigh)]
    public void APatientWhoRestsAtAnEdgeIsInOneBandEverywhere(string level, Metric band)
    {
        var study = RestingAt(level);
        var simulated = Simulation.Run(study, new() { Protocol = Fast, Controller = ControllerKind.Basal }).Runs[0];
        var compared = ControllerComparison.Run(study, new() { Protocol = Fast, MeasureTime = false }).Runs[^1];
        var trial = Trial.Run(study, new() { Size = 9, Protocol = Fast, Controller = ControllerKind.Basal });
        var own = GlycaemicMetrics.Of(Controllers.Run(study, Fast.For(study.Population.Nominal), ControllerKind.Basal));

        double[] times = [simulated.Metrics[band], simulated.ReadingMetrics[band], compared.Metrics[band], trial[band].Min, own[band]];
        Assert.Equal([100, 100, 100, 100, 100], times);
    }

    [Fact]
    public void TheLanesOfATrialAndTheUvaPadovaPlantUseTheStudysBands()
    {
        var study = RestingAt("6");
        var padova = Simulation.Run(study, new() { Protocol = Fast, Plant = PlantKind.UvaPadova });
        var trial = Trial.Run(study, new() { Size = 8, Protocol = Fast });

        Assert.All([padova.Runs[0].Metrics, padova.Runs[0].ReadingMetrics, trial.Worst.Metrics], metrics => Assert.Equal(GlucoseUnit.MmolPerL, metrics.BandUnit));
        Assert.All([padova.ToJson(), trial.ToJson()], json => Assert.Equal(
            [54.048, 70.2624, 140.5248, 180.16, 250.4224],
            JsonElement.Parse(json).GetProperty("consensus_bands").EnumerateArray().Select(edge => edge.GetDouble())));
    }

    [Theory]
    [InlineData(5.0, 180.16, "A: 1")]
    [InlineData(3.895, 150, "Lower C: 1")]
    public void TheGridsZonesEndWhereItsAxesSay(double minMmolPerL, double maxMgPerDl, string zone) =>
        Assert.Contains($">{zone}<", Svg.Of("", VariabilityGrid.Of(GlucoseUnit.MmolPerL, [new("", minMmolPerL * 18.016, maxMgPerDl)])));

    private static Study RestingAt(string level)
    {
        var paper = PaperStudy.Observer;
        var rest = Exact.Parse(level) * 18.016;
        var population = new Population(0.028, 0.025, 1.3e-5, Exact.Parse("5/54"), new Bounds(rest, rest), 15, 12);
        return new("", paper.SafeRange, population, paper.Meals, new(5, 144), paper.Estimator, paper.Gains, glucoseUnit: GlucoseUnit.MmolPerL);
    }
}

namespace Gstc.Trials.Tests;

public class ComparisonTests
{
    private static readonly ComparisonOptions Short = new() { Protocol = new(240, [new(20, 40)]), MeasureTime = false };

    [Fact]
    public void TheRecordedProtocolIsTheBuiltInOne()
    {
        var recorded = Protocol.Load(Repository.ExamplePath("paper/three-days"));

        Assert.Equal(Paper.ThreeDayProtocol.Duration, recorded.Duration);
        Assert.Equal(Paper.ThreeDayProtocol.Meals, recorded.Meals);
    }

    [Fact]
    public void GstcIsAlwaysInRangeForBothPatientsAsInThePaper()
    {
        var result = ControllerComparison.Run(PaperStudy.Ekf, new() { MeasureTime = false });

        string[] ids = ["gstc-ekf", "gstc-observer", "pid-cbf", "smc", "lmpc", "nmpc", "basal"];
        Assert.Equal([.. ids, .. ids], result.Runs.Select(run => run.Id));
        Assert.All(result.Runs.Where(run => run.Controller == ControllerKind.Gstc), run => Assert.Equal(100, run.Metrics[Metric.TimeInRange]));
        Assert.Equal(
            [170.48, null, 192.53, 192.41, 177.09, 197.89, null, 166.34, null, 185.37, 189.44, 170.83, 197.89, null],
            result.Runs.Select(run => run.PaperFigure(Metric.Maximum)));
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void TheFittedGainsGiveThePapersColumnForPatientOne()
    {
        var ours = GlycaemicMetrics.Of(Simulator.Run(PaperStudy.Example("paper/bergman-fitted"), Paper.ThreeDayProtocol.For(PaperStudy.Nominal)));

        Assert.Equal(12, MetricNames.All.Count(metric => PaperFigures.Benchmark(metric, 1, ControllerKind.Gstc) is { } paper && PaperFigures.Reproduces(metric, ours[metric], paper)));
    }

    [Fact]
    public void PatientTwoHasThreeTimesTheP3AndTheControllersDoNotKnow()
    {
        var runs = ControllerComparison.Run(PaperStudy.Ekf, Short).Runs.Where(run => run.PatientNumber == 2).ToDictionary(run => run.Id, run => run.Trajectory.Glucose);
        var scenario = Short.Protocol.For(PaperStudy.Nominal with { P3 = 3 * 1.3e-5 });

        Assert.Equal(Simulator.Run(PaperStudy.Ekf, scenario).Glucose, runs["gstc-ekf"]);
        Assert.Equal(Simulator.Run(PaperStudy.Observer, scenario).Glucose, runs["gstc-observer"]);
        Assert.Equal(Controllers.Run(PaperStudy.Ekf, scenario, ControllerKind.NonlinearMpc).Glucose, runs["nmpc"]);
    }

    [Fact]
    public void AnyDepartureFromThePapersSettingIsNoticed()
    {
        var study = PaperStudy.Ekf;

        Assert.True(Paper.IsSetting(study.With(study.Population.With(iB: 10), device: new(1, 144, 5)), Paper.ThreeDayProtocol));
        Assert.False(Paper.IsSetting(study, Short.Protocol));
        Assert.All(
            [study.With(study.Population.With(gB: 90)), study.With(device: new(5, 100)), study.With(estimator: new EkfEstimator(model: new(p3: 2e-5)))],
            other => Assert.False(Paper.IsSetting(other, Paper.ThreeDayProtocol)));
    }

    [Fact]
    public void TheSeedDecidesTheSensorsErrors()
    {
        var study = PaperStudy.Example("population-50g");

        var result = ControllerComparison.Run(study, Short);

        Assert.Equal(result.ToJson(), ControllerComparison.Run(study, Short).ToJson());
        Assert.NotEqual(result.Runs[0].Trajectory.Glucose, ControllerComparison.Run(study, Short with { Seed = 2 }).Runs[0].Trajectory.Glucose);
        Assert.Contains("Retune", Assert.Single(result.Warnings));
    }

    [Fact]
    public void AContinuousLawHasNoStepToTime()
    {
        var result = ControllerComparison.Run(PaperStudy.Example("funnels-40g"), new() { Protocol = new(60, [new(5, 50)]), Tuning = BaselineTuning.Default });

        Assert.All(result.Runs, run => Assert.Equal(run.Id == "gstc", run.StepMicroseconds is null));
        Assert.Contains("exceed the study's meal bound", Assert.Single(result.Warnings));
    }

    [Theory]
    [InlineData(Metric.TimeInRange, 96.07, 96.46, true)]
    [InlineData(Metric.TimeInRange, 99.7, 100, false)]
    [InlineData(Metric.TimeVeryLow, 0.4, 0, false)]
    [InlineData(Metric.Maximum, 167.5, 170.48, true)]
    [InlineData(Metric.Maximum, 166, 170.48, false)]
    public void AFigureIsReproducedOnlyWithinTheTolerance(Metric metric, double ours, double paper, bool reproduced) =>
        Assert.Equal(reproduced, PaperFigures.Reproduces(metric, ours, paper));
}

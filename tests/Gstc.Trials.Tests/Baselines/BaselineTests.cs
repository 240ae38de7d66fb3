namespace Gstc.Trials.Tests;

public class BaselineTests
{
    private static readonly Protocol Lunch = new(480, [new(60, 70)]);

    public static TheoryData<ControllerKind> Baselines => [.. BaselineTuning.Kinds];

    [Fact]
    public void ControllersGoByTheirNames()
    {
        Assert.Equal(
            Enum.GetValues<ControllerKind>(),
            new[] { "gstc", "basal", "PID-CBF", " smc", "lmpc", "nmpc", "greedy" }.Select(Controllers.Parse));
        Assert.Contains("pid-cbf", Assert.Throws<InputException>(() => Controllers.Parse("pid")).Remedy);
    }

    [Theory]
    [MemberData(nameof(Baselines))]
    public void AtRestItGivesBasalInsulin(ControllerKind kind)
    {
        var run = Controllers.Run(PaperStudy.Observer, new(PaperStudy.Nominal, 600), kind);

        Assert.Equal(PaperStudy.Nominal.BasalRate, run.Rate.Min, 1e-6);
        Assert.Equal(PaperStudy.Nominal.BasalRate, run.Rate.Max, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Baselines))]
    public void ItHoldsAMealInRangeThatBasalInsulinDoesNotAtAnySampleTime(ControllerKind kind)
    {
        Assert.True(Controllers.Run(PaperStudy.Observer, Lunch.For(PaperStudy.Nominal), ControllerKind.Basal).Glucose.Max > 190);
        foreach (var sampleTime in new[] { 1, 5, 15 })
        {
            var run = Controllers.Run(PaperStudy.Observer.With(device: new(sampleTime, 144)), Lunch.For(PaperStudy.Nominal), kind);

            Assert.InRange(run.Glucose.Min, 70, 80);
            Assert.InRange(run.Glucose.Max, 80, 160);
        }
    }

    [Theory]
    [MemberData(nameof(Baselines))]
    public void NoReadingTakesItOutOfThePumpsRangeAndAMissingOneAsksForNoExtra(ControllerKind kind)
    {
        double[] readings = [double.NaN, double.PositiveInfinity, double.NegativeInfinity, 1e300, -1e300, 0, 40, 120, 400];
        var (controller, random) = (Controllers.Create(PaperStudy.Observer, kind), new SeededRandom(2UL));
        var state = controller.Initial;
        for (var minute = 0; minute < 2500; minute += 5)
        {
            var reading = readings[random.Next(readings.Length)];
            var decision = controller.Step(state, minute, reading);

            Assert.InRange(decision.Rate, 0, double.IsFinite(reading) ? 144 : PaperStudy.Nominal.BasalRate);
            Assert.Equal(decision, controller.Step(state, minute, reading));
            state = decision.Next;
        }
    }

    [Fact]
    public void APumpBelowTheBasalRateIsRespected() => Assert.All(Enum.GetValues<ControllerKind>(), kind =>
        Assert.InRange(Controllers.Run(PaperStudy.Observer.With(device: new(5, 10)), Lunch.For(PaperStudy.Nominal), kind).Rate.Max, 9, 10));

    [Fact]
    public void TheIntegralRemovesAnOffsetThatTheProportionalTermLeaves()
    {
        var scenario = new Scenario(PaperStudy.Nominal with { GB = 110 }, 4000);

        Assert.True(FinalGlucose("integral = 0") > 90);
        Assert.Equal(80, FinalGlucose("integral = 0.002"), 0.1);

        double FinalGlucose(string setting) => Controllers.Run(
            PaperStudy.Observer, scenario, ControllerKind.PidCbf, BaselineTuning.Parse($"format = 1\n[pid-cbf]\nproportional = 0.3\n{setting}")).Rows[^1].State.Glucose;
    }
}

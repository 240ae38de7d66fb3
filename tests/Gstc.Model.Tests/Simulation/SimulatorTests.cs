namespace Gstc.Model.Tests;

public class SimulatorTests
{
    private static readonly Study Nominal = Examples.Load("nominal-70g");
    private static readonly Patient Average = Nominal.Population.Nominal;
    private static readonly Scenario Hour = new(Average, 60);

    public static TheoryData<string, Func<Scenario>> Slips => new()
    {
        { "duration", () => Hour with { Duration = double.NaN } },
        { "duration", () => Hour with { Duration = 1e9 } },
        { "duration", () => Hour with { Patient = Average with { N = 1e8 } } },
        { "patient.g_b", () => Hour with { Patient = default } },
        { "patient.p3", () => Hour with { Patient = Average with { P3 = double.NaN } } },
        { "patient.s_g", () => Hour with { Patient = Average with { SG = -0.01 } } },
        { "patient.v", () => Hour with { Changes = [new(5, Average with { V = 0 })] } },
        { "changes", () => Hour with { Changes = [new(double.NaN, Average)] } },
        { "changes", () => Hour with { Changes = [new(9, Average), new(5, Average)] } },
        { "start", () => Hour with { Start = new(100, double.PositiveInfinity, 0) } },
        { "meals", () => Hour with { Meals = [new(double.NaN, 10)] } },
        { "meals", () => Hour with { Meals = [new(5, -10)] } },
        { "scenario", () => Hour with { SensorError = null } },
        { "knots", () => Hour with { Disturbance = Signal.Steps([new(0, 1e300)]) } },
        { "knots", () => Hour with { Disturbance = Signal.Lines([new(1, 0), new(1, 1)]) } },
    };

    [Theory]
    [MemberData(nameof(Slips))]
    public void AScenarioThatCannotBeRunIsRefused(string key, Func<Scenario> build) =>
        Assert.Equal(key, Assert.Throws<InputException>(() => Simulator.Run(Nominal, build())).Key);

    [Fact]
    public void BasalInsulinAloneGivesTheKnownFiguresOnThreeDays()
    {
        var run = Simulator.Run(Nominal, Protocol.Load(Repository.PathOf("examples", "protocols", "three-days.toml")).For(Average), new Constant(Average.BasalRate));
        var glucose = run.Rows.Select(row => row.State.Glucose).ToArray();
        var mean = glucose.Average();
        double[] figures =
        [
            glucose.Max(),
            mean,
            100 * Math.Sqrt(glucose.Average(g => (g - mean) * (g - mean))) / mean,
            glucose.Average(g => g is >= 70 and <= 180 ? 100 : 0),
            glucose.Average(g => g is >= 70 and <= 140 ? 100 : 0),
        ];
        Assert.Equal([197.46, 108.23, 30.29, 96.07, 79.47], figures.Select(figure => Math.Round(figure, 2)));
        Assert.Equal(Average.BasalRate * 4320, run.TotalInsulin, 1e-6);
    }

    [Theory]
    [InlineData("population-50g", 5)]
    [InlineData("sensitive-patient", 15)]
    [InlineData("too-aggressive", 2.5)]
    [InlineData("funnels-40g", 0)]
    [InlineData("funnels-overloaded", 0)]
    [InlineData("published-conditions", 0)]
    public void AClosedLoopAgreesWithASecondIntegrator(string name, double sampleTime)
    {
        var study = Examples.Load(name).With(device: new(sampleTime, 144));
        var patient = study.Population.Nominal;
        var scenario = new Scenario(patient, 480)
        {
            Start = new(140, 0.001, 3),
            Meals = [new(30.25, 50), new(250, 30)],
            Changes = [new(100.5, patient with { P3 = patient.P3 * 1.3, N = patient.N * 0.8 })],
            Disturbance = Signal.Steps([new(200.75, 1.5), new(260, 0)]),
            SensorError = Signal.Steps([new(0, 5), new(62, -5), new(300, 3)]),
            PumpError = Signal.Lines([new(0, -4), new(90, 6), new(400, -2)]),
            ActionEstimateError = Signal.Lines([new(0, 1e-4), new(200, -1e-4)]),
            InsulinEstimateError = Signal.Lines([new(20, -0.1), new(120, 0.1)]),
        };
        var expected = new ReferenceLoop(study, scenario, 300).Run();
        foreach (var refinement in new[] { 1, 3 })
        {
            var run = Simulator.Run(study, scenario, refinement);
            Assert.Equal(expected, run.Rows.Select(row => row.State.Glucose), (a, b) => Math.Abs(a - b) <= 0.01);
            Assert.InRange(run.Glucose.Max - expected.Max(), -0.01, 0.5);
        }
    }

    [Fact]
    public void ExtremesCoverTheTimeBetweenRows()
    {
        var run = Simulator.Run(Nominal, Hour with { Disturbance = Signal.Steps([new(10, 20), new(10.5, -20), new(11, 0)]) }, new Constant(Average.BasalRate));
        Assert.Equal(10.5, run.Glucose.MaxMinute);
        Assert.True(run.Glucose.Max > run.Rows.Max(row => row.State.Glucose) + 9);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(-5)]
    public void ASenselessCommandDeliversNothingAndStaysOnRecord(double rate)
    {
        var run = Simulator.Run(Nominal, Hour, new Constant(rate));
        Assert.Equal((0, rate), (run.TotalInsulin, run.Rate.Min));
        Assert.InRange(run.Glucose.Max, 81, 120);
    }

    [Fact]
    public void TheMealBoundIsThePeakRoundedUp()
    {
        foreach (var grams in Enumerable.Range(0, 200))
        {
            var peak = new Meal(0, grams).RateAt(40);
            Assert.InRange(MealBound.Carbs(grams).MaxRate.ToDouble(), peak, peak + 0.001);
        }
    }

    private sealed class Constant(double rate) : IController<int>
    {
        public int Initial => 0;

        public Decision<int> Step(int state, double minute, double reading) => new(rate, 0);
    }
}

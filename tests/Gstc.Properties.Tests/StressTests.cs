namespace Gstc.Properties.Tests;

public class StressTests
{
    private static readonly Study Safe = Example("nominal-70g");
    private static readonly StressOptions Quick = new() { Effort = SearchEffort.Quick };

    [Fact]
    public void BracketsEveryFaultAndSmallerMealsLeaveMoreRoom()
    {
        var (tight, roomy) = (StressTest.Run(Safe, Quick).Faults, StressTest.Run(Safe.With(meals: MealBound.Carbs(50)), Quick).Faults);

        Assert.Equal(Enum.GetValues<Fault>(), tight.Select(tolerance => tolerance.Fault));
        Assert.All(tight, tolerance =>
        {
            Assert.Equal(tolerance.Unit switch { "min" => 5, "g" => 1, _ => 0.05 }, tolerance.BreaksAt.Value - (tolerance.Tolerated ?? 0), 1e-9);
            Assert.NotInRange(tolerance.Glucose.Value, 70, 180);
        });
        Assert.True(roomy[(int)Fault.Occlusion].BreaksAt > tight[(int)Fault.Occlusion].BreaksAt);
        Assert.True(roomy[(int)Fault.SensorOutage].BreaksAt > tight[(int)Fault.SensorOutage].BreaksAt);

        var meal = tight[(int)Fault.LargeMeal];
        Assert.True(Peak(meal.Tolerated.Value) <= 180 && Peak(meal.BreaksAt.Value) > 180);

        static double Peak(double grams) => Simulator.Run(Safe, new(Safe.Population.Nominal, 780) { Meals = [new(300, grams)] }).Glucose.Max;
    }

    [Fact]
    public void AControllerThatIgnoresItsSensorSurvivesEverySensorFault()
    {
        var basal = ClosedLoop.Of(Safe.With(meals: MealBound.Carbs(20)), (_, _) => 16.7);

        Assert.All(StressTest.Run(basal, Quick).Faults.Take(3), tolerance =>
        {
            Assert.Null(tolerance.BreaksAt);
            Assert.EndsWith("the most tried", tolerance.Summary);
        });
    }

    [Fact]
    public void UnsafeGainsAreNotStressed()
    {
        var result = StressTest.Run(Example("too-weak"), Quick);

        Assert.True(result.BreaksWithoutFault);
        Assert.Empty(result.Faults);
    }

    /// <summary>The controller commands a tenth of its reading, and the reading is the minute, from 290 to 315. The fault begins at 300.</summary>
    [Theory]
    [InlineData(Fault.SensorOutage, 10, new[] { 29, 29.5, double.NaN, double.NaN, 31, 31.5 })]
    [InlineData(Fault.StuckSensor, 15, new[] { 29, 29.5, 29.5, 29.5, 29.5, 31.5 })]
    [InlineData(Fault.SensorDelay, 10, new[] { 29, 29, 29, 29.5, 30, 30.5 })]
    [InlineData(Fault.Occlusion, 5, new[] { 29, 29.5, 0, 30.5, 31, 31.5 })]
    [InlineData(Fault.PumpSteps, 0.12, new double[] { 28, 30, 30, 30, 32, 32 })]
    public void EachFaultDoesWhatItsNameSays(Fault fault, double size, double[] rates)
    {
        var faulty = new FaultyController<bool>(Safe, new Tenth(), fault, size);
        var state = faulty.Initial;
        for (var k = 0; k < rates.Length; k++)
        {
            (var rate, state) = faulty.Step(state, 290 + (5 * k), 290 + (5 * k));
            Assert.Equal(rates[k], rate, 1e-9);
        }
    }

    private sealed class Tenth : IController<bool>
    {
        public bool Initial => false;

        public Decision<bool> Step(bool state, double minute, double reading) => new(reading / 10, state);
    }
}

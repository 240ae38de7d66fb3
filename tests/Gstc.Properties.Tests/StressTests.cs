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

    /// <summary>Steps of 4.3 U/h happen to suit this patient, and those of 2.9 U/h take glucose to 189 mg/dL.</summary>
    [Fact]
    public void APumpStepThatHoldsByLuckDoesNotHideSmallerOnesThatBreak()
    {
        var gains = new Gains(0.0167, 127, Funnel.Constant(0.0102), Funnel.Constant(91), new(110, 172));
        var patient = new Population(0.028, 0.025, 1.3e-5, Exact.Parse("5/54"), 100, 15, 12);
        var study = Safe.With(patient, MealBound.Carbs(50), new(5, 144, sensorError: 5), gains: gains);

        Assert.Equal(2.4, StressTest.Run(study, Quick).Faults[(int)Fault.PumpSteps].Tolerated);
    }

    [Fact]
    public void WhateverSizesBreakAllThatWereTriedUpToTheToleratedOneHeld()
    {
        var random = new SeededRandom(3);
        foreach (var fault in Enum.GetValues<Fault>().SelectMany(fault => Enumerable.Repeat(fault, 50)))
        {
            var harmful = Enumerable.Range(1, 300).Where(_ => random.NextDouble() < 0.02).ToHashSet();
            var tried = new List<double>();
            var found = StressTest.Scan(GlucoseUnit.MgPerDl, fault, 1, 300, size =>
            {
                tried.Add(size);
                return harmful.Contains((int)size) ? 200 + size : null;
            });

            Assert.Equal(tried.Where(size => harmful.Contains((int)size)).Min(size => (double?)size), found.BreaksAt);
            Assert.Equal(200 + found.BreaksAt, found.Glucose);
            Assert.Equal(tried.Where(size => !(size >= found.BreaksAt)).Max(size => (double?)size), found.Tolerated);
            if (harmful.Count > 0 && harmful.Min() <= (fault == Fault.PumpSteps ? 200 : 24))
            {
                Assert.Equal(harmful.Min(), found.BreaksAt);
            }
        }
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

namespace Gstc.Properties.Tests;

/// <summary>All that a spacing allows: meals at the exact distance, between samples, with their own peak times, that pause.</summary>
public class SpacedMealTests
{
    [Fact]
    public void TheSearchKeepsASpacingThatIsNoWholeNumberOfSamples()
    {
        var result = WorstCase.Search(Spaced(25, 29, 40, 14, top: 190), new() { Claims = [Claim.Glucose] });

        Assert.InRange(result.Highest.Glucose, 226.8, 228);
        Assert.Contains(result.Highest.Scenario.Meals, meal => meal.At % 14 != 0);
        Assert.True(Counterexample.Parse(result.For(Claim.Glucose).ToJson()).Replay().StillBreaks);
    }

    [Fact]
    public void TheSearchGivesEachMealItsOwnPeakTime()
    {
        var highest = WorstCase.Search(Spaced(25, 30, new(10, 60), 5), new() { Claims = [] }).Highest;

        Assert.InRange(highest.Glucose, 332.9, 334);
        Assert.Contains(highest.Scenario.Meals, meal => meal.PeakTime is > 12 and < 58);
    }

    [Fact]
    public void AMealThatPausesAndGoesOnRefutesAStudy()
    {
        var result = WorstCase.Search(Spaced(50, 240, 40, 5, low: 93.7, kappa2: 114), new() { Claims = [Claim.Glucose] });
        var found = Counterexample.Parse(result.For(Claim.Glucose).ToJson());

        Assert.InRange(result.Lowest.Glucose, 92, 92.9);
        Assert.Contains(found.Story, line => line.StartsWith("The meals ") && line.Contains("pause from minute"));
        Assert.True(found.Replay().StillBreaks);
    }

    [Fact]
    public void SeveralMealsMayStartInOneSample()
    {
        var study = Spaced(15, 15, 20, 40);
        var feast = new Scenario(study.Population.Nominal, 1200) { Meals = [.. Enumerable.Range(0, 80).Select(k => new Meal(15 * k, 15))] };

        Assert.True(WorstCase.Search(study, new() { Claims = [], Effort = SearchEffort.Quick }).Highest.Glucose > Simulator.Run(study, feast).Glucose.Max - 0.05);
    }

    [Fact]
    public void GeneratedMealsKeepTheExactSpacingAndDifferInPeakTime()
    {
        var days = Drawn(Spaced(25, 29, new(10, 60), 14), 100).Select(drawn => drawn.Scenario).ToList();

        Assert.Contains(days, day => day.Meals.Zip(day.Meals.Skip(1)).Any(pair => Math.Abs(pair.Second.At - pair.First.At - 29) < 1e-9));
        Assert.Contains(days, day => day.Meals.DistinctBy(meal => meal.PeakTime).Count() == 3);
        Assert.Contains(days, day => day.MealsHeldBack.Knots.Count > 2);
    }

    [Fact]
    [Trait("Category", "Determinism")]
    public void ABatchFollowsSuchMealsAsTheSimulatorDoesInLanesOfAnyWidth()
    {
        ClosedLoop loop = Spaced(25, 29, new(10, 60), 7);
        var clock = Generators.ClockOf(loop, 500);
        var scenarios = Array.ConvertAll(Drawn(loop, 29, 500), drawn => drawn.Scenario);
        var alone = ScenarioBatch.For(loop, clock, 1).Run(scenarios, default);

        Assert.Equal(alone, ScenarioBatch.For(loop, clock).Run(scenarios, default));
        Assert.All(alone.Zip(scenarios.Select(scenario => loop.Run(scenario).Glucose)), pair =>
        {
            Assert.Equal(pair.Second.Min, pair.First.Lowest, 0.01);
            Assert.Equal(pair.Second.Max, pair.First.Highest, 0.01);
        });
    }

    [Fact]
    public void WhatIsHeldBackOfAMealIsLost()
    {
        var study = Spaced(50, 240, 40, 5);
        var whole = new Scenario(study.Population.Nominal, 60) { Meals = [new(0, 50)] };
        var paused = whole with { MealsHeldBack = Signal.Steps([new(10, 1), new(20.5, 0.25), new(30, 0)]) };
        var (all, some) = (Simulator.Run(study, whole).Rows, Simulator.Run(study, paused).Rows);

        Assert.Equal([1, 0, 0, 0.75, 1], new[] { 9, 10, 20, 21, 30 }.Select(minute => Math.Round(some[minute].Disturbance / all[minute].Disturbance, 12)));
    }

    [Theory]
    [InlineData(-0.01)]
    [InlineData(1.01)]
    public void NoMoreThanAllAndNoLessThanNothingIsHeldBack(double share)
    {
        ClosedLoop loop = Spaced(50, 240, 40, 5);
        var scenario = new Scenario(loop.Study.Population.Nominal, 60) { Meals = [new(0, 50)], MealsHeldBack = Held(share) };

        Assert.Contains("held back", loop.Assumptions.Breach(scenario));
        Assert.Equal("meals_held_back", Assert.Throws<InputException>(() => loop.Run(scenario)).Key);
    }

    [Fact]
    public void ARunEndsWhenUptakeHasUsedUpAllGlucose()
    {
        var study = Example("subject-1");
        study = study.With(study.Population with { Uptake = 100 });
        var run = Simulator.Run(study, new(study.Population.Nominal, 600) { Disturbance = Held(-100) });
        var result = PropertyTest.Run(study, new() { Cases = 64, Effort = SearchEffort.Quick, Claims = [Claim.Glucose] });

        Assert.Equal((0, 2), (run.Glucose.Min, run.Rows.Count));
        Assert.Equal(1.208, run.Glucose.MinMinute, 0.001);
        Assert.Equal((0, 0), (result.Lowest.Glucose, result.Failure.Value));
        Assert.Contains("falls to 0 mg/dL", result.Failure.Summary);
        Assert.True(result.Failure.Replay().StillBreaks);
        Assert.True(result.Highest.Glucose > 220);
    }

    private static Study Spaced(int grams, int spacing, Bounds peakTime, int sampleTime, double low = 20, int top = 1000, int kappa2 = 60) => new(
        "spaced",
        new(low, top),
        new(0.028, 0.025, 1.3e-5, 0.0926, 110, 15, 12),
        MealBound.Carbs(grams) with { Spacing = spacing, PeakTime = peakTime },
        new(sampleTime, 144),
        new ObserverEstimator(),
        new(0.0158, kappa2, Funnel.Constant(0.0051), Funnel.Constant(49), new Bounds(106, 175)));
}

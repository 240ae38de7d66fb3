using System.Text.RegularExpressions;

namespace Gstc.Properties.Tests;

/// <summary>Lags, spaced meals, uptake, a relative error and a range with no top.</summary>
public class UnderTheSkinTests
{
    private static readonly SearchOptions RangeOnly = new() { Claims = [] };

    [Theory]
    [InlineData("subject-1", 80.2, 225.4)]
    [InlineData("subject-8", 79.2, 306.1)]
    [InlineData("subject-9", 80.1, 255.7)]
    public void TheSearchReachesTheKnownRange(string name, double low, double high)
    {
        var result = WorstCase.Search(Example(name), new() { Claims = [Claim.Glucose, Claim.Pump] });

        Assert.InRange(result.Lowest.Glucose, low - 4, low + 1);
        Assert.InRange(result.Highest.Glucose, high - 1, high + 10);
        Assert.Empty(result.Counterexamples);
    }

    [Fact]
    public void AnOverdoseIsRefutedByWholeMeals()
    {
        var result = PropertyTest.Run(Example("subject-1-overdosed"), new() { Cases = 500, Claims = [Claim.Glucose] });
        var found = result.Failure;

        Assert.InRange(result.Lowest.Glucose, 48, 53.3);
        Assert.Equal(Limit.GlucoseLow, found.Limit);
        Assert.Empty(found.Scenario.Disturbance.Knots);
        Assert.Contains(found.Story, line => Regex.IsMatch(line, @"^The patient eats \d+ g at minute \d+(, then \d+ g at minute \d+)*\.$"));
        Assert.True(Counterexample.Parse(found.ToJson()).Replay().StillBreaks);
    }

    [Theory]
    [InlineData("everything")]
    [InlineData("unspaced")]
    public void TheSearchGoesAsFarAsGeneratedCasesAndBreaksNoTop(string name)
    {
        var result = PropertyTest.Run(Named(name), new() { Cases = 128, Effort = SearchEffort.Quick, Claims = [] });

        Assert.True(result.Searched.Lowest.Glucose < result.Generated.Lowest.Glucose + 0.05);
        Assert.True(result.Searched.Highest.Glucose > result.Generated.Highest.Glucose - 0.05);
        Assert.True(result.Generated.Highest.Glucose > 220);
        Assert.Equal(64, result.Corners);
    }

    [Fact]
    public void EachAssumptionWidensWhatTheSearchReaches()
    {
        var study = OnePatient();
        var plain = Search(study);

        Assert.True(Search(study.With(study.Population with { Uptake = 0.2 })).Lowest.Glucose < plain.Lowest.Glucose - 3);
        Assert.True(Search(study.With(device: study.Device with { RelativeSensorError = 0.3 })).Highest.Glucose > plain.Highest.Glucose + 3);
        Assert.True(Search(study.With(meals: study.Meals with { Grazing = 6 })).Highest.Glucose > plain.Highest.Glucose + 3);
        Assert.True(Search(study.With(meals: study.Meals with { PeakTime = new(25, 55) })).Highest.Glucose > plain.Highest.Glucose + 3);
        Assert.True(Search(study.With(meals: study.Meals with { Spacing = 62 })).Highest.Glucose > plain.Highest.Glucose + 3);

        static SearchResult Search(Study study) => WorstCase.Search(study, RangeOnly with { Effort = SearchEffort.Quick });
    }

    [Fact]
    public void SmallMealsThatOverlapAddUp()
    {
        var study = OnePatient();
        study = study.With(meals: study.Meals.WithSize(9) with { Spacing = 15 });
        var feast = new Scenario(study.Population.Nominal, 600) { Meals = [.. Enumerable.Range(0, 40).Select(k => new Meal(15 * k, 9))], SensorError = Held(-10) };

        Assert.True(WorstCase.Search(study, RangeOnly with { Effort = SearchEffort.Quick }).Highest.Glucose > Simulator.Run(study, feast).Glucose.Max - 0.05);
    }

    [Fact]
    public void ALargeMealIsAbsorbedAsTheStudySays()
    {
        var study = OnePatient();
        study = study.With(device: study.Device.With(sensorError: 0, sampleTime: 15, pumpMax: 60));
        var meal = StressTest.Run(study, new() { Effort = SearchEffort.Quick }).Faults[(int)Fault.LargeMeal];

        Assert.True(Holds(meal.Tolerated.Value));
        Assert.False(Holds(meal.BreaksAt.Value));

        bool Holds(double grams) => Simulator.Run(study, new(study.Population.Nominal, 1080) { Meals = [new(300, grams)] }).Glucose is { Min: >= 70, Max: <= 270 };
    }

    [Fact]
    public void ALagThatMayBeZeroIsNeverDrawnStiff()
    {
        var lags = Drawn(Everything(), 1000, 10).Select(drawn => drawn.Scenario.Patient.InsulinLag).ToList();

        Assert.All(lags, lag => Assert.True(lag is 0 or (>= 1 and <= 50)));
        Assert.Contains(0, lags);
        Assert.Contains(50, lags);
        Assert.Contains(lags, lag => lag is > 1 and < 20);
    }

    [Fact]
    public void AFileAndAStoryKeepEveryInput()
    {
        var study = Everything();
        var scenario = new Scenario(study.Population.Nominal with { InsulinLag = 50 }, 600)
        {
            Meals = [new(0, 60) { PeakTime = 30, StopsAt = 80 }, new(200, 45)],
            Disturbance = Held(-0.1),
            RelativeSensorError = Held(0.08),
        };
        var text = new Counterexample(study, null, scenario, Limit.GlucoseLow, 300, 60).ToJson();
        var read = Counterexample.Parse(text);

        Assert.Equal(scenario.ToString(), read.Scenario.ToString());
        Assert.Equal(
            [
                "The patient is nominal but for insulin lag = 50 min (highest).",
                "The patient eats 60 g at minute 0 (peaking after 30 min, cut off at minute 80), then 45 g at minute 200.",
                "Uptake changes glucose by -0.1 mg/dL/min throughout.",
                "The sensor is off by +8% throughout.",
            ],
            read.Story.SkipLast(1));
        Assert.Contains("spacing", Assert.Throws<InputException>(() => Counterexample.Parse(Regex.Replace(text, "\"at\": ?200", "\"at\": 199"))).Problem);
    }

    [Fact]
    public void AFileLeavesOutWhatItsRunDoesNotUse()
    {
        var study = Example("too-weak");
        var scenario = new Scenario(study.Population.Nominal, 60) { Meals = [new(0, 5)] };

        Assert.DoesNotMatch("\"(insulin_lag|peak_time|stops_at|sensor_error_relative)\"", new Counterexample(study, null, scenario, Limit.GlucoseLow, 30, 60).ToJson());
    }

    [Fact]
    public void AShiftedMealTakesItsStopAlong()
    {
        var scenario = new Scenario(Everything().Population.Nominal, 600) { Meals = [new(100, 60) { StopsAt = 150 }] };

        Assert.Equal(50, ScenarioEdits.From(scenario, 100).Meals[0].StopsAt);
        Assert.Null(ScenarioEdits.Until(scenario, 150).Meals[0].StopsAt);
    }

    [Fact]
    public void ALaggedLoopWithoutASpacingIsToldInGramsToo()
    {
        var study = Example("subject-1-overdosed");
        var found = WorstCase.Search(study.With(meals: study.Meals with { Spacing = null }), new() { Effort = SearchEffort.Quick, Claims = [Claim.Glucose] }).For(Claim.Glucose);

        Assert.Equal(60, Assert.Single(found.Scenario.Meals).Carbs);
    }

    private static Study OnePatient()
    {
        var study = Example("subject-1");
        return study.With(study.Population.WithIntervals([.. study.Population.Intervals.Select(interval => (Bounds)interval.Nominal)]));
    }
}

namespace Gstc.Properties.Tests;

public class WorstCaseTests
{
    private static readonly SearchOptions RangeOnly = new() { Claims = [] };

    [Theory]
    [InlineData("nominal-70g", 78.99, 173.78, null)]
    [InlineData("population-50g", 79.62, 172.15, null)]
    [InlineData("population-15pct", 76.62, 175.88, null)]
    [InlineData("population-30pct", 77.71, 164.20, null)]
    [InlineData("too-aggressive", 62.42, 160.06, Limit.GlucoseLow)]
    [InlineData("too-weak", 87.92, 189.65, Limit.GlucoseHigh)]
    [InlineData("sensitive-patient", 57.09, 165.54, Limit.GlucoseLow)]
    public void ReachesTheKnownRangeAndRefutesOnlyUnsafeGains(string name, double low, double high, Limit? broken)
    {
        var study = Example(name);
        var result = WorstCase.Search(study, new() { Claims = study.Required });

        Assert.InRange(result.Lowest.Glucose, low - 3, low + 0.5);
        Assert.InRange(result.Highest.Glucose, high - 0.5, high + 3);
        Assert.Equal(result.Lowest.Glucose, Simulator.Run(study, result.Lowest.Scenario, 4).Glucose.Min, 0.01);
        Assert.Equal(result.Highest.Glucose, Simulator.Run(study, result.Highest.Scenario, 4).Glucose.Max, 0.01);
        Assert.Equal(broken, result.Counterexamples.SingleOrDefault()?.Limit);
        if (result.For(Claim.Glucose) is { } found)
        {
            Assert.Empty(found.Scenario.Changes);
            Assert.InRange(found.Scenario.Disturbance.Knots.Count, 1, 4);
            Assert.InRange(found.Scenario.SensorError.Knots.Count, 0, 2);
            Assert.True(Counterexample.Parse(found.ToJson()).Replay().StillBreaks);
        }
    }

    [Fact]
    public void SwitchesParametersOnlyWhereTheStudyAllows()
    {
        var study = Example("population-50g");
        var switching = WorstCase.Search(study, RangeOnly).Lowest;
        var steady = WorstCase.Search(study.With(study.Population.With(varies: Variation.BetweenPatients)), RangeOnly).Lowest;

        Assert.Empty(steady.Scenario.Changes);
        Assert.NotEmpty(switching.Scenario.Changes);
        Assert.True(switching.Glucose < steady.Glucose - 0.5);
    }

    [Fact]
    public void FindsALowThatNeedsInputsBetweenTheirExtremes()
    {
        // Inputs that only jump between their bounds get no lower than about 74.6 here.
        var study = Example("nominal-70g");
        study = study.With(
            study.Population.With(gB: 82.0), MealBound.Carbs(32), new(10, 144, sensorError: 9), gains: new(0.0226, 118, Funnel.Constant(0.0138), Funnel.Constant(60), new(110, 176)));
        var strict = new Study(study.Name, new(72.5, 180), study.Population, study.Meals, study.Device, study.Estimator, study.Gains);

        var result = WorstCase.Search(strict);

        Assert.InRange(result.Lowest.Glucose, 70, 71.7);
        Assert.True(Counterexample.Parse(result.For(Claim.Glucose).ToJson()).Replay().StillBreaks);
        Assert.Null(WorstCase.Search(strict, new() { Effort = SearchEffort.Quick }).For(Claim.Glucose));
    }

    [Fact]
    public void FindsAHighThatNeedsParametersToSwitchAllTheWay()
    {
        var study = Example("population-30pct");
        study = study.With(
            study.Population.With(n: Bounds.Around(Exact.Parse("5/54"), 0.05), gB: Bounds.Around(99, 0.04), varies: Variation.OverTime),
            MealBound.Carbs(38),
            new(5, 144, sensorError: 1),
            gains: new(0.0215, 94, Funnel.Constant(0.0052), Funnel.Constant(77), new(112, 173)));

        Assert.True(WorstCase.Search(study, RangeOnly).Highest.Glucose > WorstCase.Search(study, RangeOnly with { Effort = SearchEffort.Quick }).Highest.Glucose + 2);
    }

    [Fact]
    public void PumpErrorWidensTheRange()
    {
        var study = Example("nominal-70g");
        var (exact, sloppy) = (WorstCase.Search(study, RangeOnly), WorstCase.Search(study.With(device: new(5, 144, 0, pumpError: 4)), RangeOnly));

        Assert.True(sloppy.Lowest.Glucose < exact.Lowest.Glucose - 1);
        Assert.True(sloppy.Highest.Glucose > exact.Highest.Glucose + 1);
    }

    [Theory]
    [InlineData("awkward")]
    [InlineData("fast")]
    [InlineData("ekf")]
    public void GoesAtLeastAsFarAsGeneratedCases(string name)
    {
        var result = PropertyTest.Run(Named(name), new() { Cases = 200, Claims = [] });

        Assert.True(result.Searched!.Lowest.Glucose < result.Generated.Lowest.Glucose + 0.05);
        Assert.True(result.Searched.Highest.Glucose > result.Generated.Highest.Glucose - 0.05);
    }

    [Fact]
    public void MoreEffortNeverFindsLess()
    {
        var study = Example("nominal-70g").With(device: new(10, 144, sensorError: 5));
        var lows = new[] { SearchEffort.Quick, SearchEffort.Standard, SearchEffort.Thorough }
            .Select(effort => WorstCase.Search(study, RangeOnly with { Effort = effort }).Lowest.Glucose).ToList();

        Assert.Equal(lows.OrderDescending(), lows);
    }

    [Fact]
    public void FollowsADriftThatTakesDays()
    {
        // No glucose effectiveness and basal insulin alone: glucose climbs by D̄ a minute, and needs 1,000 minutes to reach 180.
        var study = Example("nominal-70g");
        study = study.With(study.Population.With(sG: 0.0), MealBound.Rate(0.1));
        var found = WorstCase.Search(ClosedLoop.Of(study, (_, _) => study.Population.Nominal.BasalRate)).For(Claim.Glucose);

        Assert.Equal(80 + (0.1 * found.Minute), found.Value, 1e-6);
        Assert.True(found.Minute > 1000);
    }

    [Fact]
    public void ASampledLoopLeavesAFunnelWithoutBreakingItsRange()
    {
        var result = WorstCase.Search(Example("nominal-70g"));

        Assert.Equal(Claim.Funnels, Assert.Single(result.Counterexamples).Claim);
        Assert.True(Math.Abs(result.For(Claim.Funnels).Value) > 1);
    }

    [Fact]
    public void IsTheSameOnAnyNumberOfThreads()
    {
        var results = new[] { 1, 5 }.Select(threads => WorstCase.Search(Example("too-aggressive"), new() { Threads = threads }))
            .Select(result => $"{result.Lowest.Glucose:R} {result.Highest.Glucose:R} {string.Concat(result.Counterexamples.Select(found => found.ToJson()))}");

        Assert.Single(results.Distinct());
    }

    [Fact]
    public void StopsWhenCancelled()
    {
        using var source = new CancellationTokenSource();
        var steps = 0;
        var loop = ClosedLoop.Of(Example("population-50g"), (_, _) =>
        {
            if (++steps == 100)
            {
                source.Cancel();
            }

            return 16;
        });

        Assert.Throws<OperationCanceledException>(() => WorstCase.Search(loop, null, source.Token));
        Assert.InRange(steps, 100, 200);
    }

    [Theory]
    [InlineData("funnels-40g", SearchEffort.Standard)]
    [InlineData("published-conditions", SearchEffort.Thorough)]
    public void FindsNoWayOutOfAContinuousLoopThatIsProvedSafe(string name, SearchEffort effort) =>
        Assert.Empty(WorstCase.Search(Example(name), new() { Effort = effort }).Counterexamples);

    [Fact]
    public void FindsBothFailingFacesOfAnOverloadedLoop() =>
        Assert.Equal([Limit.GlucoseHigh, Limit.ActionFunnel], WorstCase.Search(Example("funnels-overloaded")).Counterexamples.Select(found => found.Limit));

    [Fact]
    public void FindsTheInsulinFaceOfAWeakPump()
    {
        var found = WorstCase.Search(Example("funnels-40g").With(device: new(0, 40))).For(Claim.Funnels);

        Assert.Equal(Limit.InsulinFunnel, found.Limit);
    }

    [Fact]
    public void RefutesFromAPointOnTheBoundaryButNeverFromOneBeyondTheAssumptions()
    {
        // Too little insulin action at the top of the range, with a patient, a meal and a state that are all beyond what is allowed.
        var point = new Scenario(Example("funnels-40g").Population.Nominal with { SG = 0.001 }, 10)
        {
            Start = new(185, -0.01, 36.5),
            Disturbance = Held(50),
            ActionEstimateError = Held(-2e-4),
        };

        var found = WorstCase.SearchFrom(Example("funnels-overloaded"), point).For(Claim.Glucose);

        Assert.True(Counterexample.Parse(found.ToJson()).Replay().StillBreaks);
        Assert.Empty(WorstCase.SearchFrom(Example("funnels-40g"), point).Counterexamples);
        Assert.Throws<InputException>(() => WorstCase.SearchFrom(Example("too-weak"), point));
    }

    [Fact]
    public void AVeryStiffLoopGetsShortRunsAndIsStillRefuted()
    {
        var study = Example("funnels-overloaded");
        var stiff = study.With(gains: new(study.Gains.Kappa1, study.Gains.Kappa2, study.Gains.FunnelX, Funnel.Constant(1e-4), study.Gains.Ramp));

        var found = WorstCase.Search(stiff, new() { Effort = SearchEffort.Quick, Claims = [Claim.Glucose], Shrink = false }).For(Claim.Glucose);

        Assert.InRange(found.Scenario.Duration, 0.01, 1);
    }
}

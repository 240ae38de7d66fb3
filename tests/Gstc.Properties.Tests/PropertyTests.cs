using FsCheck;
using FsCheck.Fluent;

namespace Gstc.Properties.Tests;

public class PropertyTests
{
    internal static readonly Config Seeded = Config.QuickThrowOnFailure.WithReplay(1, 3).WithQuietOnSuccess(true);

    private static readonly TestOptions CasesOnly = new() { Cases = 300, Search = false };

    [Fact]
    public void SafeGainsPassAlthoughTheyLeaveAFunnelThatIsNotRequired()
    {
        var result = PropertyAssert.Holds(Example("population-50g"), CasesOnly);

        Assert.Equal((0, 0), (result.FailingCases(Claim.Glucose), result.FailingCases(Claim.Pump)));
        Assert.InRange(result.FailingCases(Claim.Funnels), 1, 299);
        Assert.NotNull(result.For(Claim.Funnels));
        Assert.All(result.Coverage.GroupBy(kind => kind.Group), group => Assert.Equal(300, group.Sum(kind => kind.Cases)));
        Assert.Contains("funnel", Assert.Throws<PropertyFailedException>(() => PropertyAssert.Holds(Example("population-50g"), Claim.Funnels, CasesOnly)).Message);
    }

    [Theory]
    [InlineData("too-aggressive")]
    [InlineData("too-weak")]
    [InlineData("sensitive-patient")]
    public void GeneratedCasesAloneRefuteUnsafeGainsWithAShortStory(string name)
    {
        var error = Assert.Throws<PropertyFailedException>(() => PropertyAssert.Holds(Example(name), CasesOnly with { Cases = 2000, Seed = 42 }));

        Assert.Contains("seed 42", error.Message);
        Assert.Contains(error.Counterexample.Summary, error.Message);
        Assert.InRange(Simpler.Pieces(error.Scenario), 1, 6);
        Assert.True(error.Counterexample.Replay().StillBreaks);
    }

    [Fact]
    public void AContinuousLoopIsTestedFromItsWalls()
    {
        var options = CasesOnly with { Cases = 4000, Duration = 3 };

        Assert.True(PropertyTest.Run(Example("funnels-40g"), options).Passed);
        Assert.Equal(Limit.GlucoseHigh, PropertyTest.Run(Example("funnels-overloaded"), options).Failure.Limit);
    }

    [Fact]
    public void ASeedGivesOneResultOnAnyNumberOfThreadsAndAnotherSeedAnother()
    {
        Assert.Equal(Run(5, threads: 1), Run(5, threads: 7));
        Assert.NotEqual(Run(5, threads: 1), Run(6, threads: 1));

        static string Run(ulong seed, int threads)
        {
            var result = PropertyTest.Run(Example("too-weak"), CasesOnly with { Cases = 9001, Duration = 200, Seed = seed, Threads = threads });
            return $"{result.Lowest.Glucose:R} {result.FailingCases(Claim.Glucose)} {string.Join(' ', result.Coverage.Select(kind => kind.Cases))} {result.Failure.ToJson()}";
        }
    }

    [Fact]
    public void APropertyOfOnesOwnShrinksWithoutLosingItsLength()
    {
        var study = Example("population-50g");
        PropertyAssert.ForAll(study, run => run.Rows[1440].State.Glucose < 175, CasesOnly);
        var error = Assert.Throws<PropertyFailedException>(() => PropertyAssert.ForAll(study, run => run.Rows[1440].State.Glucose < 150, CasesOnly));

        Assert.True(Simulator.Run(study, error.Scenario).Rows[1440].State.Glucose >= 150);
        Assert.Equal((1, study.Population.Nominal), (Simpler.Pieces(error.Scenario), error.Scenario.Patient));
    }

    [Fact]
    public void TheClaimsRunAsFsCheckProperties()
    {
        var (safe, ideal, few) = (Example("nominal-70g"), Example("funnels-40g"), Seeded.WithMaxTest(3));
        ClaimProperties.Glucose(safe).Check(Seeded);
        ClaimProperties.Pump(safe).Check(Seeded);
        ClaimProperties.Funnels(ideal).Check(few);

        var message = Failure(ClaimProperties.Glucose(Example("sensitive-patient")));
        Assert.Contains("The patient is the nominal one.", message);
        Assert.Contains("below the limit of 70", message);
        Assert.Contains("e_X", Failure(ClaimProperties.ActionFunnel(safe)));
        Assert.Contains("e_I", Failure(ClaimProperties.InsulinFunnel(safe)));
        Assert.Contains("pump's range", Failure(ClaimProperties.Pump(ClosedLoop.Of(safe, (_, reading) => reading))));

        static string Failure(Property property) => Assert.ThrowsAny<Exception>(() => property.Check(Seeded)).Message;
    }

    [Fact]
    public void TheFiltersFiguresHoldOnItsOwnModelAndNotOverAPopulation()
    {
        var matched = Example("nominal-70g").With(meals: MealBound.Rate(0), estimator: new EkfEstimator());
        var (own, population) = (EkfCalibration.Measure(matched, new() { Cases = 9 }), PropertyTest.Run(Named("ekf"), CasesOnly).Ekf);

        Assert.Equal((9, 0, 0), (own.Cases, own.Glucose, own.Action));
        Assert.InRange(population.Action, 0.18, 0.91);
        Assert.True(population.CasesOutside > population.Action);
        Assert.Null(PropertyTest.Run(Example("nominal-70g"), CasesOnly).Ekf);
    }

    [Fact]
    public void TheFiltersFigureIsTheOneThatAPlainCountGives()
    {
        var (study, outside, samples) = (Named("ekf"), 0, 0);
        var (filter, options) = (new EkfController(study), new TestOptions { Cases = 11 });
        foreach (var drawn in new CaseStream(study, options).Block(0))
        {
            var state = filter.Initial;
            foreach (var row in Simulator.Run(study, drawn.Scenario).Rows.Where(row => row.Minute % 5 == 0))
            {
                var reading = row.State.Glucose + drawn.Scenario.SensorError.At(row.Minute);
                var belief = filter.Update(state, reading);
                (outside, samples) = (outside + (Math.Abs(row.State.Action - belief.Mean.Action) > belief.ThreeSigma.Action ? 1 : 0), samples + 1);
                state = filter.Step(state, row.Minute, reading).Next;
            }
        }

        Assert.Equal((double)outside / samples, EkfCalibration.Measure(study, options).Action);
    }

    [Fact]
    public void RefusesOptionsThatWouldTestNothing()
    {
        var study = Example("nominal-70g");

        Assert.Equal("cases", Assert.Throws<InputException>(() => PropertyTest.Run(study, new() { Cases = 0 })).Key);
        Assert.Equal("duration", Assert.Throws<InputException>(() => PropertyTest.Run(study, new() { Duration = 0 })).Key);
        Assert.Equal("threads", Assert.Throws<InputException>(() => PropertyTest.Run(study, new() { Threads = 0 })).Key);
        Assert.Equal("claims", Assert.Throws<InputException>(() => PropertyAssert.Holds(study, new TestOptions { Claims = [] })).Key);
        Assert.Throws<OperationCanceledException>(() => PropertyTest.Run(study, null, new(canceled: true)));
    }
}

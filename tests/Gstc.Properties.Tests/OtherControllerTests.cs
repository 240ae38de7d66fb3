namespace Gstc.Properties.Tests;

public class OtherControllerTests
{
    private static readonly Study Safe = Example("nominal-70g");
    private static readonly TestOptions CasesOnly = new() { Cases = 64, Search = false };

    [Theory]
    [InlineData(Defect.None, null)]
    [InlineData(Defect.WrongSign, Claim.Glucose)]
    [InlineData(Defect.NoUpperClamp, Claim.Pump)]
    [InlineData(Defect.NoLowerClamp, Claim.Pump)]
    [InlineData(Defect.NotANumber, Claim.Pump)]
    public void ABrokenControllerIsCaughtByTheCasesAndByTheSearch(Defect defect, Claim? claim)
    {
        var loop = ClosedLoop.Of(Safe, new Defective(defect));
        var result = PropertyTest.Run(loop, CasesOnly with { Search = true });

        Assert.Equal(claim is null, result.Passed);
        if (claim is { } broken)
        {
            Assert.NotNull(result.Generated.For(broken));
            var saved = Counterexample.Parse(result.Searched.For(broken).ToJson());
            Assert.Equal(nameof(Defective), saved.Controller);
            Assert.True(saved.Replay(loop).StillBreaks);
            Assert.False(saved.Replay(Safe).StillBreaks);
            Assert.Contains("Defective", Assert.Throws<InputException>(() => saved.Replay()).Message);
        }
    }

    [Fact]
    public void TheStudysOwnControllerGivesTheSameRangeThroughTheGeneralPath()
    {
        var (own, wrapped) = (PropertyTest.Run(Safe, CasesOnly), PropertyTest.Run(ClosedLoop.Of(Safe, new Defective(Defect.None)), CasesOnly));

        Assert.Equal(own.Highest.Glucose, wrapped.Highest.Glucose, 0.05);
        Assert.True(wrapped.FailingCases(Claim.Funnels) > 0);
    }

    [Fact]
    public void AFunctionWithMemoryWindsUpIntoHypoglycaemia()
    {
        var loop = ClosedLoop.Of(Safe, 0.0, (sum, _, reading) => (Math.Clamp(16.7 + (0.05 * sum), 0, 144), sum + reading - 80), "integral");
        var found = WorstCase.Search(loop);

        Assert.True(found.Lowest.Glucose < 50);
        Assert.Equal("integral", found.For(Claim.Glucose).Controller);
        Assert.Null(found.For(Claim.Funnels));
    }

    [Fact]
    public void ARunawayControllerIsRefutedOnBothClaims()
    {
        var result = WorstCase.Search(ClosedLoop.Of(Safe, (_, _) => 1e5), new() { Effort = SearchEffort.Quick });

        Assert.Equal([Limit.GlucoseLow, Limit.Pump], result.Counterexamples.Select(found => found.Limit));
        Assert.InRange(result.For(Claim.Glucose).Value, 0, 70);
    }

    [Fact]
    public void OnAContinuousStudyItActsEveryMinuteFromRest()
    {
        var loop = ClosedLoop.Of(Example("funnels-40g"), (_, _) => 0);
        var saved = Counterexample.Parse(PropertyTest.Run(loop, CasesOnly).Failure.ToJson());

        Assert.Null(saved.Scenario.Start);
        Assert.True(saved.Replay(loop).StillBreaks);
    }

    [Fact]
    public void ItRunsOnOneThreadUnlessAskedAndItsExceptionComesThroughAsItIs()
    {
        var thread = Environment.CurrentManagedThreadId;
        PropertyTest.Run(ClosedLoop.Of(Safe, (_, _) => Environment.CurrentManagedThreadId == thread ? 16 : throw new InvalidOperationException()), CasesOnly);

        Assert.Throws<DivideByZeroException>(() => PropertyTest.Run(ClosedLoop.Of(Safe, (_, _) => throw new DivideByZeroException()), CasesOnly with { Threads = 3 }));
    }

    public enum Defect
    {
        None,
        WrongSign,
        NoUpperClamp,
        NoLowerClamp,
        NotANumber,
    }

    private sealed class Defective(Defect defect) : IController<Estimate>
    {
        private readonly ObserverController sound = new(Safe);

        public Estimate Initial => sound.Initial;

        public Decision<Estimate> Step(Estimate state, double minute, double reading)
        {
            var decision = sound.Step(state, minute, defect == Defect.WrongSign ? 305 - reading : reading);
            var error = decision.Stages.Value.InsulinError;
            return defect switch
            {
                Defect.NoUpperClamp when error > 1 => decision with { Rate = 144 * error },
                Defect.NoLowerClamp when error < 0 => decision with { Rate = 144 * error },
                Defect.NotANumber when reading > 160 => decision with { Rate = double.NaN },
                _ => decision,
            };
        }
    }
}

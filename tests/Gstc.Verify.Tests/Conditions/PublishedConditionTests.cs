using static Gstc.Verify.Tests.ContinuousStudies;

namespace Gstc.Verify.Tests;

public class PublishedConditionTests
{
    private static readonly Study Night = Example("published-conditions");

    [Fact]
    public void TheFastingNightMeetsAllWithTheKnownMargins()
    {
        var report = Conditions.Prove(Night);
        Assert.Empty(report.All.Failing());
        Assert.Equal(["FC1a", "FC1b", "FC2a", "FC2b", "FC3a", "FC3b"], report.Published.Select(condition => condition.Id));
        double[] found = [.. report.Published.Select(condition => condition.Margin.Value), report.Rates.Glucose, report.Rates.ActionReference, report.Rates.InsulinReference];
        Assert.Equal([0.019, 0.4168, 1.90291e-5, 1.31781e-5, 9.21227, 0.270229, 1.2201, 6.85474e-5, 1.06486], found, (a, b) => Math.Abs((a / b) - 1) < 5e-6);
    }

    [Theory]
    [InlineData("funnels-40g")]
    [InlineData("funnels-overloaded")]
    public void ARealisticStudyMeetsOnlyFC1b(string name) =>
        Assert.Equal(["FC1a", "FC2a", "FC2b", "FC3a", "FC3b"], Conditions.Prove(Example(name)).Published.Failing());

    [Fact]
    public void AFailureNamesTheWorstPatient()
    {
        var report = Conditions.Prove(Night.With(Night.Population.With(gB: new(80, 125))).WithGains(kappa2: 2));
        var (low, tracking) = (report.Published[1], report.Published[2]);
        Assert.Equal((false, 0.0095, 80), (low.Holds, low.FailsAt?.SG, low.FailsAt?.GB));
        Assert.Equal((0.0095 * 10) - (0.00151 * 70), low.Margin.Value, 12);
        Assert.Equal((false, 0.0735, 5.035e-5), (tracking.Holds, tracking.FailsAt?.P2, tracking.FailsAt?.P3));
    }

    [Fact]
    public void AMarginOfExactlyZeroFails()
    {
        var atEdge = Conditions.Prove(Night.With(meals: MealBound.Rate(0.099))).Published[0];
        Assert.Equal((false, 0.0), (atEdge.Holds, atEdge.Margin));
        Assert.True(Conditions.Prove(Night.With(meals: MealBound.Rate(Exact.Parse("0.09899999999999999999999")))).Published[0].Holds);
    }

    [Fact]
    public void EachSideConditionCanFail()
    {
        Assert.Equal(["ramp-start"], Conditions.Prove(Night.WithGains(ramp: new(69, 180))).Side.Failing());
        Assert.Equal(["ramp-end"], Conditions.Prove(Night.WithGains(ramp: new(70, 181))).Side.Failing());
        Assert.Equal(["basal-glucose"], Conditions.Prove(Night.With(Night.Population.With(gB: new(125, 181)))).Side.Failing());
    }

    [Fact]
    public void ARampBeyondTheRangeNeverMovesTheReference()
    {
        var report = Conditions.Prove(Night.WithGains(ramp: new(180, 250)));
        Assert.Equal((0, 0), (report.Rates.Glucose, report.Rates.ActionReference));
        Assert.Equal(["ramp-end"], report.Side.Failing());
    }

    [Fact]
    public void TheyProveNoGlucoseClaimOfASampledStudyEvenWhereAllHold()
    {
        var report = Conditions.Prove(Night.With(device: new(5, 144), estimator: new ObserverEstimator()));
        Assert.Empty(report.All.Failing());
        Assert.Empty(report.Boundary);
        Assert.Equal([Claim.Pump], Enum.GetValues<Claim>().Where(report.Proves));
    }
}

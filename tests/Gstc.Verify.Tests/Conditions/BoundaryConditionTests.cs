using System.Globalization;
using static Gstc.Verify.Tests.ContinuousStudies;

namespace Gstc.Verify.Tests;

public class BoundaryConditionTests
{
    private static readonly Study Funnels = Example("funnels-40g");

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    private static Study Failing(Face face) => face switch
    {
        Face.GUpper => Funnels.WithGains(kappa1: 0.011),
        Face.GLower => Funnels.WithGains(funnelX: Funnel.Constant(0.018)),
        Face.XUpper => Funnels.WithGains(kappa2: 20),
        Face.XLower => Funnels.WithGains(ramp: new(140, 180)),
        Face.IUpper => Funnels.WithGains(kappa2: 130),
        _ => Funnels.WithGains(kappa2: 70),
    };

    [Theory]
    [InlineData("funnels-40g", false)]
    [InlineData("published-conditions", true)]
    public void AllSixProveEveryClaim(string name, bool coversRest)
    {
        var report = Conditions.Prove(Example(name));
        Assert.Equal(["G-upper", "G-lower", "X-upper", "X-lower", "I-upper", "I-lower"], report.Boundary.Select(condition => condition.Id));
        Assert.Empty(report.Boundary.Failing());
        Assert.All(Enum.GetValues<Claim>(), claim => Assert.True(report.Proves(claim)));
        Assert.Equal(coversRest, report.CoversRest);
        Assert.Matches(@"^\d+\.\d+\.\d+$", report.SolverVersion);
    }

    [Fact]
    public void TooLargeAMealFailsTheTwoUpperFaces()
    {
        var report = Conditions.Prove(Example("funnels-overloaded"));
        Assert.Equal(["G-upper", "X-upper"], report.Boundary.Failing());
        Assert.Equal([Claim.Pump], Enum.GetValues<Claim>().Where(report.Proves));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void GainsThatFailAFaceGiveARunThatLeavesThroughIt(int index)
    {
        var (face, study) = ((Face)index, Failing((Face)index));
        var report = Conditions.Prove(study);
        var result = report.Boundary[index];
        Assert.Equal((false, 0.0), (result.Holds, result.Point.Minute));
        Assert.True(result.Margin < 0);
        Assert.False(report.Proves(Claim.Glucose));

        var run = Simulator.Run(study, result.Point.ToScenario(0.5), refinement: 4);
        var (start, stages) = (run.Rows[0].State, run.Rows[0].Stages.Value);
        Assert.InRange(start.Glucose, 70, 180);
        Assert.All([stages.ActionError, stages.InsulinError], error => Assert.InRange(error, -1, 1));
        var (reached, low, high) = face.Axis() switch { 'G' => (run.Glucose, 70, 180), 'X' => (run.ActionError.Value, -1, 1), _ => (run.InsulinError.Value, -1, 1) };
        Assert.True(face.Sign() > 0 ? reached.Max > high : reached.Min < low, reached.ToString());
    }

    [Fact]
    public void AFaceThatFailsOnlyOnceItsFunnelHasNarrowedSaysWhen()
    {
        var point = Conditions.Prove(Funnels.WithGains(funnelX: new(0.00777, 0.0003, 0.001))).Boundary[(int)Face.XLower].Point;
        Assert.True(point.Minute > 0);
        Assert.Equal(0.0003 + (0.00747 * Math.Exp(-0.001 * point.Minute.Value)), point.ActionWidth, 9);
    }

    [Fact]
    public void AFunnelThatNeverNarrowsIsJudgedAtItsFirstWidth() =>
        Assert.Empty(Conditions.Prove(Funnels.WithGains(funnelX: new(0.00777, 0.001, 0))).Boundary.Failing());

    [Fact]
    public void FunnelsNeedNoGlucoseFaceOnlyIfTheRangeHoldsTheRamp()
    {
        var study = Example("published-conditions").With(meals: MealBound.Rate(0.7));
        var (within, beyond) = (Conditions.Prove(study), Conditions.Prove(study.WithGains(ramp: new(125, 181))));
        Assert.All([within, beyond], report => Assert.Equal(["G-upper"], report.Boundary.Failing()));
        Assert.Equal((false, true, false), (within.Proves(Claim.Glucose), within.Proves(Claim.Funnels), beyond.Proves(Claim.Funnels)));
    }

    [Fact]
    public void AThinMarginIsProvedWithMoreChords()
    {
        var (holds, fails) = (3.0, 300.0);
        var study = Funnels.With(Funnels.Population.With(sG: new(0, 0.05), p2: new(0.005, 0.05)), estimator: new BoundedEstimator(1e-3, 0.1));
        for (var step = 0; step < 22; step++)
        {
            var kappa2 = Math.Round((holds + fails) / 2, 4);
            (holds, fails) = FaceSearch.EstimateMargins(study.WithGains(kappa2: kappa2))[(int)Face.ILower] > 0 ? (kappa2, fails) : (holds, kappa2);
        }

        var result = Conditions.Prove(study.WithGains(kappa2: holds - 0.001)).Boundary[(int)Face.ILower];
        Assert.True(result.Holds, result.ToString());
        Assert.Contains(result.Queries, query => query.Name.StartsWith("I-lower.chord-2"));
        Assert.False(Conditions.Prove(study.WithGains(kappa2: fails + 0.001)).Boundary[(int)Face.ILower].Holds);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void ASearchThatMissesAFailureGetsNoProof(int index)
    {
        var (face, study) = ((Face)index, Failing((Face)index));
        var (conditions, search) = (new BoundaryConditions(study), new FaceSearch(Cascade.Of(study), Instants.Inside(study, Cascade.Of(study))));
        var steps = face.Axis() == 'I' ? conditions.InsulinFace(face, [End(0), End(0.004), End(0.00777)]) : conditions.Obligations(face, margin: 1e-6);

        using var solver = new Solver(new(null, default));
        var outcome = solver.ProveAll(steps);
        Assert.Equal((null, SolverAnswer.Satisfiable), (outcome.Holds, outcome.Queries[^1].Answer));
        Assert.DoesNotContain("bound", outcome.Queries[^1].Name);

        ChordEnd End(double gap) => new(gap, Decimals.Near(search.ExtremeDemand(face.Sign(), gap).Value + (face.Sign() * 2e-7), 1e-7));
    }

    [Fact]
    public void AWrongBoundOnTheDemandIsCaught()
    {
        using var solver = new Solver(new(null, default));
        var outcome = solver.ProveAll(new BoundaryConditions(Failing(Face.ILower)).InsulinFace(Face.ILower, [new(0, 0.001), new(0.00777, 0.001)]));
        Assert.Null(outcome.Holds);
        Assert.Contains("I-lower.bound-0", outcome.Reason);
    }

    [Fact]
    public void ChordsThatStopShortAreRefused() =>
        Assert.Throws<ArgumentException>(() => new BoundaryConditions(Funnels).InsulinFace(Face.ILower, [new(0, -1), new(0.005, -1)]).ToList());

    [Theory]
    [MemberData(nameof(Seeds))]
    public void NoInstantOfARandomStudyHasLessSlackThanTheMargin(int seed)
    {
        var (study, random) = (Random(seed), new SeededRandom((ulong)seed));
        var (report, estimates) = (Conditions.Prove(study), FaceSearch.EstimateMargins(study));
        var loop = Cascade.Of(study).Select((_, value) => new Real(value.ToDouble()));
        foreach (var face in Faces.All)
        {
            var (result, margin) = (report.Boundary[(int)face], report.Boundary[(int)face].Margin.Value);
            var box = Instants.Inside(study, Cascade.Of(study)).On(face).Select(range => (Low: range.Low.ToDouble(), High: range.High.ToDouble()));
            var least = Enumerable.Range(0, 3000).Min(_ => loop.Slack(face, box.Select(range => new Real(Math.Clamp(
                random.Uniform((3 * range.Low) - (2 * range.High), (3 * range.High) - (2 * range.Low)), range.Low, range.High)))).Value);
            Assert.Equal(margin > 0, result.Holds);
            Assert.True(least >= margin - (1e-9 * Math.Abs(margin)), $"{result} but {least}");
            Assert.Equal(margin, estimates[(int)face], 1e-3 * Math.Abs(margin));
        }
    }

    [Fact]
    public void QueriesAreTheSameInAnyCultureAndEachProofHasItsTwin()
    {
        var first = Conditions.Prove(Funnels).Queries;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" } };
        try
        {
            Assert.Equal(first.Select(query => (query.Name, query.Text, query.Answer)), Conditions.Prove(Funnels).Queries.Select(query => (query.Name, query.Text, query.Answer)));
        }
        finally
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        }

        var answers = first.ToDictionary(query => query.Name, query => query.Answer, StringComparer.OrdinalIgnoreCase);
        Assert.All(answers.Where(pair => pair.Value == SolverAnswer.Unsatisfiable), proof => Assert.Equal(SolverAnswer.Satisfiable, answers[proof.Key + ".twin"]));
    }

    [Fact]
    public void WithoutTimeOrResourcesNothingIsProved()
    {
        foreach (var options in new SolverOptions[] { new() { Timeout = TimeSpan.Zero }, new() { ResourceLimit = 1 } })
        {
            var report = Conditions.Prove(Funnels, options);
            Assert.All(report.All, condition => Assert.True(condition is { Holds: null, Reason: not null, FailsAt: null }, condition.ToString()));
            Assert.DoesNotContain(Enum.GetValues<Claim>(), report.Proves);
        }
    }

    [Fact]
    public void CancellationThrows() => Assert.Throws<OperationCanceledException>(() => Conditions.Prove(Funnels, cancellation: new(canceled: true)));
}

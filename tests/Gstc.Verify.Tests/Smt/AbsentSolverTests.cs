namespace Gstc.Verify.Tests;

public class AbsentSolverTests
{
    [Theory]
    [InlineData("funnels-40g")]
    [InlineData("population-50g")]
    public void WithoutZ3EveryConditionIsUndecidedAndKeepsItsMargin(string example)
    {
        var study = ContinuousStudies.Example(example);
        var fault = new SolverUnavailableException("there is none");
        var solved = Conditions.ProveIfPossible(study);
        var unsolved = Conditions.Decide(study, new(null, default), fault);

        Assert.Null(solved.SolverFault);
        Assert.True(solved.Proves(Claim.Pump));
        Assert.Same(fault, unsolved.SolverFault);
        Assert.Equal("was not used", unsolved.SolverVersion);
        Assert.Empty(unsolved.Queries);
        Assert.Equal(solved.All.Select(condition => (condition.Id, condition.Margin)), unsolved.All.Select(condition => (condition.Id, condition.Margin)));
        Assert.All(unsolved.All, condition => Assert.Equal((null, "Z3 cannot be loaded"), (condition.Holds, condition.Reason)));
        Assert.DoesNotContain(Enum.GetValues<Claim>(), unsolved.Proves);
    }
}

namespace Gstc.Verify.Tests;

public class SolverTests
{
    private static readonly Term X = Term.Variable("x", new(1, 2));

    /// <summary>True by the inequality of the means, but far beyond what nlsat decides in a day.</summary>
    private static Obligation Hard
    {
        get
        {
            var terms = Enumerable.Range(0, 9).Select(k => Term.Variable($"x{k}", new(0, 9))).ToArray();
            var powers = terms.Select(term => Enumerable.Repeat(term, 9).Aggregate((a, b) => a * b));
            return new("hard", "", powers.Aggregate((a, b) => a + b) + 0.001 >= 9 * terms.Aggregate((a, b) => a * b));
        }
    }

    private static Solver NewSolver(SolverOptions options = null, CancellationToken cancellation = default) => new(new(options, cancellation));

    [Fact]
    public void AProofIsUnsatisfiableAndItsTwinSatisfiable()
    {
        using var solver = NewSolver();
        var outcome = solver.Prove(new("square", "", X * X <= 4));
        Assert.True(outcome.Holds);
        Assert.Equal([("square", SolverAnswer.Unsatisfiable), ("square.twin", SolverAnswer.Satisfiable)], outcome.Queries.Select(query => (query.Name, query.Answer)));
    }

    [Fact]
    public void AClaimThatFailsAtOnePointFails()
    {
        using var solver = NewSolver();
        var outcome = solver.Prove(new("square", "", X * X < 4));
        Assert.False(outcome.Holds);
        Assert.Equal(2, outcome.Queries[0].Values["x"]);
    }

    [Fact]
    public void ContradictoryHypothesesProveNothing()
    {
        using var solver = NewSolver();
        var outcome = solver.Prove(new("vacuous", "", X > 5) { Hypotheses = [X > 3] });
        Assert.Null(outcome.Holds);
        Assert.Contains("cannot be met", outcome.Reason);
    }

    [Fact]
    public void AFailedStepLeavesTheConditionUndecided()
    {
        using var solver = NewSolver();
        var outcome = solver.ProveAll([new("first", "", X > 0), new("second", "", X > 1)]);
        Assert.Null(outcome.Holds);
        Assert.Contains("second", outcome.Reason);
    }

    [Fact]
    public void ASolverThatContradictsExactArithmeticIsAFailureOfTheTool()
    {
        using var solver = NewSolver();
        Assert.Throws<InvalidOperationException>(() => solver.Refute(new("true", "", X > 0)));
    }

    [Theory]
    [InlineData("(assert false) (assert (< undeclared 0)) (check-sat)")]
    [InlineData("(assert false) (assert (")]
    [InlineData("(assert false) (assert (+ 1 2))")]
    [InlineData("(assert false)\0(assert (")]
    [InlineData("(assert false) (assert é)")]
    public void AnErrorIsUnknownEvenBesideAContradiction(string text)
    {
        using var solver = NewSolver();
        var query = solver.Solve(new Script("broken", text));
        Assert.Equal(SolverAnswer.Unknown, query.Answer);
        Assert.Contains("error", query.Reason);
        Assert.True(solver.Prove(new("easy", "", X > 0)).Holds);
    }

    [Theory]
    [InlineData("(assert false)")]
    [InlineData("(assert true)")]
    public void AnInterruptedContextAnswersNothing(string text)
    {
        using var context = new Z3Context();
        var script = new Script("plain", text);
        Assert.NotEqual(SolverAnswer.Unknown, context.Solve(script, 1000).Answer);
        context.Interrupt();
        Assert.Equal(SolverAnswer.Unknown, context.Solve(script, 1000).Answer);
    }

    [Fact]
    public void ADisposedContextIsNeverHandedToZ3()
    {
        var context = new Z3Context();
        context.Dispose();
        context.Dispose();
        context.Interrupt();
        Assert.Throws<ObjectDisposedException>(() => context.Solve(new("plain", "(assert false)"), 1000));
    }

    [Fact]
    public void IrrationalAndNegativeValuesAreReadAndTruthValuesLeftOut()
    {
        using var solver = NewSolver();
        var query = solver.Solve(new Script("root", "(declare-const x Real) (declare-const b Bool) (assert (and b (< x 0) (= (* x x) 2)))"));
        Assert.Equal(new("x", -Math.Sqrt(2)), Assert.Single(query.Values));
    }

    [Fact]
    public void TheResourceLimitEndsInUnknownAndSparesTheNextQuery()
    {
        using var solver = NewSolver(new() { ResourceLimit = 3000 });
        var outcome = solver.Prove(Hard);
        Assert.Null(outcome.Holds);
        Assert.Contains("resource limit", outcome.Reason);
        Assert.True(solver.Prove(new("easy", "", X > 0)).Holds);
    }

    [Fact]
    public void TheTimeOutEndsInUnknown()
    {
        using var solver = NewSolver(new() { Timeout = TimeSpan.FromMilliseconds(200), ResourceLimit = int.MaxValue });
        Assert.Equal("the time ran out", solver.Prove(Hard).Reason);
        Assert.Null(solver.Prove(new("easy", "", X > 0)).Holds);
    }

    [Fact]
    public void AQueryThatIgnoresInterruptsEndsInUnknown()
    {
        var release = new ManualResetEventSlim();
        var script = new Script("hung", "");
        using (var solver = NewSolver(new() { Timeout = TimeSpan.FromMilliseconds(200) }))
        {
            var query = solver.Solve(script, () =>
            {
                release.Wait();
                return new(script, SolverAnswer.Unsatisfiable);
            });
            Assert.Equal(SolverAnswer.Unknown, query.Answer);
        }

        release.Set();
    }

    [Fact]
    public void CancellationStopsARunningQuery()
    {
        using var source = new CancellationTokenSource(200);
        using var solver = NewSolver(new() { ResourceLimit = int.MaxValue }, source.Token);
        Assert.Throws<OperationCanceledException>(() => solver.Prove(Hard));
    }

    [Fact]
    public void LimitsMustBePositive()
    {
        Assert.Throws<InputException>(() => new SolverOptions { ResourceLimit = 0 });
        Assert.Throws<InputException>(() => new SolverOptions { Timeout = TimeSpan.FromSeconds(-2) });
    }
}

namespace Gstc.Verify.Tests;

public class TermTests
{
    private static readonly Term X = Term.Variable("x");

    [Fact]
    public void NumbersAreExactAndStandard()
    {
        Assert.Equal("(+ (* 0.1 x) (- (/ 5.0 54.0)))", ((0.1 * X) + Exact.Parse("-5/54")).ToString());
        Assert.Equal("(< (/ x 3.0) 0.000013)", (X / 3 < 1.3e-5).ToString());
    }

    [Fact]
    public void ANumberOnEitherSideKeepsItsPlace()
    {
        Exact two = 2;
        string[] expected = ["(+ x 2.0)", "(+ 2.0 x)", "(- x 2.0)", "(- 2.0 x)", "(* x 2.0)", "(* 2.0 x)", "(/ x 2.0)", "(/ 2.0 x)"];
        Assert.Equal(expected, new[] { X + 2.0, 2.0 + X, X - 2.0, 2.0 - X, X * 2.0, 2.0 * X, X / 2.0, 2.0 / X }.Select(term => term.ToString()));
        Assert.Equal(expected, new[] { X + two, two + X, X - two, two - X, X * two, two * X, X / two, two / X }.Select(term => term.ToString()));
    }

    [Fact]
    public void AScriptAssertsTheBoundsOfItsVariables()
    {
        var (y, c) = (Term.Variable("y", new(-1, 2)), Term.Variable("c", (Exact)4));
        var text = new Obligation("name", "Words.", y * y <= c) { Aliases = [new("square", y * y)] }.Proof.Text;
        Assert.StartsWith("; Words.\n", text);
        Assert.EndsWith(
            """
            (set-logic QF_NRA)
            (declare-const y Real) (assert (<= (- 1.0) y 2.0))
            (define-fun c () Real 4.0)
            (define-fun square () Real (* y y))
            (assert (not (<= square c)))
            (check-sat)

            """,
            text);
    }

    [Fact]
    public void AnOpaqueTermIsFreeInTheProofAndWrittenOutInTheTwin()
    {
        var lemma = new Obligation("name", "", X * X >= 0) { Opaque = [new("square", X * X)] };
        using var solver = new Solver(new(null, default));
        Assert.False(solver.Prove(lemma).Holds);
        Assert.Contains("(define-fun square () Real (* x x))", lemma.Twin.Text);
    }

    [Fact]
    public void SharedTermsAreWrittenOnce()
    {
        var term = Enumerable.Range(0, 100).Aggregate(X, (sum, _) => sum + sum);
        Assert.InRange(term.ToString().Length, 1, 10_000);
    }

    [Fact]
    public void AnExpressionTooDeepForTheStackIsRefused() =>
        Assert.Throws<InputException>(() => Enumerable.Range(0, 100_000).Aggregate(X, (sum, _) => sum + X));

    [Theory]
    [InlineData(-3, 1, false)]
    [InlineData(1, 3, false)]
    [InlineData(3, 9, false)]
    [InlineData(0.999, 3, true)]
    [InlineData(1, 3.001, true)]
    [InlineData(-9, 9, true)]
    public void AClampIsDroppedOnlyWhereTheBoundsDecideIt(double low, double high, bool needsCases)
    {
        var position = (Term.Variable("y", new(low, high)) - 1) / 2;
        var s = Term.Min(1, Term.Max(0, position));
        using var solver = new Solver(new(null, default));
        Assert.Equal(needsCases, Psi.Of(position).ToString().Contains("ite"));
        Assert.True(solver.Prove(new("clamp", "", Psi.Of(position).IsEqualTo((3 * s * s) - (2 * s * s * s)))).Holds);
    }
}

namespace Gstc.Verify.Tests;

public class OwnConditionTests
{
    private static readonly Population People = new(new(0.02, 0.03), new(0.02, 0.03), new(1e-5, 2e-5), new(0.08, 0.1), new(90, 110), 15.0, 12);

    [Fact]
    public void AConditionHoldsUpToItsExactEdge()
    {
        Assert.True(Conditions.Prove(People, "basal", p => p.BasalRate <= 18).Holds);
        var strict = Conditions.Prove(People, "basal", p => p.BasalRate < 18);
        Assert.Equal((false, 0.1), (strict.Holds, strict.FailsAt?.N));
        Assert.StartsWith("basal fails at S_G = ", strict.ToString());
    }

    [Fact]
    public void AFailureInsideTheIntervalsIsFound()
    {
        var result = Conditions.Prove(People, "away from the middle", p => Term.Abs(p.GB - 100) > 0.001);
        Assert.InRange(result.FailsAt.Value.GB, 99.999, 100.001);
        Assert.InRange(result.FailsAt.Value.SG, 0.02, 0.03);
    }

    [Fact]
    public void AnIrrationalFailureIsGivenAsTheNearestDouble() =>
        Assert.Equal(Math.Sqrt(10001), Conditions.Prove(People, "root", p => !(p.GB * p.GB).IsEqualTo(10001)).FailsAt.Value.GB, 12);

    [Fact]
    public void QuotientsWorkAndFailWhereTheyDivideByZero()
    {
        Assert.True(Conditions.Prove(People, "sensitivity", p => (p.P3 / p.P2).IsBetween(Exact.Parse("1/3000"), 0.001)).Holds);
        Assert.False(Conditions.Prove(People, "sensitivity", p => p.P3 / p.P2 < 0.001).Holds);
        Assert.Equal(100, Conditions.Prove(People, "pole", p => (1 / (p.GB - 100)).IsEqualTo(1 / (p.GB - 100))).FailsAt?.GB);
    }

    [Fact]
    public void ThePlantsEquationsAreAtHand()
    {
        Assert.True(Conditions.Prove(People, "rest", p => p.GlucoseRate(p.GB, 0, 0).IsEqualTo(0) & p.InsulinRate(0, p.BasalRate).IsEqualTo(0)).Holds);
        Assert.False(Conditions.Prove(People, "action rises", p => p.ActionRate(0.01, 20) > 0).Holds);
    }

    [Fact]
    public void MethodsAndOperatorsSayTheSame()
    {
        var (a, b) = (Term.Variable("a"), Term.Variable("b"));
        Assert.Equal((((a < b) & (a > b)) | !((a <= b) & (a >= b))).ToString(), a.IsBelow(b).And(a.IsAbove(b)).Or(a.IsAtMost(b).And(a.IsAtLeast(b)).Not()).ToString());
        Assert.True(Conditions.Prove(People, "if", p => (p.GB > 105).Implies(Term.Min(p.GB, 200) > Term.Max(100, p.IB))).Holds);
    }

    [Fact]
    public void ANameStaysText()
    {
        var result = Conditions.Prove(People, "../é\n(assert false)\r(assert false)\0", p => p.GB > 100);
        Assert.False(result.Holds);
        var query = Assert.Single(result.Queries);
        Assert.Matches("^[A-Za-z0-9-]+$", query.Name);
        Assert.Matches("^[ -~\n]+$", query.Text);
        Assert.All(query.Text.Split('\n').Where(line => line.Contains("assert false")), line => Assert.StartsWith(";", line));
    }

    [Fact]
    public void TermsOfAnotherPopulationAreRefused()
    {
        var other = new PatientTerms(People.With(gB: 200.0));
        Assert.Throws<InputException>(() => Conditions.Prove(People, "mixed", _ => other.GB > 150));
    }

    [Fact]
    public void TermsKeptFromAnotherCallAreRefused()
    {
        PatientTerms kept = null;
        Conditions.Prove(People, "first", p => (kept = p).SG > 0);
        var error = Assert.Throws<InputException>(() => Conditions.Prove(People, "two patients are alike", p => p.SG.IsEqualTo(kept.SG)));
        Assert.Contains("S_G of another call's patient", error.Message);
    }

    [Fact]
    public void ATimeOutIsUndecided()
    {
        var result = Conditions.Prove(People, "basal", p => p.BasalRate < 20, new() { Timeout = TimeSpan.Zero });
        Assert.Equal("basal is undecided: the time ran out", result.ToString());
    }
}

namespace Gstc.Evidence.Tests;

public class VerdictRuleTests
{
    private static readonly Study Observer = EditedExample.Load("nominal-70g");
    private static readonly Study Bounded = EditedExample.Load("funnels-40g");
    private static readonly Study Ekf = Observer.With(estimator: new EkfEstimator());

    public static TheoryData<Claim> Claims => [.. Enum.GetValues<Claim>()];

    [Theory]
    [MemberData(nameof(Claims))]
    public void A_claim_that_nothing_broke_and_nothing_proved_is_unknown(Claim claim) =>
        Assert.All([Observer, Bounded, Ekf],
            study => Assert.Equal(
                (Verdict.Unknown, Method.None), VerdictRule.OfClaim(study, claim, [], broken: false)));

    [Theory]
    [MemberData(nameof(Claims))]
    public void A_counterexample_refutes_any_loop(Claim claim) =>
        Assert.All([Observer, Bounded, Ekf],
            study => Assert.Equal(
                (Verdict.Refuted, Method.Counterexample), VerdictRule.OfClaim(study, claim, [], broken: true)));

    [Theory]
    [MemberData(nameof(Claims))]
    public void An_invariant_certifies_the_Kalman_filter_and_the_boundary_conditions_do_not(Claim claim)
    {
        Assert.Equal(Verdict.Certified, VerdictRule.OfClaim(Ekf, claim, [Method.Invariant], broken: false).Verdict);
        Assert.Equal(Verdict.Unknown, VerdictRule.OfClaim(Ekf, claim, [Method.BoundaryConditions], broken: false).Verdict);
    }

    [Theory]
    [InlineData(Claim.Glucose)]
    [InlineData(Claim.Funnels)]
    public void A_proof_counts_only_for_its_own_kind_of_loop(Claim claim)
    {
        Assert.Equal((Verdict.Certified, Method.Invariant), VerdictRule.OfClaim(Observer, claim, Enum.GetValues<Method>(), broken: false));
        Assert.Equal((Verdict.Certified, Method.BoundaryConditions), VerdictRule.OfClaim(Bounded, claim, Enum.GetValues<Method>(), broken: false));
        Assert.Equal(Verdict.Unknown, VerdictRule.OfClaim(Observer, claim, [Method.BoundaryConditions, Method.Saturation], broken: false).Verdict);
        Assert.Equal(Verdict.Unknown, VerdictRule.OfClaim(Bounded, claim, [Method.Invariant, Method.Saturation], broken: false).Verdict);
        Assert.Equal(Verdict.Refuted, VerdictRule.OfClaim(Observer, claim, [Method.BoundaryConditions], broken: true).Verdict);
    }

    [Theory]
    [InlineData("guarded-subject-1")]
    [InlineData("guarded-uva-padova")]
    public void Behind_a_guard_only_its_own_proof_counts_and_only_for_glucose(string example)
    {
        var (study, all) = (EditedExample.Load(example), Enum.GetValues<Method>());
        Assert.Equal(Method.Guard, VerdictRule.OfClaim(study, Claim.Glucose, all, broken: false).Method);
        Assert.Equal(Method.Saturation, VerdictRule.OfClaim(study, Claim.Pump, all, broken: false).Method);
        Assert.Equal(Method.None, VerdictRule.OfClaim(study, Claim.Funnels, all, broken: false).Method);
        Assert.Equal(Method.None, VerdictRule.OfClaim(study, Claim.Glucose, all.Except([Method.Guard]), false).Method);
    }

    [Fact]
    public void Without_a_guard_its_proof_does_not_count_and_nothing_proves_glucose_on_UVA_Padova()
    {
        var padova = Observer.With(Population.UvaPadova());
        Assert.Equal(Method.None, VerdictRule.OfClaim(padova, Claim.Glucose, Enum.GetValues<Method>(), false).Method);
        Assert.All(
            [Observer, Bounded, Ekf],
            study =>
                Assert.Equal(Method.None, VerdictRule.OfClaim(study, Claim.Glucose, [Method.Guard], false).Method));
    }

    [Fact]
    public void A_claim_both_proved_and_broken_has_no_verdict() =>
        Assert.Throws<ContradictionException>(() => VerdictRule.OfClaim(Observer, Claim.Glucose, [Method.Invariant], broken: true));

    [Theory]
    [InlineData(Verdict.Certified, Verdict.Certified, Verdict.Certified)]
    [InlineData(Verdict.Unknown, Verdict.Certified, Verdict.Unknown)]
    [InlineData(Verdict.Refuted, Verdict.Certified, Verdict.Refuted)]
    [InlineData(Verdict.Refuted, Verdict.Unknown, Verdict.Refuted)]
    [InlineData(Verdict.Unknown)]
    public void A_study_is_certified_only_if_every_required_claim_is(Verdict expected, params Verdict[] required) => Assert.Equal(expected, VerdictRule.OfStudy(required));

    [Theory]
    [InlineData(72.99, 170)]
    [InlineData(80, 176.01)]
    [InlineData(double.NaN, 170)]
    public void A_run_just_outside_the_proved_range_is_a_contradiction(double low, double high)
    {
        VerdictRule.CrossCheck("glucose", new(73, 176), new(73, 176));
        Assert.Throws<ContradictionException>(() => VerdictRule.CrossCheck("glucose", new(73, 176), new(low, high)));
    }

    [Fact]
    public void A_verdict_that_was_never_set_is_unknown() => Assert.Equal(Verdict.Unknown, default);
}

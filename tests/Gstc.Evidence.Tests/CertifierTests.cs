using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;

namespace Gstc.Evidence.Tests;

public class CertifierTests
{
    [Theory]
    [InlineData("nominal-70g", 78.99, 173.78)]
    [InlineData("population-50g", 79.62, 172.15)]
    public void A_safe_sampled_study_is_certified_by_an_invariant(string example, double knownLow, double knownHigh)
    {
        var result = Results.Of(example);
        Assert.Equal((Verdict.Certified, Method.Invariant), (result.Verdict, result[Claim.Glucose].Method));
        Assert.True(new ValueRange(70, 180).Contains(result.ProvedGlucose.Value));
        Assert.True(result.ProvedGlucose.Value.Contains(result.WitnessedGlucose.Value));
        Assert.True(result.WitnessedGlucose.Value.Contains(new(knownLow, knownHigh), 0.5));
        Assert.InRange(result.Invariant.MaxRate, 1, 144);
        Assert.Null(result.Counterexample);
        Assert.Empty(result.Warnings.Concat(result.Obstacles));
    }

    [Theory]
    [InlineData("too-aggressive", "falls")]
    [InlineData("too-weak", "rises")]
    [InlineData("sensitive-patient", "falls")]
    [InlineData("funnels-overloaded", "rises")]
    public void An_unsafe_study_is_refuted_by_a_run_that_replays(string example, string direction)
    {
        var result = Results.Of(example);
        Assert.Equal(Verdict.Refuted, result.Verdict);
        Assert.Null(result.ProvedGlucose);
        Assert.Contains(direction, result.Counterexample.Summary);
        Assert.True(result.Counterexample.Replay().StillBreaks);
    }

    [Theory]
    [InlineData("funnels-40g", false)]
    [InlineData("published-conditions", true)]
    public void A_safe_continuous_study_is_certified_by_the_boundary_conditions(string example, bool basalWouldDo)
    {
        var result = Results.Of(example);
        Assert.Equal([Method.BoundaryConditions, Method.Saturation, Method.BoundaryConditions], result.Claims.Select(claim => claim.Method));
        Assert.Equal(Verdict.Certified, result.Verdict);
        Assert.Equal(basalWouldDo, result.Warnings.Any(warning => warning.Contains("Basal insulin alone")));
    }

    [Theory]
    [InlineData("2.8", true)]
    [InlineData("2.801", false)]
    public void Basal_insulin_passes_up_to_the_meal_rate_that_glucose_effectiveness_clears(string rate, bool passes) =>
        Assert.Equal(passes, BasalInsulin.WouldPass(EditedExample.Load("nominal-70g", ("max_carbs = 70", $"max_rate = {rate}"))));

    [Fact]
    public void A_required_funnel_that_breaks_refutes_a_study_whose_glucose_is_safe()
    {
        var result = Results.Of("nominal-70g", ("[safety]", "[safety]\nrequire = [\"glucose\", \"funnels\"]"));
        Assert.Equal((Verdict.Refuted, Claim.Funnels), (result.Verdict, result.Counterexample.Claim));
        Assert.Null(result.Invariant);
    }

    [Fact]
    public void A_study_that_does_not_require_glucose_is_warned_that_it_breaks()
    {
        var result = Results.Of("too-weak", ("[safety]", "[safety]\nrequire = [\"pump\"]"));
        Assert.Equal((Verdict.Certified, Verdict.Refuted), (result.Verdict, result[Claim.Glucose].Verdict));
        Assert.Null(result.ProvedGlucose);
        Assert.Contains(result.Warnings, warning => warning.Contains("That claim is refuted"));
    }

    [Fact]
    public void The_Kalman_filter_is_certified_though_its_3_sigma_figures_break()
    {
        var result = Results.Of("kalman-filter");
        Assert.Equal(Verdict.Certified, result.Verdict);
        Assert.True(result.Ekf.CasesOutside > 0);
        Assert.Contains(result.Ekf.Summary[..30], result.ToString());
    }

    [Fact]
    public void A_filter_that_overdoses_is_refuted()
    {
        var result = Results.Of("nominal-70g", ("\"observer\"", "\"ekf\""), ("sample_time = 5", "sample_time = 15"));
        Assert.Equal((Verdict.Refuted, Gstc.Properties.Limit.GlucoseLow), (result.Verdict, result.Counterexample.Limit));
    }

    [Fact]
    public void A_filter_that_trusts_its_readings_too_much_is_named()
    {
        var study = EditedExample.Load("kalman-filter").With(estimator: new EkfEstimator(processX: 2e-3));
        var findings = new Findings(study).With(SampledProof.Prove(study, new() { MaxSteps = 20_000 }));
        var (obstacles, suggestions) = Advice.ForUnknown(findings, TimeSpan.FromMinutes(1));
        Assert.Matches("trusts its readings too much.*estimator.process_x", obstacles[0]);
        Assert.Contains("Lower estimator.process_x", suggestions[0]);
    }

    [Fact]
    public void A_failed_condition_without_a_breaking_run_leaves_glucose_unknown()
    {
        var result = Results.Of("published-conditions", ("[safety]", "[safety]\nrequire = [\"glucose\"]"), ("pump_max = 144", "pump_max = 20"));
        Assert.Equal(Verdict.Unknown, result.Verdict);
        Assert.Contains(result.Obstacles, obstacle => obstacle.Contains("I-upper fails by"));
    }

    [Fact]
    public void A_time_out_is_unknown()
    {
        Assert.Equal(Verdict.Unknown, Results.TimedOut.Verdict);
        Assert.Contains("The time-out of 0.001 s ended the work.", Results.TimedOut.Obstacles);
        Assert.Contains(Results.TimedOut.Suggestions, suggestion => suggestion.Contains("--timeout"));
    }

    [Theory]
    [InlineData(66.75, 178, "misses the low end by 3.3 mg/dL:")]
    [InlineData(71, 181.5, "misses the high end by 1.5 mg/dL:")]
    [InlineData(69, 182, "the low end by 1.0 mg/dL and the high end by 2.0 mg/dL")]
    public void An_unknown_says_which_end_failed_and_by_how_much(double low, double high, string expected)
    {
        var result = new Certification(Results.Of("population-50g").Findings.With(new InvariantResult(Obstacle.Resolution, new Interval(low, high), 0)), new());
        Assert.Equal((Verdict.Unknown, null, new ValueRange(low, high)), (result.Verdict, result.ProvedGlucose, result.AttemptedGlucose));
        Assert.Contains(expected, result.Obstacles[0]);
    }

    [Fact]
    public void An_invariant_that_the_checker_turned_down_proves_nothing()
    {
        var findings = Results.Of("population-50g").Findings;
        var result = new Certification(findings.With(findings.Proof with { Check = findings.Proof.Check with { Fault = "it leaks" } }), new());
        Assert.Equal(Verdict.Unknown, result.Verdict);
    }

    [Fact]
    public void A_proof_that_a_safe_run_escapes_from_gives_no_verdict()
    {
        var findings = Results.Of("population-50g").Findings;
        var proved = findings.Proof.Check.Proved.Value;
        Assert.All(
            [proved with { Glucose = new(findings.Lowest.Glucose + 0.01, 179) }, proved with { ActionError = new(-0.1, 0.1) }, proved with { Command = new(0, 20) }],
            wrong => Assert.Throws<ContradictionException>(
                () => new Certification(findings.With(findings.Proof with { Check = findings.Proof.Check with { Proved = wrong } }), new())));
    }

    [Fact]
    public void The_thorough_search_ends_a_proof_that_would_never_end()
    {
        using var endless = new Job<InvariantResult>(stop => stop.WaitHandle.WaitOne() ? throw new OperationCanceledException(stop) : null, CancellationToken.None);
        var study = EditedExample.Load("nominal-70g", ("max_carbs = 70", "max_carbs = 90"));
        Assert.Equal(Verdict.Refuted, Certifier.Settle(new(study), endless, TimeSpan.Zero, CancellationToken.None).Verdict);
    }

    [Fact]
    public void A_slow_proof_gives_the_result_of_a_quick_one()
    {
        var quick = Results.Of("nominal-70g");
        using var slow = new Job<InvariantResult>(stop => stop.WaitHandle.WaitOne(300) ? null : quick.Findings.Proof, CancellationToken.None);
        var findings = Certifier.Settle(quick.Findings.With((InvariantResult)null), slow, TimeSpan.Zero, CancellationToken.None);
        Assert.Equal(quick.ToJson(), new Certification(findings, new()).ToJson());
    }

    [Fact]
    public void Cancelling_throws_instead_of_giving_a_verdict() =>
        Assert.ThrowsAny<OperationCanceledException>(() => Certifier.Certify(EditedExample.Load("nominal-70g"), null, new CancellationToken(true)));

    [Fact]
    public void The_assertion_fails_with_the_shrunk_case_and_the_seed()
    {
        StudyAssert.Certified(EditedExample.Load("nominal-70g"));
        var failure = Assert.Throws<NotCertifiedException>(() => StudyAssert.Certified(EditedExample.Load("too-weak"), new() { Seed = 42 }));
        Assert.Contains(failure.Certification.Counterexample.Summary, failure.Message);
        Assert.Contains("seed 42", failure.Message);
        Assert.Throws<NotCertifiedException>(() => StudyAssert.Certified(EditedExample.Load("population-30pct"), new() { Timeout = TimeSpan.FromMilliseconds(1) }));
    }

    [Fact]
    public void The_starter_is_the_first_real_subject() => Assert.Equal(EditedExample.Load("subject-1").ToToml(), Study.Parse(StarterStudy.Text).ToToml());

    [Theory]
    [InlineData(72.699, 176.301, GlucoseUnit.MgPerDl, "72.6 to 176.4 mg/dL")]
    [InlineData(70, 180, GlucoseUnit.MgPerDl, "70.0 to 180.0 mg/dL")]
    [InlineData(70.2624, 180.16, GlucoseUnit.MmolPerL, "3.90 to 10.00 mmol/L")]
    [InlineData(70.26, 180.161, GlucoseUnit.MmolPerL, "3.89 to 10.01 mmol/L")]
    public void Proved_bounds_are_printed_rounded_outward(double low, double high, GlucoseUnit unit, string expected) =>
        Assert.Equal(expected, Wording.Proved(new(low, high), unit));
}

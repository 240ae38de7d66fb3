namespace Gstc.Evidence.Tests;

public sealed class TuneTextTests
{
    private const string Broken = "The funnels do not hold with these gains";

    [Theory]
    [InlineData("nominal-70g", true)]
    [InlineData("funnels-40g", false)]
    public void One_study_and_a_cohort_both_say_when_the_funnels_do_not_hold(string example, bool broken)
    {
        var certification = Results.Of(example);
        Assert.Equal(broken ? Verdict.Refuted : Verdict.Certified, certification[Claim.Funnels].Verdict);

        var result = new TuneResult(new(certification.Study) { Certification = certification });
        var cohort = new CohortTuning(certification.Study, [new("Ann") { Result = result }], [], null);
        Assert.Equal(broken, result.ToString().Contains(Broken));
        Assert.Equal(broken, cohort.Warnings.Any(warning => warning.StartsWith($"Patient \"Ann\": {Broken}")));
    }

    [Fact]
    public void Funnels_that_were_never_tested_are_not_taken_to_hold()
    {
        var findings = Results.Of("nominal-70g").Findings with { Tests = null, Counterexamples = [] };
        var result = new TuneResult(new(findings.Study) { Certification = new(findings, new()) });
        Assert.Contains("The funnels were not tested", result.ToString());
    }
}

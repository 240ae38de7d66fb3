namespace Gstc.Evidence.Tests;

public sealed class TuneTextTests
{
    private const string Broken = "The controller's funnels do not hold";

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
    public void With_no_top_the_low_leads_and_the_table_stands_in_for_the_warning_on_basal_insulin()
    {
        var certification = Results.Of("nominal-70g", ("[70, 180]", "[70, inf]"));
        var findings = new TuneFindings(certification.Study) { Certification = certification };
        Assert.Equal([Advice.NoTop], TuneText.Warnings(new(findings)));

        var compared = new TuneResult(findings with { Control = new(certification.Study, new(), default) });
        Assert.Empty(TuneText.Warnings(compared));
        Assert.Matches(@"(?s)proved to stay at or above 7\d\.\d.*The lowest run.*basal alone", compared.ToString());
    }

    [Fact]
    public void Funnels_that_were_never_tested_are_not_taken_to_hold()
    {
        var findings = Results.Of("nominal-70g").Findings with { Tests = null, Counterexamples = [] };
        var result = new TuneResult(new(findings.Study) { Certification = new(findings, new()) });
        Assert.Contains("The funnels were not tested", result.ToString());
    }
}

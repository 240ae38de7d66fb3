using System.Text.Json.Nodes;
using Gstc.Evidence.Tests.Report;
using Gstc.Properties;

namespace Gstc.Evidence.Tests;

/// <summary>Cohorts whose patients each have a study of their own.</summary>
public sealed class GuardedCohortTests
{
    [Fact]
    public void Each_patient_has_their_own_guard_for_the_studys_spreads_about_their_row()
    {
        var result = Guarded.BergmanCohort;
        var own = result.Cohort.Covering([0]).Population;
        var assumed = string.Join(' ', ((IResult)result).Assumptions);

        Assert.Equal(
            [Verdict.Certified, Verdict.Refuted, Verdict.Certified], result.Patients.Select(each => each.Verdict));
        Assert.Equal((new Bounds(8.1e-6, 9.9e-6), new Bounds(123.5, 136.5), (Exact)90), (own.P3, own.GB, own.V));
        Assert.Equal(new ValueRange(70, double.PositiveInfinity), result.Patients[0].ProvedGlucose);
        Assert.Contains("usual,certified,1,70,,", result.ToCsv());
        Assert.Contains("a guard of their own", assumed);
        Assert.Contains("P3 ±10%", assumed);
    }

    [Fact]
    public void Each_patient_has_their_own_days_and_the_cohort_their_mean()
    {
        var json = JsonNode.Parse(Guarded.BergmanCohort.ToJson());
        var own = json["patients"].AsArray().Select(patient => (double)patient["days"]["time_in_range"]).ToList();

        Assert.NotEqual(own[0], own[1]);
        Assert.Equal(own.Average(), (double)json["days"]["time_in_range"], 1e-9);
        Assert.Contains($"In range {own[0]:F1}% (basal ", Guarded.BergmanCohort.ToString());
    }

    [Fact]
    public void Its_bundle_stands_and_is_no_worse_than_itself()
    {
        var files = Guarded.CohortFiles;
        using var directory = new TemporaryDirectory();
        File.WriteAllBytes(directory[Manifest.Result], files[Manifest.Result]);

        Assert.Empty(files.Check().Problems);
        Assert.Empty(Baseline.Load(directory[Manifest.Result]).RegressionsOf(Guarded.BergmanCohort));
        new Rendered(null, files).AssertLinksStayInside();
    }

    [Theory]
    [InlineData("patients/1/group", "3", "The proof of group 3 does not cover")]
    [InlineData("patients/1/group", "1", "each patient has a study of their own")]
    [InlineData("patients/0/proved", "[70, 180]", "narrower than its proof shows")]
    public void A_patient_cannot_be_given_a_proof_or_a_top(string path, string value, string problem)
    {
        var files = Guarded.CohortFiles;
        files.Set(path, value);
        files.Reseal(anotherBuild: true);
        files.Check().Fails(problem);
    }

    [Fact]
    public void A_UVA_Padova_table_is_certified_patient_by_patient_and_its_names_stay_text()
    {
        var result = Cohort.Parse(PadovaTable.Of("<b>light", "heavy"), EditedExample.Load(Guarded.Padova)).Certify();
        var files = Bundle.Files(result, Reports.Date).ToDictionary();

        Assert.Equal((Verdict.Certified, 2), (result.Verdict, result.Groups.Count));
        Assert.Equal(96, result.Cohort[1].Padova.Model.BW);
        Assert.Equal(Method.Guard, ((IResult)result).Claims[0].Method);
        Assert.Empty(files.Check().Problems);
        Assert.DoesNotMatch("<b>light|Bergman", new Rendered(null, files).Html);
    }

    [Fact]
    public void GSTC_alone_is_refuted_or_unknown_on_such_a_table_and_its_counterexamples_stand_alone()
    {
        var table = PadovaTable.Of("one");
        var refuted = Cohort.Parse(table, Guarded.Unguarded()).Certify();
        var unknown = Cohort.Parse(table, Guarded.Unguarded(pumpMax: "1")).Certify();
        var saved = Counterexample.Parse(refuted.Patients[0].Counterexample.ToJson());

        Assert.Equal("one", saved.Study.Population.Padova.Name);
        Assert.True(saved.Replay().StillBreaks);
        Assert.Equal(Verdict.Refuted, Bundle.Files(refuted, Reports.Date).ToDictionary().Check().Verdict);
        Assert.Equal(Verdict.Unknown, unknown.Verdict);
        Assert.Contains("device.guard", Assert.Single(((IResult)unknown).Suggestions));
    }

    [Fact]
    public void A_table_of_the_other_model_is_refused_as_such()
    {
        var onPadova = Assert.Throws<InputException>(
            () => Cohort.Parse(Guarded.BergmanTable, EditedExample.Load(Guarded.Padova), "table.csv"));
        var onBergman = Assert.Throws<InputException>(
            () => Cohort.Parse(PadovaTable.Of("one"), EditedExample.Load(Guarded.Bergman), "table.csv"));

        Assert.StartsWith("table.csv: the study is of the UVA/Padova model", onPadova.Message);
        Assert.StartsWith("table.csv: this is a table of the UVA/Padova model", onBergman.Message);
    }
}

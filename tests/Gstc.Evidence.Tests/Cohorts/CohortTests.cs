using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Gstc.Properties;

namespace Gstc.Evidence.Tests;

public sealed class CohortTests : IDisposable
{
    private const string Table = """
        id,s_g,p2,p3,n,g_b,i_b
        a,0.028,0.025,1.3e-5,0.092,100,15
        b,0.029,0.025,1.3e-5,0.092,101,15
        <i>=c</i>,0.028,0.026,1.35e-5,0.093,99,15
        sensitive,0.028,0.025,4e-5,0.092,90,15
        resistant,0.015,0.025,0.7e-5,0.092,110,15
        twin,0.015,0.025,0.7e-5,0.092,110,15

        """;

    private static readonly Study Device = EditedExample.Load("population-50g");
    private static readonly Lazy<CohortCertification> Mixed = new(() => Cohort.Parse(Table, Device).Certify());
    private static readonly Lazy<SortedDictionary<string, byte[]>> Written = new(() => Bundle.Files(Mixed.Value, DateTimeOffset.UnixEpoch));

    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Fact]
    public void Each_refuted_patient_has_a_run_of_their_own_on_the_device_of_the_study()
    {
        var result = Mixed.Value;
        Assert.Equal("certified certified certified refuted refuted refuted", string.Join(' ', result.Patients.Select(patient => patient.Verdict.Id())));
        Assert.Equal((Verdict.Refuted, 1), (result.Verdict, result.Groups.Count));
        foreach (var (row, p3, limit) in new[] { (3, 4e-5, Limit.GlucoseLow), (4, 0.7e-5, Limit.GlucoseHigh), (5, 0.7e-5, Limit.GlucoseHigh) })
        {
            var found = Counterexample.Parse(result.Patients[row].Counterexample.ToJson());
            Assert.Equal((p3, limit, Device.AssumedModel), (found.Scenario.Patient.P3, found.Limit, found.Study.AssumedModel));
            Assert.True(found.Replay().StillBreaks);
        }
    }

    [Fact]
    public void No_certified_patient_of_a_random_cohort_leaves_the_proved_range()
    {
        var random = new SeededRandom(5);
        var rows = Enumerable.Range(0, 14).Select(k => FormattableString.Invariant($"p{k},{random.Uniform(0.016, 0.04):F4},0.025,{random.Uniform(0.6, 2.4):F2}e-5,0.092,100,15"));
        var cohort = Cohort.Parse(string.Join('\n', rows.Prepend("id,s_g,p2,p3,n,g_b,i_b")), Device);
        var result = cohort.Certify();
        Assert.InRange(result.Count(Verdict.Certified), result.Groups.Count + 1, 13);
        Assert.All(result.Patients.Where(patient => patient.Verdict == Verdict.Certified), patient =>
        {
            var worst = WorstCase.Search(Device.OnPatients(cohort[patient.Row]), new() { Effort = SearchEffort.Quick, Claims = [] });
            Assert.True(patient.ProvedGlucose.Value.Contains(new(worst.Lowest.Glucose, worst.Highest.Glucose)));
        });
    }

    [Fact]
    public void A_patient_of_another_volume_is_decided_as_one_with_the_same_glucose()
    {
        var stoodIn = Cohort.Parse("id,p3,i_b,v\nbig,1.3e-5,15,18", Device)[0];
        var real = stoodIn.Nominal with { P3 = 1.3e-5, IB = 15, V = 18 };
        var (expected, actual) = (Run(real), Run(stoodIn.Nominal));
        Assert.Equal(12, stoodIn.V);
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.NotEqual(expected.Max(), Run(real with { V = 12 }).Max(), 0.5);

        double[] Run(Patient patient) => [.. Simulator.Run(Device, new(patient, 400) { Meals = [new(10, 50)] }).Rows.Select(row => row.State.Glucose)];
    }

    [Fact]
    public void A_group_is_covered_by_every_lag_its_least_glucose_volume_and_its_greatest_uptake_whatever_its_V()
    {
        var cohort = Cohort.Parse("id,v,insulin_lag,v_g,uptake\na,,20,200,0\nb,13,50,90,0.1\nc,14,30,150,0.3", Device);
        var hull = cohort.Covering([0, 1, 2]);
        Assert.Equal((new Bounds(20, 50), (Exact)90, (Exact)0.3), (hull.Population.InsulinLag, hull.Population.GlucoseVolume, hull.Population.Uptake));
        Assert.Equal(cohort.Covering([1]).Meals.MaxRate, hull.Meals.MaxRate);
        Assert.True(hull.Meals.MaxRate > Device.Meals.MaxRate);
    }

    [Theory]
    [InlineData("insulin_lag", "0", "90")]
    [InlineData("v_g", "130", "60")]
    [InlineData("uptake", "0", "1.5")]
    public void A_patient_who_differs_in_one_new_column_alone_is_refuted_and_cannot_be_put_in_the_others_group(string column, string safe, string harmful)
    {
        var result = Cohort.Parse($"id,s_g,p2,p3,n,g_b,i_b,{column}\na,0.028,0.025,1.3e-5,0.092,100,15,{safe}\nb,0.028,0.025,1.3e-5,0.092,100,15,{harmful}", Device).Certify();
        Assert.Equal([Verdict.Certified, Verdict.Refuted], result.Patients.Select(patient => patient.Verdict));
        Assert.True(Counterexample.Parse(result.Patients[1].Counterexample.ToJson()).Replay().StillBreaks);
        Assert.NotNull(Group.Check(result.Cohort, [0], result.Groups[0].Invariant, null, 1, default));
        Assert.Null(Group.Check(result.Cohort, [0, 1], result.Groups[0].Invariant, null, 1, default));
    }

    [Fact]
    public void A_range_with_no_top_certifies_a_patient_however_high_they_go()
    {
        var patient = Cohort.Parse("id,s_g,p2,p3,n,g_b,i_b,v_g\na,0.028,0.025,0.3e-5,0.092,110,15,60", Device.WithoutUpperLimit()).Certify().Patients[0];
        Assert.InRange(patient.ProvedGlucose.Value.High, 200, 400);
    }

    [Theory]
    [InlineData("insulin_lag")]
    [InlineData("uptake")]
    public void A_continuous_study_refuses_a_row_with(string column)
    {
        var error = Assert.Throws<InputException>(() => Cohort.Parse($"id,{column}\na,0\nb,2", EditedExample.Load("funnels-40g")));
        Assert.Equal((column, 3), (error.Key, error.Line));
        Assert.Contains("sample time", error.Remedy);
    }

    [Fact]
    public void A_continuous_cohort_is_proved_by_its_conditions_and_checks()
    {
        var result = Cohort.Parse("id,s_g,v\na,0.028,\nb,0.029,\nc,0.028,12.1\nweak,0.01,", EditedExample.Load("funnels-40g")).Certify();
        Assert.Equal([Verdict.Certified, Verdict.Certified, Verdict.Certified, Verdict.Refuted], result.Patients.Select(patient => patient.Verdict));
        Assert.Contains(result.Warnings, warning => warning.Contains("at rest"));
        result.WriteBundle(temporary["bundle"]);
        var check = Bundle.Check(temporary["bundle"]);
        Assert.Empty(check.Problems);

        // The study's own rate bound, 0.0101852, is more than a proof for slower patients covers.
        Assert.Contains(check.Assumptions, assumption => assumption.Contains("n·Δ_I"));
        Assert.DoesNotContain("0.0101852", File.ReadAllText(Path.Combine(temporary["bundle"], "report.html")) + result.ToJson());
    }

    [Fact]
    public void Patients_are_certified_with_the_Kalman_filter_too() =>
        Assert.Equal(2, Cohort.Parse("id,s_g,v\na,0.028,12\nb,0.03,12.5", EditedExample.Load("kalman-filter")).Certify().Count(Verdict.Certified));

    [Fact]
    public void The_pump_claim_holds_for_any_reading_whatever_becomes_of_the_patients()
    {
        var pump = ((IResult)Mixed.Value).Claims.Single(claim => claim.Claim == Claim.Pump);
        Assert.Equal((Verdict.Certified, Method.Saturation), (pump.Verdict, pump.Method));
    }

    [Fact]
    public void Where_only_the_pump_claim_is_required_a_patient_with_no_invariant_is_certified()
    {
        var study = EditedExample.Load("population-50g", ("[safety]", "[safety]\nrequire = [\"pump\"]"));
        var result = Cohort.Parse("id,s_g,p3\nrunaway,0,1e-7", study).Certify();
        Assert.Equal((Verdict.Certified, null), (result.Verdict, result.Patients[0].ProvedGlucose));
        result.WriteBundle(temporary["bundle"]);
        var check = Bundle.Check(temporary["bundle"]);
        Assert.Equal(Verdict.Certified, check.Verdict);
        Assert.Contains(check.Confirmed, step => step.StartsWith("0 proofs passed"));
        Assert.Equal(Verdict.Certified, result.Cohort.Certify(new() { Timeout = TimeSpan.FromMilliseconds(1) }).Verdict);
    }

    [Fact]
    public void Patients_whose_glucose_is_claimed_cannot_do_without_their_invariant() =>
        Assert.Contains("invariants/1.bin: it is missing", Problem(files => files.Remove("invariants/1.bin")));

    [Fact]
    public void Nobody_is_certified_after_a_time_out()
    {
        var late = Cohort.Parse("id,g_b\na,80", EditedExample.Load("population-30pct")).Certify(new() { Timeout = TimeSpan.FromMilliseconds(1) });
        Assert.Equal((Verdict.Unknown, true), (late.Verdict, late.TimedOut));
    }

    [Fact]
    public void The_bundle_stands_and_lists_each_patient_with_ids_as_text()
    {
        var check = Check(_ => { });
        Assert.Empty(check.Problems);
        Assert.Equal(Verdict.Refuted, check.Verdict);
        var report = Encoding.UTF8.GetString(Written.Value["report.html"]);
        Assert.Contains("&lt;i&gt;=c&lt;/i&gt;", report);
        Assert.Contains("href=\"counterexamples/4.json\"", report);
        Assert.Equal(7, Mixed.Value.ToCsv().TrimEnd().Split('\n').Length);
        Assert.Equal(3, XElement.Parse(Mixed.Value.ToJUnit()).Descendants("failure").Count());
    }

    [Fact]
    public void Other_sentences_or_another_name_fail()
    {
        Assert.Contains("gives assumptions[1]", Problem(files =>
            EditResult(files, result => result["assumptions"][1] = "Any meal.")));
        Assert.Contains("resistant", Problem(files => EditResult(files, result => result["patients"][4]["violation"] = "Harmless.")));
        Assert.Contains("gives study.name", Problem(files =>
            EditResult(files, result => result["study"]["name"] = "Other")));
    }

    [Fact]
    public void A_bundle_of_the_first_release_still_stands()
    {
        System.IO.Compression.ZipFile.ExtractToDirectory(Repository.PathOf("tests", "Gstc.Evidence.Tests", "Frozen", "cohort-format-1.zip"), temporary.Root);
        var check = Bundle.Check(temporary["cohort"]);
        Assert.Empty(check.Problems);
        Assert.Equal(Verdict.Refuted, check.Verdict);

        var again = Cohort.Load(temporary["cohort/cohort.csv"], Study.Load(temporary["cohort/study.toml"])).Certify();
        Assert.Empty(Baseline.Load(temporary["cohort/result.json"]).RegressionsOf(again));
    }

    [Fact]
    public void The_report_is_as_complete_as_a_populations_and_speaks_of_the_cohort()
    {
        var report = new Report.Rendered(null, Written.Value);
        Assert.Contains("refuted | A run that breaks it, for 3 patients", report.Text("trace"));
        Assert.Contains("g′ = ", report.Text("model"));
        Assert.Contains("Glucose effectiveness | 0.015 | 0.029", report.Text("parameters"));
        Assert.Contains("SG 0.028, P2 0.025, P3 4e-5", report.Text("patients"));
        Assert.All(["proof", "runs"], id => Assert.Contains("<svg", report.Markup(id)));
        Assert.True(report.Html.IndexOf("id=\"patients\"") < report.Html.IndexOf("id=\"record\""));
        Assert.Matches("<footer>Cohort of 6 patients on study [0-9a-f]+: refuted", report.Html);
        report.AssertLinksStayInside();
    }

    [Fact]
    public void A_row_moved_outside_its_certificate_fails_with_every_hash_made_to_match() => Assert.Contains("does not cover its patients", Problem(files =>
    {
        files["cohort.csv"] = Encoding.UTF8.GetBytes(Table.Replace("b,0.029", "b,0.015"));
        EditResult(files, result => result["cohort"]["sha256"] = Sha256.Of(files["cohort.csv"]));
        files.Set("cohort/csv", "null");
    }));

    [Fact]
    public void A_refuted_patient_added_to_a_group_fails() => Assert.Contains("does not cover its patients", Problem(files => EditResult(files, result =>
    {
        result["patients"][3]["verdict"] = "certified";
        result["patients"][3]["group"] = 1;
    })));

    [Theory]
    [InlineData("verdict", "gives verdict as")]
    [InlineData("claim", "gives claims[glucose].verdict as")]
    [InlineData("all", "gives glucose.proved as")]
    [InlineData("scope", "not the result")]
    [InlineData("patient", "gives patients[sensitive].verdict as")]
    [InlineData("range", "narrower")]
    [InlineData("dropped", "another cohort")]
    [InlineData("malformed", "not the result")]
    public void A_result_that_claims_more_fails(string change, string problem) => Assert.Contains(problem, Problem(files => EditResult(files, result => _ = change switch
    {
        "verdict" => result["verdict"] = "certified",
        "claim" => result["claims"][0]["verdict"] = "certified",
        "all" => result["glucose"]["proved"] = new JsonArray(70, 180),
        "scope" => result["scope"] = "population",
        "patient" => result["patients"][3]["verdict"] = "certified",
        "range" => result["patients"][0]["proved"][0] = 95,
        "dropped" => result["patients"] = new JsonArray(result["patients"][0].DeepClone()),
        _ => result["patients"][0]["proved"] = new JsonArray(),
    })));

    [Fact]
    public void Another_patients_counterexample_or_a_changed_list_fails()
    {
        Assert.Contains("is not about \"sensitive\"", Problem(files => files["counterexamples/4.json"] = files["counterexamples/5.json"]));
        Assert.Contains("verdicts.csv", Problem(files => files["verdicts.csv"] = Encoding.UTF8.GetBytes(Mixed.Value.ToCsv().Replace("refuted", "certified"))));
    }

    [Fact]
    public void A_cohort_file_edited_inside_its_bundle_is_not_overwritten()
    {
        Mixed.Value.WriteBundle(temporary["bundle"]);
        Mixed.Value.WriteBundle(temporary["bundle"]);
        File.AppendAllText(temporary["bundle/cohort.csv"], "new,0.03,,,,,\n");
        Assert.Contains("cohort.csv has been edited", Assert.Throws<InputException>(() => Mixed.Value.WriteBundle(temporary["bundle"])).Message);
    }

    private static void EditResult(Dictionary<string, byte[]> files, Action<JsonNode> edit)
    {
        var result = JsonNode.Parse(files["result.json"]);
        edit(result);
        files["result.json"] = Encoding.UTF8.GetBytes(result.ToJsonString());
    }

    private static string Problem(Action<Dictionary<string, byte[]>> edit) => string.Join('\n', Check(edit).Problems);

    /// <summary>Checks the mixed cohort's bundle after an edit, with its provenance and hashes made anew.</summary>
    private static BundleCheck Check(Action<Dictionary<string, byte[]>> edit)
    {
        var files = new Dictionary<string, byte[]>(Written.Value);
        edit(files);
        files.Reseal();
        return files.Check();
    }
}

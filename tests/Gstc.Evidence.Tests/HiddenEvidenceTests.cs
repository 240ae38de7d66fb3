using System.Text;

namespace Gstc.Evidence.Tests;

/// <summary>Evidence that breaks a claim decides the verdict, and every listed file is accounted for.</summary>
public sealed class HiddenEvidenceTests
{
    private const string Relabelled = "claims[glucose].verdict as \"unknown\", but the evidence gives \"refuted\"";

    private static readonly Lazy<SortedDictionary<string, byte[]>> OfCohort = new(() => Bundle.Files(
        Cohort.Parse("id,p3,g_b\nsensitive,4e-5,90", EditedExample.Load("population-50g")).Certify(), DateTimeOffset.UnixEpoch));

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void A_witness_beyond_a_limit_refutes_whatever_the_result_says(bool anotherBuild, bool unlisted)
    {
        var files = RelabelledPopulation();
        files.Remove("counterexample.json");
        var witnesses = files["witnesses.json"];
        if (unlisted)
        {
            files.Remove("witnesses.json");
            files.Set("glucose/witnessed", "null");
        }

        files.Reseal(anotherBuild);
        files["witnesses.json"] = witnesses;
        files.Check().Fails(Relabelled);
    }

    [Theory]
    [InlineData("counterexample.json", true)]
    [InlineData("counterexample.json", false)]
    [InlineData("counterexample-pump.json", true)]
    public void A_counterexample_refutes_under_any_of_its_names_listed_or_not(string name, bool listed)
    {
        var files = RelabelledPopulation();
        files.Remove("counterexample.json", out var counterexample);
        files.Remove("witnesses.json");
        files.Set("glucose/witnessed", "null");
        files.Reseal(anotherBuild: true);
        Assert.Empty(files.Check().Problems);

        files[name] = counterexample;
        if (listed)
        {
            files.Reseal(anotherBuild: true);
        }

        files.Check().Fails(Relabelled);
    }

    [Fact]
    public void Somebodys_counterexample_to_other_gains_may_lie_beside_a_bundle()
    {
        var files = new Dictionary<string, byte[]>(Results.Files("nominal-70g")) { ["counterexample.json"] = Results.Files("too-weak")["counterexample.json"] };
        Assert.Equal(Verdict.Certified, files.Check().Verdict);
    }

    [Theory]
    [InlineData(true, "patients[sensitive].verdict as \"unknown\", but the evidence gives \"refuted\"")]
    [InlineData(false, "refutes \"sensitive\", but is not listed")]
    public void A_patients_counterexample_refutes_them_whatever_the_result_says(bool listed, string problem)
    {
        var files = new Dictionary<string, byte[]>(OfCohort.Value);
        (string, string)[] edits =
        [
            ("verdict", "\"unknown\""), ("counterexample", "null"), ("cohort/refuted", "0"), ("cohort/unknown", "1"),
            ("claims/0/verdict", "\"unknown\""), ("claims/0/method", "\"none\""),
            ("patients/0/verdict", "\"unknown\""), ("patients/0/violation", "null"), ("patients/0/evidence", "null"),
        ];
        Array.ForEach(edits, edit => files.Set(edit.Item1, edit.Item2));
        files["verdicts.csv"] = Encoding.UTF8.GetBytes($"{string.Join(',', CohortCertification.CsvColumns)}\nsensitive,unknown,,,,,,,\n");
        files.Replace("report.html", "<title>Refuted", "<title>Unknown");
        files.Remove("counterexamples/1.json", out var counterexample);
        files.Reseal(anotherBuild: true);
        Assert.Empty(files.Check().Problems);

        files["counterexamples/1.json"] = counterexample;
        if (listed)
        {
            files.Reseal(anotherBuild: true);
        }

        files.Check().Fails(problem);
    }

    [Theory]
    [InlineData(true, "counterexamples/2.json")]
    [InlineData(true, "counterexamples/01.json")]
    [InlineData(true, "counterexample.json")]
    [InlineData(true, "invariants/1.bin")]
    [InlineData(false, "counterexamples/1.json")]
    [InlineData(false, "cohort.csv")]
    public void A_listed_file_that_the_result_has_no_use_for_fails(bool ofCohort, string name)
    {
        var files = new Dictionary<string, byte[]>(ofCohort ? OfCohort.Value : Results.Files("too-weak")) { [name] = "{}"u8.ToArray() };
        files.Reseal(anotherBuild: true);
        files.Check().Fails($"{name} is listed, but");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_report_that_was_struck_from_both_lists_or_gives_another_verdict_fails(bool ofCohort)
    {
        var files = new Dictionary<string, byte[]>(ofCohort ? OfCohort.Value : Results.Files("too-weak"));
        files.Remove("report.html");
        files.Reseal();
        files["report.html"] = Results.Files("nominal-70g")["report.html"];
        files.Check().Fails("report.html: it is missing from SHA256SUMS");

        files.Reseal();
        files.Check().Fails("report.html gives the verdict certified");
    }

    [Theory]
    [InlineData("review notes.txt", "HASH  review notes.txt")]
    [InlineData("Prüfung (final).pdf", "HASH *./Prüfung (final).pdf\r")]
    [InlineData("sign-off/.seen", "# signed off\nSHA256 (sign-off/.seen) = HASH")]
    [InlineData("twice", "HASH  twice\nHASH  twice")]
    public void A_file_that_somebody_added_to_the_list_stands_until_it_is_changed(string name, string line)
    {
        foreach (var content in new[] { "Read and agreed.", "" })
        {
            var files = new Dictionary<string, byte[]>(Results.Files("too-weak")) { [name] = Encoding.UTF8.GetBytes(content) };
            var added = line.Replace("HASH", Sha256.Of(content)) + "\n";
            files["SHA256SUMS"] = [.. files["SHA256SUMS"], .. Encoding.UTF8.GetBytes(added)];
            var check = files.Check();
            Assert.Empty(check.Problems);
            Assert.Contains(check.NotCompared, sentence => sentence.Contains(name));

            files[name] = "Changed."u8.ToArray();
            files.Check().Fails($"{name} does not match");
        }
    }

    [Fact]
    public void A_certifier_never_leaves_a_claim_unknown_beside_a_run_that_breaks_it()
    {
        var witnessedOnly = Results.Of("sensitive-patient").Findings with { Counterexamples = [] };
        Assert.Equal((Verdict.Unknown, Verdict.Refuted), (witnessedOnly.Verdict, witnessedOnly.WithWhatItsRunsBreak(default).Verdict));
    }

    private static Dictionary<string, byte[]> RelabelledPopulation()
    {
        var files = new Dictionary<string, byte[]>(Results.Files("sensitive-patient"));
        (string, string)[] edits = [("verdict", "\"unknown\""), ("claims/0/verdict", "\"unknown\""), ("claims/0/method", "\"none\""), ("counterexample", "null")];
        Array.ForEach(edits, edit => files.Set(edit.Item1, edit.Item2));
        files.Replace("report.html", "<title>Refuted", "<title>Unknown");

        // The run that leaves the funnels must not give the game away.
        files.Remove("counterexample-funnels.json");
        files.Set("claims/2/verdict", "\"unknown\"");
        files.Set("claims/2/method", "\"none\"");
        return files;
    }
}

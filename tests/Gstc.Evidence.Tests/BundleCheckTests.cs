using System.Text;
using System.Text.Json.Nodes;
using Gstc.Verify.Checking;

namespace Gstc.Evidence.Tests;

public sealed class BundleCheckTests : IDisposable
{
    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Theory]
    [InlineData("nominal-70g", Verdict.Certified)]
    [InlineData("funnels-40g", Verdict.Certified)]
    [InlineData("too-weak", Verdict.Refuted)]
    [InlineData("funnels-overloaded", Verdict.Refuted)]
    public void A_bundle_stands_as_it_was_written_and_after_forging_nothing(string example, Verdict verdict)
    {
        var check = Forge(example, _ => { });
        Assert.Empty(check.Problems);
        Assert.Equal((verdict, BundleScope.Population, null), (check.Verdict, check.Scope, check.CohortSize));
    }

    [Fact]
    public void Leaving_out_a_field_does_not_excuse_this_builds_sentences() => Forge("nominal-70g", files =>
    {
        files.Set("assumptions/1", "\"Meals are bounded.\"");
        files.Set("notes", "null");
    }).Fails("gives assumptions[1] as");

    [Fact]
    public void The_bundle_of_a_time_out_stands_as_unknown()
    {
        Bundle.Write(Results.TimedOut, temporary.Root);
        Assert.Empty(Bundle.Check(temporary.Root).Problems);
    }

    [Theory]
    [InlineData("sampled", Verdict.Certified)]
    [InlineData("refuted", Verdict.Refuted)]
    [InlineData("continuous", Verdict.Certified)]
    public void A_bundle_of_the_first_release_still_stands(string name, Verdict verdict)
    {
        System.IO.Compression.ZipFile.ExtractToDirectory(Repository.PathOf("tests", "Gstc.Evidence.Tests", "Frozen", "format-1.zip"), temporary.Root);
        var check = Bundle.Check(temporary[name]);
        Assert.Empty(check.Problems);
        Assert.Equal(verdict, check.Verdict);
        Assert.NotNull(Baseline.Load(temporary[$"{name}/result.json"]));
    }

    [Fact]
    public void Changing_any_file_fails_even_with_the_list_of_hashes_made_to_match()
    {
        foreach (var name in Results.Files("nominal-70g").Keys.Where(name => name == "proofs/pump.smt2" || (!name.StartsWith("proofs/") && name != "SHA256SUMS")))
        {
            var files = new Dictionary<string, byte[]>(Results.Files("nominal-70g"));
            files[name] = [.. files[name], (byte)'#'];
            Assert.Contains($"{name} does not match its hash in SHA256SUMS.", files.Check().Problems);

            files.Relist();
            Assert.Contains(files.Check().Problems, problem => problem.Contains(name));
        }
    }

    [Theory]
    [InlineData("max_carbs = 70", "max_carbs = 60", "outside the study's assumptions")]
    [InlineData("[70, 180]", "[65, 180]", "gives claims[glucose].statement as")]
    public void An_easier_study_that_the_table_still_covers_fails(string old, string easier, string problem)
    {
        var study = EditedExample.Load("nominal-70g", (old, easier));
        Assert.True(Checker.Check(study, Results.Of("nominal-70g").Invariant.Certificate).Accepted);
        Forgery.Fails(Forge("nominal-70g", files => files.Replace("study.toml", old, easier)), "is not the study that result.json is about");
        Forgery.Fails(Forge("nominal-70g", files => ReplaceEverywhere(files, old, easier)), problem);
    }

    [Theory]
    [InlineData("nominal-70g", "max_carbs = 70", "max_carbs = 90", "The checker turned down")]
    [InlineData("nominal-70g", "[70, 180]", "[70, 170]", "The checker turned down")]
    [InlineData("funnels-40g", "max_carbs = 40", "max_carbs = 60", "gives conditions[G-upper].holds as true")]
    public void A_harder_study_fails_however_thoroughly_it_is_forged(string example, string old, string harder, string problem) =>
        Forgery.Fails(Forge(example, files => ReplaceEverywhere(files, old, harder), anotherBuild: true), problem);

    [Fact]
    public void Another_table_or_none_fails()
    {
        Forgery.Fails(Forge("nominal-70g", files => files["invariant.bin"] = Results.Of("population-50g").Findings.Proof.Bytes, anotherBuild: true), "The checker turned down");
        Forge("nominal-70g", files => files.Remove("invariant.bin"), anotherBuild: true)
            .Fails("claims[glucose].verdict as \"certified\", but the evidence gives \"unknown\"");
    }

    [Theory]
    [InlineData("too-weak", "verdict", "\"certified\"", "gives verdict as")]
    [InlineData("too-weak", "claims/0/verdict", "\"certified\"", "gives claims[glucose].verdict as")]
    [InlineData("too-weak", "claims/0/required", "false", "gives claims[glucose].required as")]
    [InlineData("too-weak", "glucose/proved", "[70, 180]", "gives glucose.proved")]
    [InlineData("too-weak", "conditions/0/holds", "true", "gives conditions[FC1a].holds as true")]
    [InlineData("nominal-70g", "glucose/proved/0", "78.9", "gives glucose.proved")]
    [InlineData("nominal-70g", "glucose/witnessed/1", "170", "gives glucose.witnessed[1]")]
    [InlineData("nominal-70g", "invariant/max_rate", "50", "gives invariant.max_rate")]
    [InlineData("nominal-70g", "invariant/e_x/1", "0.5", "gives invariant.e_x[1]")]
    [InlineData("nominal-70g", "claims", "[]", "gives claims as a list of 0 items")]
    [InlineData("nominal-70g", "conditions/0/margin", "-1", "gives conditions[FC1a].margin")]
    [InlineData("nominal-70g", "claims/1/statement", "\"the pump behaves\"", "gives claims[pump].statement")]
    [InlineData("nominal-70g", "claims", "7", "not the result of certifying")]
    public void A_result_that_says_more_than_the_evidence_fails_in_any_release(string example, string path, string value, string problem) =>
        Forgery.Fails(Forge(example, files => files.Set(path, value), anotherBuild: true), problem);

    [Theory]
    [InlineData("glucose/proved/0", "71", "gives glucose.proved")]
    [InlineData("assumptions/1", "\"Meals are small.\"", "gives assumptions[1]")]
    public void Other_figures_and_wording_pass_only_from_another_release(string path, string value, string problem)
    {
        Forgery.Fails(Forge("nominal-70g", files => files.Set(path, value)), problem);
        Forgery.Fails(Forge("nominal-70g", files => files.Set(path, value), solver: "4.0.0.0"), problem);

        var (check, truth) = (Forge("nominal-70g", files => files.Set(path, value), anotherBuild: true), Results.Of("nominal-70g"));
        Assert.Empty(check.Problems);
        Assert.Contains(check.NotCompared, sentence => sentence.Contains("another build"));
        Assert.Equal([truth[Claim.Glucose].Statement, truth[Claim.Pump].Statement], check.Statements);
        Assert.Equal(truth.Assumptions, check.Assumptions);
    }

    [Theory]
    [InlineData("counterexample/value", "999", true)]
    [InlineData("counterexample/minute", "1", true)]
    [InlineData("counterexample/limit", "\"pump\"", true)]
    [InlineData("counterexample", "null", true)]
    [InlineData("counterexample/story", "[\"Nothing happens.\"]", false)]
    public void The_results_counterexample_must_be_the_one_that_replays(string path, string value, bool anotherBuild) =>
        Forge("too-weak", files => files.Set(path, value), anotherBuild)
            .Fails("result.json gives counterexample");

    [Fact]
    public void A_counterexamples_own_figures_must_be_those_of_its_replay()
    {
        var value = JsonNode.Parse(Results.Files("too-weak")["result.json"])["counterexample"]["value"].ToJsonString();
        Forgery.Fails(Forge("too-weak", files => ReplaceEverywhere(files, value, "999"), anotherBuild: true), "in the way that it says");
    }

    [Fact]
    public void Another_name_for_the_study_fails() =>
        Forge("too-weak", files => files.Set("study/name", "\"Other\""), anotherBuild: true)
            .Fails("gives study.name");

    [Fact]
    public void What_an_undecided_condition_spares_is_reported()
    {
        Assert.Contains("report.html", Assert.Single(Forge("nominal-70g", _ => { }).NotCompared));
        Assert.Contains(Forge("nominal-70g", files => files.Set("conditions/0/holds", "null")).NotCompared, sentence => sentence.Contains("queries of FC1a"));
    }

    [Fact]
    public void A_sampled_loops_funnels_are_claimed_at_its_samples_only()
    {
        Assert.EndsWith("at every sample", Results.Of("nominal-70g")[Claim.Funnels].Statement);
        Assert.EndsWith("at or below 1", Results.Of("funnels-40g")[Claim.Funnels].Statement);
    }

    [Fact]
    public void A_dropped_warning_or_a_swapped_query_fails()
    {
        Forge("published-conditions", files => files.Set("warnings", "[]"))
            .Fails("gives warnings as a list of 0 items");
        Forgery.Fails(Forge("nominal-70g", files => files["proofs/pump.smt2"] = "(assert false)(check-sat)"u8.ToArray(), solver: "4.0.0.0"), "pump.smt2 is not the query");
    }

    [Fact]
    public void A_refutation_needs_a_counterexample_of_its_own_that_breaks()
    {
        Forge("too-weak", files => files.Remove("counterexample.json"))
            .Fails("result.json gives counterexample");
        Forge("too-weak", files => files.Keys
                .Where(name => name.Contains("example") || name.Contains("witness"))
                .ToList()
                .ForEach(name => files.Remove(name)))
            .Fails("gives verdict as \"refuted\", but the evidence gives \"unknown\"");
        Forge("too-weak", files => ReplaceEverywhere(files, "[70, 180]", "[70, 181]"))
            .Fails("result.json gives");
        Forgery.Fails(Forge("too-weak", files => ReplaceEverywhere(files, "kappa1 = 0.011", "kappa1 = 0.0167"), anotherBuild: true), "does not break its claim");
        Forgery.Fails(Forge("too-weak", files => files.Replace("counterexample.json", "kappa1 = 0.011", "kappa1 = 0.01")), "is about another loop");
        Forgery.Fails(Forge("too-weak", files => ReplaceEverywhere(files, "max_carbs = 50", "max_carbs = 20")), "outside the study's assumptions");
    }

    [Fact]
    public void A_newer_format_is_refused() =>
        Assert.Contains("Use a newer gstc", Assert.Throws<InputException>(() => Forge("too-weak", files => files.Set("format", "2"))).Message);

    [Fact]
    public void A_list_that_names_a_file_outside_the_bundle_is_malformed()
    {
        var files = new Dictionary<string, byte[]>(Results.Files("too-weak"));
        files["SHA256SUMS"] = [.. files["SHA256SUMS"], .. Encoding.UTF8.GetBytes($"{new string('0', 64)}  ../notes.txt\n")];
        Forgery.Fails(files.Check(), "malformed");
    }

    [Fact]
    public void Damaged_JSON_never_crashes_the_check()
    {
        var random = new Random(1);
        foreach (var name in new[] { "result.json", "witnesses.json", "provenance.json" })
        {
            foreach (var damage in new[] { "[]", "null", "{}", "{\"format\":1e99}", $"{{\"tool\":\"\\ud800{Provenance.ThisTool}\"}}" })
            {
                var files = new Dictionary<string, byte[]>(Results.Files("too-weak")) { [name] = Encoding.UTF8.GetBytes(damage) };
                files.Relist();
                Assert.False(files.Check().Stands);
            }
        }

        for (var round = 0; round < 500; round++)
        {
            var bytes = Results.Files("too-weak")["result.json"].ToArray();
            bytes[random.Next(bytes.Length)] = "\"\\u[{}],:-e9n\0"u8[random.Next(14)];
            Assert.True(Record.Exception(() => RecordedResult.Parse(Encoding.UTF8.GetString(bytes), "result.json")) is null or InputException);
        }
    }

    private static void ReplaceEverywhere(Dictionary<string, byte[]> files, string old, string text) =>
        files.Keys.Where(name => name != "invariant.bin").ToList().ForEach(name => files.Replace(name, old, text));

    /// <summary>Checks an example's bundle after an edit, with every hash in it made to match.</summary>
    private static BundleCheck Forge(string example, Action<Dictionary<string, byte[]>> edit, bool anotherBuild = false, string solver = null)
    {
        var files = new Dictionary<string, byte[]>(Results.Files(example));
        edit(files);
        files.Reseal(anotherBuild, solver);
        return files.Check();
    }
}

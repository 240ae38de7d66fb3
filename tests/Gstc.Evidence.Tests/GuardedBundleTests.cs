using System.Text;
using System.Text.Json.Nodes;
using Gstc.Trials;

namespace Gstc.Evidence.Tests;

/// <summary>A guarded bundle stands only for the study and the queries that it was written with.</summary>
public sealed class GuardedBundleTests
{
    [Theory]
    [InlineData(Guarded.Bergman)]
    [InlineData(Guarded.Padova)]
    public void It_stands_on_its_queries_and_names_its_days(string example)
    {
        var files = Files(example);
        var check = files.Check();

        Assert.Empty(check.Problems);
        Assert.Equal((Verdict.Certified, Method.Guard), (check.Verdict, check.Claims[0].Method));
        Assert.Contains("proofs/guard-start.smt2", files.Keys);
        Assert.Contains("proofs/guard-start.twin.smt2", files.Keys);
        Assert.DoesNotContain(Manifest.Invariant, files.Keys);
        Assert.Contains(check.NotCompared, sentence => sentence.Contains("days: these figures are simulated"));
    }

    [Theory]
    [InlineData("guard = true", Guarded.Gains, "gives verdict")]
    [InlineData("[70, inf]", "[54, inf]", "gives claims[glucose].statement")]
    [InlineData("[population]", "[population]\nuptake = 3", "gives verdict")]
    public void An_edited_study_does_not_stand(string old, string edit, string problem)
    {
        var files = WithStudy(Guarded.Bergman, EditedExample.Text(Guarded.Bergman, (old, edit)));

        // Its runs, and a range with no top, would give it away by themselves.
        files.Set("glucose/proved/1", "1000");
        files.Remove(Manifest.Witnesses);
        foreach (var anotherBuild in new[] { false, true })
        {
            files.Reseal(anotherBuild);
            files.Check().Fails(problem);
        }
    }

    [Fact]
    public void Another_model_or_patient_does_not_stand()
    {
        var other = PadovaPatient.Parse(PadovaTable.Of("other"))[0].In(EditedExample.Load(Guarded.Padova));
        foreach (var study in new[] { other.ToToml(), EditedExample.Text(Guarded.Bergman) })
        {
            var files = WithStudy(Guarded.Padova, study);
            files.Remove(Manifest.Witnesses);
            files.Reseal();
            files.Check().Fails("is not the query that the study gives");
        }
    }

    [Fact]
    public void A_changed_or_missing_query_does_not_stand()
    {
        var files = Files(Guarded.Bergman);
        files.Replace("proofs/guard-margin.smt2", "(check-sat)", "(assert false)(check-sat)");
        files.Remove("proofs/guard-start.twin.smt2");
        files.Reseal();
        var check = files.Check();

        check.Fails("proofs/guard-margin.smt2 is not the query");
        check.Fails("proofs/guard-start.twin.smt2 is not the query");
    }

    [Theory]
    [InlineData("glucose/proved/1", "180", "gives glucose.proved[1]")]
    [InlineData("glucose/proved/0", "71", "gives glucose.proved[0]")]
    [InlineData("claims/0/method", "\"invariant\"", "gives claims[glucose].method")]
    [InlineData("conditions/1/holds", "null", "gives verdict")]
    public void It_cannot_claim_more_than_the_guard_proves(string path, string value, string problem)
    {
        var files = Files(Guarded.Bergman);
        files.Set(path, value);
        files.Reseal(anotherBuild: true);
        files.Check().Fails(problem);
    }

    [Fact]
    public void An_invariant_is_not_accepted()
    {
        var files = Files(Guarded.Bergman);
        files[Manifest.Invariant] = Results.Files("nominal-70g")[Manifest.Invariant];
        files.Reseal();
        files.Check().Fails("invariant.bin is listed, but the result makes no use of it");
    }

    private static Dictionary<string, byte[]> Files(string example) => new(Results.Files(example));

    /// <summary>With the study replaced wherever it stands, and its hash in the report too.</summary>
    private static Dictionary<string, byte[]> WithStudy(string example, string text)
    {
        var files = Files(example);
        files.Replace(Manifest.Report, Sha256.Of(files[Manifest.Study]), Sha256.Of(text));
        files[Manifest.Study] = Encoding.UTF8.GetBytes(text);
        files.Set("study/toml", JsonValue.Create(text).ToJsonString());
        return files;
    }
}

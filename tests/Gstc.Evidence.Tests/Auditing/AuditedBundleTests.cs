using System.IO.Compression;
using System.Text;
using Gstc.Trials;

namespace Gstc.Evidence.Tests.Auditing;

public class AuditedBundleTests
{
    private static readonly Lazy<SortedDictionary<string, byte[]>> Written = new(() =>
    {
        var study = EditedExample.Load("guarded-subject-1");
        LogRow[] rows =
            [.. Enumerable.Range(0, 200).Select(k => new LogRow(5 * k, k is > 100 and < 110 ? 55 : 120, 22, 0, 0))];
        var options = new CertifyOptions { Audit = new(study, rows, allow: 1, default) };
        return Bundle.Files(Certifier.Certify(study, options), DateTimeOffset.UnixEpoch);
    });

    [Fact]
    public void Check_repeats_the_audit_and_warns_of_it_as_the_report_does()
    {
        var check = Written.Value.ToDictionary().Check();
        var report = Encoding.UTF8.GetString(Written.Value["report.html"]);

        Assert.Equal((true, Verdict.Certified), (check.Stands, check.Verdict));
        Assert.Contains(check.Confirmed, sentence => sentence.Contains("audited-log.json was repeated"));
        Assert.Contains(check.Warnings, warning => warning.StartsWith("The log contradicts the study"));
        Assert.All(
            [
                "<strong>Warning.</strong> The log contradicts the study",
                "cannot confirm one",
                "came from whoever wrote",
                "Nothing here is for choosing",
                "<strong>low, </strong>55 mg/dL",
            ],
            words => Assert.Contains(words, report));
    }

    [Theory]
    [InlineData("audit/passes", "true", "audit.passes")]
    [InlineData("audit/contradicted", "0.5", "audit.contradicted")]
    [InlineData("audit/uptake", "0", "audit.uptake")]
    [InlineData("audit/episodes", "[]", "audit.episodes")]
    [InlineData("audit/episodes/0/low", "false", "audit.episodes")]
    public void An_edited_figure_fails_whoever_wrote_the_bundle(string path, string value, string field)
    {
        var files = Written.Value.ToDictionary();
        files.Set(path, value);
        files.Reseal(anotherBuild: true);

        files.Check().Fails(field);
    }

    [Theory]
    [InlineData(",55,", ",120,", "audit.passes")]
    [InlineData("\"allow\": 1", "\"allow\": 50", "audit.allow")]
    [InlineData("\"format\": 1", "\"format\": 2", "no log of format 1")]
    [InlineData("[10,", "[1e9,", "no log of format 1")]
    [InlineData("[10,120,22,0]", "[10,120]", "no log of format 1")]
    [InlineData("[10,", "[null,", "no log of format 1")]
    [InlineData("[10,", "[1,", "no log of format 1")]
    public void An_edited_log_fails(string old, string edit, string problem)
    {
        var files = Written.Value.ToDictionary();
        files.Replace("audited-log.json", old, edit);
        files.Reseal();

        files.Check().Fails(problem);
    }

    [Theory]
    [InlineData("0.0.1")]
    [InlineData("9.0.0")]
    public void An_audit_without_its_log_fails_whoever_wrote_it(string tool)
    {
        var files = Written.Value.ToDictionary();
        files.Remove("audited-log.json");
        files.Reseal(anotherBuild: true);
        files.Replace("provenance.json", "\"0.0.1\"", $"\"{tool}\"");
        files.Relist();

        files.Check().Fails("has audit");
    }

    [Fact]
    public void A_log_that_is_struck_from_the_lists_still_contradicts()
    {
        var files = Written.Value.ToDictionary();
        files.Remove("audited-log.json", out var log);
        files.Reseal();
        files["audited-log.json"] = log;

        files.Check().Fails("is not listed, but lies in the directory");
    }

    /// <summary>It has a study from init --log too, and must never be written again.</summary>
    [Fact]
    public void The_first_bundle_with_an_audit_stands()
    {
        using var directory = new TemporaryDirectory();
        ZipFile.ExtractToDirectory(
            Repository.PathOf("tests", "Gstc.Evidence.Tests", "Frozen", "audit-format-1.zip"), directory.Root);

        var check = Bundle.Check(directory.Root);

        Assert.Empty(check.Problems);
        Assert.Contains(check.Confirmed, sentence => sentence.Contains("was repeated"));
        Assert.Contains(check.Assumptions, sentence => sentence.Contains("gave it with --isf"));
    }
}

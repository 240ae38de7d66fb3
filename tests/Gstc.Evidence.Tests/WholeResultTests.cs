using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Gstc.Evidence.Tests;

/// <summary>Every field of a result is either compared or named as not compared, whichever build it names.</summary>
public sealed class WholeResultTests
{
    private static readonly string[] OfTheRun =
        ["seed", "tests", "ekf", "glucose.attempted", "cohort.timed_out", "cohort.out_of_memory", "warnings",
            "obstacles", "suggestions", "days", "patients.days"];

    private static readonly string[] Sentences =
        ["notes", "assumptions", "counterexample.story", "patients.violation", "conditions.reason"];

    /// <summary>Proved bounds, which another build may give more loosely.</summary>
    private static readonly string[] Bounds =
        ["glucose.proved", "invariant.e_x", "invariant.e_i", "invariant.max_rate", "invariant.max_delivered"];

    /// <summary>What the first release did not write.</summary>
    private static readonly string[] Newer =
        ["scope", "glucose.limits", "invariant.max_delivered", "conditions.applies", "cohort.csv"];

    private static readonly Lazy<Dictionary<string, byte[]>> NoTop = new(() => Frozen("0.2.0", "no-top"));

    [Theory]
    [InlineData("nominal-70g")]
    [InlineData("funnels-40g")]
    [InlineData("too-weak")]
    [InlineData("no-top")]
    [InlineData("unknown")]
    [InlineData("fitted")]
    [InlineData("cohort")]
    [InlineData(Guarded.Bergman)]
    [InlineData("guarded cohort")]
    public void Each_change_to_each_field_fails_or_is_named(string kind)
    {
        var isExample = File.Exists(Repository.ExamplePath(kind));
        var shown = isExample ? Results.Of(kind)
            : kind == "guarded cohort" ? Guarded.BergmanCohort
            : Frozen("0.2.0", kind).Check().Conclusion.Shown;
        var recorded = RecordedResult.Of(shown);
        var changes = Changes(ResultJson.Of(shown)).ToList();
        Assert.True(changes.Count > 300);
        foreach (var change in changes)
        {
            foreach (var writer in new[] { BundleWriter.ThisBuild, BundleWriter.AnotherBuild })
            {
                var log = new AuditLog(default);
                new ResultAudit(recorded, shown, writer, log).Run(JsonElement.Parse(change.Text));
                var named = log.NotCompared.Append(BundleAudit.NeverCompared);
                var isCaught = log.Problems.Count > 0 || MayPass(change, writer, named);
                Assert.True(isCaught, $"{change.Title} passes as {writer}.");
            }
        }
    }

    /// <summary>These steer the rebuilding, so a change to them could change both sides of the comparison.</summary>
    [Theory]
    [InlineData("no-top", "format verdict scope claims.verdict conditions.holds study.toml")]
    [InlineData("cohort", "cohort.timed_out cohort.csv patients.id patients.group patients.proved")]
    public void A_change_to_what_the_rebuilding_reads_fails_or_is_named(string kind, string names)
    {
        var files = Frozen("0.2.0", kind);
        var changes = Changes(Encoding.UTF8.GetString(files["result.json"]))
            .Where(change => change.How == "changed" && names.Split(' ').Contains(change.Name))
            .DistinctBy(change => change.Name)
            .ToList();
        Assert.Equal(names.Split(' ').Length, changes.Count);
        foreach (var change in changes)
        {
            files["result.json"] = Encoding.UTF8.GetBytes(change.Text);
            files.Reseal(anotherBuild: true);
            var check = files.Check();
            Assert.True(!check.Stands || MayPass(change, BundleWriter.AnotherBuild, check.NotCompared), change.Title);
        }
    }

    [Theory]
    [InlineData("glucose/limits", "[70, 180]", "gives glucose.limits[1] as 180, but the evidence gives null")]
    [InlineData("claims/0/statement", "\"glucose stays within 70 to 180 mg/dL\"", "gives claims[glucose].statement")]
    [InlineData("glucose/safe", "[70, 180]", "has glucose.safe, which")]
    [InlineData("glucose.attempted", "[70, 180]", "has \"glucose.attempted\", which")]
    [InlineData("glucose/attempted", "[70, 180]", "gives glucose.attempted")]
    [InlineData("glucose/proved/1", "1e99999999999", "gives glucose.proved[1]")]
    public void No_build_can_be_named_to_claim_a_top_that_was_not_proved(string path, string value, string problem)
    {
        var files = new Dictionary<string, byte[]>(NoTop.Value);
        files.Set(path, value);
        foreach (var anotherBuild in new[] { false, true })
        {
            files.Reseal(anotherBuild);
            files.Check().Fails(problem);
        }
    }

    [Theory]
    [InlineData("limits")]
    [InlineData("\\u006cimits")]
    public void A_field_that_stands_twice_fails(string key)
    {
        var files = new Dictionary<string, byte[]>(NoTop.Value);
        files.Replace("result.json", "\"proved\":", $"\"{key}\": [70, 180], \"proved\":");
        files.Reseal(anotherBuild: true);
        files.Check().Fails("not the result of certifying");
    }

    [Fact]
    public void A_field_that_a_later_release_added_is_named()
    {
        var files = new Dictionary<string, byte[]>(NoTop.Value);
        files.Set("glucose/mean", "120");
        files.Reseal(anotherBuild: true);
        files.Replace("provenance.json", "\"0.0.1\"", "\"99.0.0+abc\"");
        files.Relist();
        var check = files.Check();
        Assert.Empty(check.Problems);
        Assert.Contains(check.NotCompared, sentence => sentence.Contains("glucose.mean"));
    }

    [Fact]
    public void The_report_of_another_study_with_the_same_verdict_fails()
    {
        var files = new Dictionary<string, byte[]>(NoTop.Value);
        files["report.html"] = Results.Files("nominal-70g")["report.html"];
        files.Reseal(anotherBuild: true);
        files.Check().Fails("report.html was written for another study.toml");
    }

    [Fact]
    public void A_title_that_spells_another_verdict_differently_fails()
    {
        var files = new Dictionary<string, byte[]>(Results.Files("too-weak"));
        files.Replace("report.html", "<title>Refuted", "<TITLE> CERTIFIED");
        files.Reseal();
        files.Check().Fails("report.html gives the verdict certified");
    }

    [Fact]
    public void Another_story_in_a_counterexample_fails_or_is_named()
    {
        var files = new Dictionary<string, byte[]>(Results.Files("too-weak"));
        files.Replace("counterexample.json", "\"story\": [", "\"story\": [\"No person eats so much.\",");
        files.Reseal();
        files.Check().Fails("counterexample.json does not break its claim in the way that it says");
        files.Reseal(anotherBuild: true);
        Assert.Contains(files.Check().NotCompared, sentence => sentence.Contains("in counterexample.json"));
    }

    [Theory]
    [InlineData("0.1.0", "filter", Verdict.Unknown)]
    [InlineData("0.1.0", "filter-pump-only", Verdict.Unknown)]
    [InlineData("0.2.0", "no-top", Verdict.Certified)]
    [InlineData("0.2.0", "fitted", Verdict.Certified)]
    [InlineData("0.2.0", "continuous", Verdict.Certified)]
    [InlineData("0.2.0", "below-zero", Verdict.Refuted)]
    [InlineData("0.2.0", "unknown", Verdict.Unknown)]
    [InlineData("0.2.0", "cohort", Verdict.Refuted)]
    [InlineData("0.3.0", "guarded", Verdict.Certified)]
    [InlineData("0.3.0", "unheld", Verdict.Refuted)]
    [InlineData("0.3.0", "guarded-cohort", Verdict.Refuted)]
    [InlineData("0.3.0", "steps", Verdict.Certified)]
    [InlineData("0.3.0", "uva-padova", Verdict.Refuted)]
    public void A_released_bundle_still_stands(string release, string name, Verdict verdict)
    {
        var check = Frozen(release, name).Check();
        Assert.Empty(check.Problems);
        Assert.Equal(verdict, check.Verdict);
        Assert.Equal(name == "fitted", check.NotCompared.Any(sentence => sentence.Contains("[evidence.fit]")));
    }

    /// <summary>Whether a change may leave a bundle standing: it must be of a harmless kind, and be named.</summary>
    private static bool MayPass(Change change, BundleWriter writer, IEnumerable<string> notCompared)
    {
        var isCohort = change.Text.Contains("\"patients\"");
        string[] kinds = writer == BundleWriter.ThisBuild ? OfTheRun : change.How switch
        {
            "removed" when isCohort && change.Name is "claims" or "glucose" or "counterexample" => [change.Name],
            "removed" => [.. OfTheRun, .. Sentences, .. Newer],
            "widened" => [.. OfTheRun, .. Bounds],
            _ => [.. OfTheRun, .. Sentences],
        };
        return kinds.Where(kind => (change.Name + ".").StartsWith(kind + "."))
            .Any(kind => notCompared.Any(sentence => sentence.Contains(kind)));
    }

    /// <summary>The text with one node changed, retyped, removed, repeated or added to, for each in turn.</summary>
    private static IEnumerable<Change> Changes(string text)
    {
        var root = JsonNode.Parse(text);
        return Below(root, "");

        IEnumerable<Change> Below(JsonNode parent, string name)
        {
            var (fields, items) = (parent as JsonObject, parent as JsonArray);
            if (fields is not null)
            {
                fields["extra"] = true;
                yield return new(name + ".extra", parent.GetPath(), "added", root.ToJsonString());
                fields.Remove("extra");
            }

            for (var k = 0; k < (fields?.Count ?? items?.Count); k++)
            {
                var (key, node) = (fields?.GetAt(k).Key, parent[k]);
                var own = key is null ? name : $"{name}.{key}".TrimStart('.');
                var path = $"{parent.GetPath()}/{key ?? $"{k}"}";
                foreach (var (how, other) in Replacements(node, isLowEnd: items is not null && k == 0))
                {
                    parent[k] = other;
                    yield return new(own, path, how, root.ToJsonString());
                }

                fields?.RemoveAt(k);
                items?.RemoveAt(k);
                yield return new(own, path, "removed", root.ToJsonString());
                fields?.Insert(k, key, node);
                items?.Insert(k, node);
                if (items is not null)
                {
                    items.Insert(k, node?.DeepClone());
                    yield return new(own, path, "repeated", root.ToJsonString());
                    items.RemoveAt(k);
                }

                foreach (var change in node is null ? [] : Below(node, own))
                {
                    yield return change;
                }
            }
        }
    }

    private static (string How, JsonNode Value)[] Replacements(JsonNode node, bool isLowEnd)
    {
        var outward = isLowEnd ? -1 : 1;
        return node?.GetValueKind() switch
        {
            null => [("changed", 180), ("retyped", new JsonArray(70, 180)), ("retyped", "certified")],
            JsonValueKind.Number =>
            [
                ("changed", (double)node - outward),
                ("widened", (double)node + outward),
                ("retyped", node.ToJsonString()),
                ("retyped", null),
            ],
            JsonValueKind.String => [("changed", $"{node}x"), ("retyped", 1), ("retyped", null)],
            JsonValueKind.True or JsonValueKind.False =>
                [("changed", !(bool)node), ("retyped", $"{node}"), ("retyped", null)],
            _ => [("retyped", "certified"), ("retyped", null)],
        };
    }

    private static Dictionary<string, byte[]> Frozen(string release, string name)
    {
        var path = Repository.PathOf("tests", "Gstc.Evidence.Tests", "Frozen", $"release-{release}.zip");
        using var zip = ZipFile.OpenRead(path);
        return zip.Entries.Where(entry => entry.FullName.StartsWith(name + "/")).ToDictionary(
            entry => entry.FullName[(name.Length + 1)..],
            entry =>
            {
                using var reader = new BinaryReader(entry.Open());
                return reader.ReadBytes((int)entry.Length);
            });
    }

    private sealed record Change(string Name, string Path, string How, string Text)
    {
        public string Title => $"{Path}, {How},";
    }
}

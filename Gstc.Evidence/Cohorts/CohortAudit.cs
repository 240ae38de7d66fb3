using System.Text.Json;
using Gstc.Model;
using Gstc.Properties;
using static System.FormattableString;

namespace Gstc.Evidence;

/// <summary>
/// Verifies a cohort's bundle. The result only says who is grouped with whom: each group's box is worked out again from the rows of
/// the cohort file, so a proof that passes covers every patient claimed for it.
/// </summary>
internal sealed class CohortAudit(BundleFiles files, bool sameTool, Func<string, IEnumerable<string>, bool> step, CancellationToken cancellation)
{
    private const double Tolerance = 1e-6;

    private readonly Workers workers = new(Environment.ProcessorCount, cancellation);

    public static bool AppliesTo(BundleFiles files) => RecordedResult.OrNull(files.Json(Manifest.Result), CohortJson.Field) is not null;

    /// <exception cref="InputException">A file is missing or malformed.</exception>
    public Conclusion? Run()
    {
        var study = Study.Parse(files.Text(Manifest.Study), Manifest.Study);
        var cohort = Cohort.Parse(files.Text(CohortBundle.Table), study, CohortBundle.Table);
        var recorded = files.Json(Manifest.Result);
        var (entries, timedOut) = Read(recorded, study, cohort);
        if (!step($"{Manifest.Result} is about {Manifest.Study} and the {cohort.Ids.Count} patients of {CohortBundle.Table}.", entries is null ? [$"{Manifest.Result} is about another study or cohort."] : []))
        {
            return null;
        }

        var proved = workers.Map([.. entries!.Where(entry => entry.Group is not null).GroupBy(entry => entry.Group!.Value).OrderBy(group => group.Key)], group => Prove(cohort, group.Key, [.. group]));
        var broken = workers.Map(entries!, entry => entry.IsRefuted ? Replay(cohort, entry.Row) : default);
        var covered = step(
            Invariant($"The proofs of {proved.Length} groups were checked for boxes that hold the rows of their {proved.Sum(found => found.Group?.Rows.Length)} patients."),
            proved.Select(found => found.Problem).OfType<string>());
        var replayed = step(Invariant($"The counterexamples of {entries!.Count(entry => entry.IsRefuted)} patients replay."), broken.Select(found => found.Problem).OfType<string>());
        if (!covered || !replayed)
        {
            return null;
        }

        var result = new CohortCertification(cohort, [.. proved.Select(found => found.Group!)], [.. broken.Select(found => found.Counterexample)], timedOut);
        step($"The verdicts and figures of {Manifest.Result} and {CohortBundle.Verdicts} follow from this evidence.", Differences(recorded, result));
        return new(result.Verdict, cohort.Ids.Count, Conclusion.StatementsOf(study), [.. CohortText.Assumptions(study)], result.Warnings);
    }

    private static (Entry[]? Entries, bool TimedOut) Read(JsonElement root, Study study, Cohort cohort)
    {
        try
        {
            JsonElement[] patients = [.. root.GetProperty("patients").EnumerateArray()];
            var summary = root.GetProperty(CohortJson.Field);
            var same = root.GetProperty("study").GetProperty("toml").ValueEquals(study.Source) && summary.GetProperty("sha256").ValueEquals(CohortBundle.Hash(cohort))
                && root.GetProperty("study").GetProperty("name").ValueEquals(study.Name)
                && patients.Select(patient => patient.GetProperty("id").GetString()).SequenceEqual(cohort.Ids);
            return (same ? [.. patients.Select(Entry.Of)] : null, summary.GetProperty("timed_out").GetBoolean());
        }
        catch (Exception error) when (error is InvalidOperationException or KeyNotFoundException or FormatException or IndexOutOfRangeException)
        {
            throw new InputException(null, "this is not the result of certifying a cohort", "Use the file as gstc wrote it.", Manifest.Result);
        }
    }

    /// <summary>Another build may word its sentences otherwise, so of those only the number of warnings is compared.</summary>
    private IEnumerable<string> Differences(JsonElement recorded, CohortCertification result)
    {
        var derived = JsonElement.Parse(result.ToJson());
        string[] fields = ["format", "verdict", CohortJson.Field, .. sameTool ? new[] { "assumptions", "warnings" } : []];
        string[] patientFields = ["verdict", "group", "proved", "evidence", .. sameTool ? new[] { "violation" } : []];
        return
        [
            .. fields.Where(name => !Same(recorded, derived, name)).Select(name => $"\"{name}\" in {Manifest.Result} does not follow from the evidence."),
            .. recorded.GetProperty("patients").EnumerateArray().Zip(derived.GetProperty("patients").EnumerateArray(), result.Patients)
                .Where(row => !patientFields.All(name => Same(row.First, row.Second, name)))
                .Select(row => $"What {Manifest.Result} says of {InputException.Quote(row.Third.Id)} does not follow from the evidence."),
            .. RecordedResult.OrNull(recorded, "warnings") is { ValueKind: JsonValueKind.Array } warnings && warnings.GetArrayLength() >= result.Warnings.Count
                ? [] : new[] { $"{Manifest.Result} leaves out a warning." },
            .. files.Text(CohortBundle.Verdicts) == result.ToCsv() ? [] : new[] { $"{CohortBundle.Verdicts} does not follow from the evidence." },
        ];

        static bool Same(JsonElement left, JsonElement right, string name) => left.TryGetProperty(name, out var value) && JsonElement.DeepEquals(value, right.GetProperty(name));
    }

    /// <summary>The group keeps its recorded range, which another build need not give to the last bit, if that holds the checked one.</summary>
    private (Group? Group, string? Problem) Prove(Cohort cohort, int number, Entry[] members)
    {
        var (file, claimed) = (CohortBundle.InvariantOf(number), members[0].Proved);
        var who = InputException.Quote(cohort.Ids[members[0].Row]) + (members.Length > 1 ? Invariant($" and {members.Length - 1} more") : "");
        return Group.Check(cohort, [.. members.Select(member => member.Row)], cohort.Study.IsContinuous ? null : files.Bytes(file), file, 1, cancellation) switch
        {
            null => (null, Invariant($"The proof of group {number} does not cover its patients, {who}.")),
            var group when claimed is { } range && !(group.Glucose is { } proved && range.Contains(proved, Tolerance)) =>
                (null, Invariant($"The range claimed for group {number}, {who}, is narrower than its proof shows.")),
            var group => (group with { Glucose = claimed }, null),
        };
    }

    private (Counterexample? Counterexample, string? Problem) Replay(Cohort cohort, int row)
    {
        var (file, own) = (CohortBundle.CounterexampleOf(row), cohort.Covering([row]));
        var found = Counterexample.Parse(files.Text(file), file);
        return found.Controller is not null || found.Study.ToToml() != own.ToToml() ? (null, $"{file} is not about {InputException.Quote(cohort.Ids[row])} on this device.")
            : own.Required.Contains(found.Claim) && found.Replay(own) is { StillBreaks: true } run && run.Limit == found.Limit
                && Math.Abs(run.Value - found.Value) <= 1e-3 && Math.Abs(run.Minute - found.Minute) <= 1 ? (found, null)
            : (null, $"{file} does not break a required claim in the way that it says.");
    }

    private sealed record Entry(int Row, bool IsRefuted, int? Group, ValueRange? Proved)
    {
        public static Entry Of(JsonElement patient, int row) => new(
            row,
            patient.GetProperty("verdict").ValueEquals(Verdict.Refuted.Id()),
            RecordedResult.OrNull(patient, "group")?.GetInt32(),
            RecordedResult.OrNull(patient, "proved") is { } pair ? new(pair[0].GetDouble(), pair[1].GetDouble()) : null);
    }
}

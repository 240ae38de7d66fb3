using Gstc.Model;
using Gstc.Properties;
using static System.FormattableString;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>
/// Works out what the evidence in a cohort's bundle shows. The result only says who is grouped with whom: each group's box is worked
/// out again from the rows of the table, so a proof that passes covers every patient claimed for it.
/// </summary>
internal sealed class CohortAudit(BundleFiles files, AuditLog log, bool sameTool, CancellationToken cancellation)
{
    private const double Tolerance = 1e-6;

    private readonly Workers workers = new(Environment.ProcessorCount, cancellation);

    /// <summary>Null if a proof or a counterexample fails.</summary>
    /// <exception cref="InputException">A file is missing or malformed.</exception>
    /// <exception cref="ContradictionException">A patient is both proved and broken.</exception>
    public CohortCertification? Run(Study study, RecordedResult.CohortEntry recorded)
    {
        var cohort = Cohort.ParseStored(files.Text(Manifest.Table), study, Manifest.Table, recorded.Patients.Select(patient => patient.Id));
        var isSame = recorded.Sha256 == Manifest.Hash(cohort.Text) && recorded.Patients.Select(patient => patient.Id).SequenceEqual(cohort.Ids)
            && (recorded.Csv ?? cohort.Text) == cohort.Text;
        if (!log.Step($"{Manifest.Result} is about the {Count(cohort.Ids.Count, "patient")} of {Manifest.Table}.", isSame ? [] : [$"{Manifest.Result} is about another cohort."]))
        {
            return null;
        }

        int[] rows = [.. Enumerable.Range(0, cohort.Ids.Count)];
        var members = rows.Where(row => recorded.Patients[row].Group is not null).GroupBy(row => recorded.Patients[row].Group!.Value).OrderBy(group => group.Key);
        var proved = workers.Map([.. members], group => Prove(cohort, group.Key, [.. group], recorded.Patients[group.First()].Proved));
        var broken = workers.Map(rows, row => Replay(cohort, row));
        var covered = log.Step(
            $"{Count(proved.Length, "proof")} passed, for boxes that hold the rows of {Count(proved.Sum(found => found.Group?.Rows.Length ?? 0), "patient")}.",
            proved.Select(found => found.Problem).OfType<string>());
        var replayed = log.Step(
            $"{Count(broken.Count(saved => saved is not null), "counterexample")} broke a required claim again.", broken.Select(saved => saved?.Problem).OfType<string>());
        if (!covered || !replayed)
        {
            return null;
        }

        var shown = new CohortCertification(cohort, [.. proved.Select(found => found.Group!)], [.. broken.Select(saved => saved?.Counterexample)], recorded.TimedOut);
        log.Step($"Each patient's verdict in {Manifest.Result} and {Manifest.Verdicts} follows from this evidence.", Differences(recorded, shown));
        return shown;
    }

    private IEnumerable<string> Differences(RecordedResult.CohortEntry recorded, CohortCertification shown)
    {
        var derived = RecordedResult.Of(shown).Cohort!;
        foreach (var (said, found) in recorded.Patients.Zip(derived.Patients))
        {
            // Another build may word a violation otherwise.
            if ((sameTool ? said : said with { Violation = found.Violation }) != found)
            {
                yield return $"What {Manifest.Result} says of {InputException.Quote(said.Id)} does not follow from the evidence, which leaves that patient {found.Verdict.Id()}.";
            }
        }

        if (!recorded.Counts.SequenceEqual(derived.Counts))
        {
            yield return $"The count of patients and groups in {Manifest.Result} does not follow from the evidence.";
        }

        if (files.Text(Manifest.Verdicts) != shown.ToCsv())
        {
            yield return $"{Manifest.Verdicts} does not follow from the evidence.";
        }
    }

    /// <summary>The group keeps its <paramref name="claimed"/> range, which another build need not give to the last bit, if that holds the checked one.</summary>
    private (Group? Group, string? Problem) Prove(Cohort cohort, int number, int[] rows, ValueRange? claimed)
    {
        var file = Manifest.InvariantOf(number);
        var who = InputException.Quote(cohort.Ids[rows[0]]) + (rows.Length > 1 ? Invariant($" and {rows.Length - 1} more") : "");
        return Group.Check(cohort, rows, cohort.Study.IsContinuous ? null : files.Bytes(file), file, 1, cancellation) switch
        {
            null => (null, Invariant($"The proof of group {number} does not cover its patients, {who}.")),
            var group when claimed is { } range && !(group.Glucose is { } proved && range.Contains(proved, Tolerance)) =>
                (null, Invariant($"The range claimed for group {number}, {who}, is narrower than its proof shows.")),
            var group => (group with { Glucose = claimed }, null),
        };
    }

    /// <summary>The patient's counterexample, whatever the result says of them, and listed or not; null if they have none.</summary>
    private SavedCounterexample? Replay(Cohort cohort, int row)
    {
        var name = Manifest.CounterexampleOf(row);
        if (!files.Has(name))
        {
            return files.Unlisted(name, Run) is { Breaks: true } hidden
                ? hidden with { Problem = $"{name} refutes {InputException.Quote(cohort.Ids[row])}, but is not listed." }
                : null;
        }

        var saved = Run(files.Text(name));
        return cohort.Study.Required.Contains(saved.Counterexample.Claim) ? saved : saved with { Problem = $"{name} is about a claim that is not required." };

        SavedCounterexample Run(string text) =>
            SavedCounterexample.Replay(text, name, cohort.Covering([row]), $"{InputException.Quote(cohort.Ids[row])} on this device", sameTool, cancellation);
    }
}

using Gstc.Model;
using Gstc.Properties;
using static System.FormattableString;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>
/// Works out what the evidence in a cohort's bundle shows. The result only says who is grouped with whom: each group's box is worked
/// out again from the rows of the table, so a proof that passes covers every patient claimed for it.
/// </summary>
internal sealed class CohortAudit(BundleFiles files, AuditLog log, BundleWriter writer, CancellationToken cancellation)
{
    private readonly Workers workers = new(Environment.ProcessorCount, cancellation);

    /// <summary>Null if a proof or a counterexample fails.</summary>
    /// <exception cref="InputException">A file is missing or malformed.</exception>
    /// <exception cref="ContradictionException">A patient is both proved and broken.</exception>
    public CohortCertification? Run(Study study, RecordedResult.CohortEntry recorded)
    {
        var cohort = Cohort.ParseStored(files.Text(Manifest.Table), study, Manifest.Table, recorded.Patients.Select(patient => patient.Id));
        var isSame = recorded.Patients.Select(patient => patient.Id).SequenceEqual(cohort.Ids);
        if (!log.Step($"{Manifest.Result} is about the {Count(cohort.Ids.Count, "patient")} of {Manifest.Table}.", isSame ? [] : [$"{Manifest.Result} is about another cohort."]))
        {
            return null;
        }

        int[] rows = [.. Enumerable.Range(0, cohort.Ids.Count)];
        var members = rows.Where(row => recorded.Patients[row].Group is not null).GroupBy(row => recorded.Patients[row].Group!.Value).OrderBy(group => group.Key);
        var proved = workers.Map([.. members], group => Prove(cohort, group.Key, [.. group], recorded.Patients[group.First()].Proved));
        var broken = workers.Map(rows, row => Replay(cohort, row));
        Group[] groups = [.. proved.Select(found => found.Group).OfType<Group>()];
        Group[] withProof =
            [.. groups.Where(group => !VerdictRule.TakesInvariant(study) || group.Invariant is not null)];
        var whose = Count(withProof.Sum(group => group.Rows.Length), "patient");
        var covered = log.Step(
            $"{Count(withProof.Length, "proof")} passed, "
                + (study.IsBergmanLaw ? $"for boxes that hold the rows of {whose}." : $"solved again for {whose}.")
                + (withProof.Length < groups.Length ? " The others' pump claim rests on the lemma law-pump." : ""),
            proved.Select(found => found.Problem).OfType<string>());
        var replayed = log.Step(
            $"{Count(broken.Count(saved => saved is not null), "counterexample")} broke a required claim again.", broken.Select(saved => saved?.Problem).OfType<string>());
        if (!covered || !replayed)
        {
            return null;
        }

        Counterexample?[] runs = [.. broken.Select(saved => saved?.Counterexample)];
        var shown = new CohortCertification(cohort, groups, runs, recorded.Cutoff);
        var isListed = files.Text(Manifest.Verdicts) == shown.ToCsv();
        log.Step(
            $"Each patient's verdict in {Manifest.Verdicts} follows from this evidence.",
            isListed ? [] : [$"{Manifest.Verdicts} does not follow from the evidence."]);
        if (proved.Any(found => found.IsWidened))
        {
            log.NotCompared.Add(
                $"In {Manifest.Result} and {Manifest.Verdicts}, glucose.proved and patients.proved: "
                + "another build of gstc claimed less than this one finds.");
        }

        if (broken.Any(saved => saved is { IsRetold: true }))
        {
            log.NotCompared.Add(SavedCounterexample.Retold("the counterexamples"));
        }

        return shown;
    }

    /// <summary>
    /// The group keeps its <paramref name="claimed"/> range if that is the checked one but for rounding, or if it is
    /// another build's and holds the checked one.
    /// </summary>
    private (Group? Group, string? Problem, bool IsWidened) Prove(
        Cohort cohort, int number, int[] rows, ValueRange? claimed)
    {
        var file = Manifest.InvariantOf(number);
        var who = InputException.Quote(cohort.Ids[rows[0]])
            + (rows.Length > 1 ? Invariant($" and {rows.Length - 1} more") : "");
        var needsFile = VerdictRule.TakesInvariant(cohort.Study)
            && (files.Has(file) || !Group.NeedsNoProof(cohort.Study));
        if (Group.Check(cohort, rows, needsFile ? files.Bytes(file) : null, file, 1, cancellation) is not { } group)
        {
            return (null, Invariant($"The proof of group {number} does not cover its patients, {who}."), false);
        }

        if (!Holds(claimed, group.Glucose))
        {
            var problem = Invariant($"The range claimed for group {number}, {who}, is narrower than its proof shows.");
            return (null, problem, false);
        }

        var isWider = !Holds(group.Glucose, claimed);
        return isWider && writer == BundleWriter.ThisBuild
            ? (group, null, false)
            : (group with { Glucose = claimed }, null, isWider);

        // No range at all claims least.
        static bool Holds(ValueRange? wide, ValueRange? narrow) =>
            wide is not { } outer || (narrow is { } inner && outer.Contains(inner, ResultAudit.Rounding));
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

        SavedCounterexample Run(string text)
        {
            var subject = $"{InputException.Quote(cohort.Ids[row])} on this device";
            return SavedCounterexample.Replay(text, name, cohort.Covering([row]), subject, writer, cancellation);
        }
    }
}

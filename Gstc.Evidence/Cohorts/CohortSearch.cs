using System.Collections.Concurrent;
using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Evidence;

/// <summary>
/// Decides a cohort from the top down. A set of patients is proved by its hull; if that fails, its weakest patient's worst runs are
/// tried on the others, and those who stand are cut in two. Sets share nothing, so the result is the same on any number of threads.
/// </summary>
internal sealed class CohortSearch(Cohort cohort, CertifyOptions options)
{
    /// <summary>A patient whom others' runs took this near to a limit, as a fraction of it, may break under their own: 3 mg/dL of 180.</summary>
    private const double Near = 0.017;

    /// <summary>If coarse tables leave no more patients undecided than this, each gets a standard search and a finer proof.</summary>
    private const int MostTriedHarder = 20;

    private const int CrossCheckedGroups = 8;

    /// <summary>Each row's ordinary days get this share of the work of a whole study's.</summary>
    private const double DayShare = 0.25;

    /// <summary>Each number in which patients may differ, and about how much a relative change of it moves the glucose range.</summary>
    private static readonly (Func<PatientAtRisk, double> Of, double Influence)[] Traits =
    [
        .. Enumerable.Range(0, 2 * Parameter.All.Count).Select(end => Trait(patient => patient.Box[end / 2].End(end % 2 == 1), Parameter.All[end / 2].Influence)),
        Trait(patient => patient.Loop.Study.Population.GlucoseVolume.ToDouble(), 1),
        Trait(patient => patient.Loop.Study.Population.Uptake.ToDouble(), 0.2),
    ];

    private readonly PatientAtRisk[] patients = [.. Enumerable.Range(0, cohort.Ids.Count).Select(row => new PatientAtRisk(cohort, row))];
    private readonly ConcurrentBag<Group> groups = [];
    private readonly ConcurrentBag<PatientAtRisk[]> undecided = [];
    private int settled;

    public CohortCertification Run(CancellationToken cancellation)
    {
        var cores = Environment.ProcessorCount;
        var cutoff = Deadline.Attempt(options.Timeout, stop => Decide(new(cores, stop)), cancellation);
        int[] unreached = [.. Rows(Standing(patients)).Except(groups.SelectMany(group => group.Rows))];
        if (unreached.Length > 0 && Group.NeedsNoProof(cohort.Study))
        {
            groups.Add(new(unreached, null, null));
        }

        foreach (var group in groups)
        {
            Array.ForEach(group.Rows, row => VerdictRule.CrossCheck("glucose in mg/dL", group.Glucose, patients[row].Witnessed));
        }

        Group[] inOrder = [.. groups.OrderBy(group => group.Rows[0])];
        return new(cohort, inOrder, [.. patients.Select(patient => patient.Counterexample)], cutoff)
        {
            Days = [.. patients.Select(patient => patient.Days)],
        };
    }

    private static (Func<PatientAtRisk, double> Of, double Influence) Trait(Func<PatientAtRisk, double> of, double influence) => (of, influence);

    private static int[] Rows(PatientAtRisk[] set) => [.. set.Select(patient => patient.Row).Order()];

    private static PatientAtRisk[] Standing(PatientAtRisk[] set) => [.. set.Where(patient => patient.Counterexample is null)];

    /// <summary>The halves of a set along the parameter in which it differs most, or null if its patients are all alike.</summary>
    private static PatientAtRisk[][]? Halves(PatientAtRisk[] set)
    {
        var (value, reach) = Traits.Select(trait => (trait.Of, Reach(trait.Of, trait.Influence))).MaxBy(entry => entry.Item2);
        if (reach == 0)
        {
            return null;
        }

        PatientAtRisk[] sorted = [.. set.OrderBy(value)];
        var cut = Enumerable.Range(1, set.Length - 1).Where(k => value(sorted[k - 1]) < value(sorted[k])).MinBy(k => Math.Abs((2 * k) - set.Length));
        return [sorted[..cut], sorted[cut..]];

        double Reach(Func<PatientAtRisk, double> of, double influence) => (set.Min(of), set.Max(of)) is var (least, most) && least < most
            ? influence * (most - least) / (most + least)
            : 0;
    }

    private void Decide(Workers workers)
    {
        if (cohort.Study.IsBergmanLaw)
        {
            DecideTogether(workers);
        }
        else
        {
            var each = workers with { Threads = patients.Length == 1 ? workers.Threads : 1 };
            workers.Map(patients, patient => DecideAlone(patient, each));
        }

        CrossCheck(workers);
        if (cohort.Study.Device.Guard)
        {
            options.Progress?.Report("simulating ordinary days");
            workers.Map(
                patients,
                patient => patient.Days = GuardedDays.Of(patient.Loop.Study, 1, DayShare, workers.Cancellation));
        }
    }

    /// <summary>
    /// Of a patient with a study of their own, Z3 proves the conditions, or else a search looks for a violation.
    /// </summary>
    private PatientAtRisk DecideAlone(PatientAtRisk patient, Workers workers)
    {
        var own = patient.Loop.Study;
        var canBeProved =
            own.Required.All(claim => VerdictRule.Covers(VerdictRule.ByConditions(own, claim), own, claim));
        if (canBeProved && Group.Check(cohort, [patient.Row], null, null, 1, workers.Cancellation) is { } group)
        {
            Keep(group);
            return patient;
        }

        patient.Counterexample =
            Search(own, workers, SearchEffort.Standard).Counterexamples is [var found, ..] ? found : null;
        Settle(1);
        return patient;
    }

    private void DecideTogether(Workers workers)
    {
        // A box from no lag to some lag would hold lags so short that they are slow to simulate.
        PatientAtRisk[][] sets = [.. patients.GroupBy(patient => (cohort[patient.Row].V, cohort[patient.Row].InsulinLag == 0)).Select(set => set.ToArray())];
        while (sets.Length > 0)
        {
            var each = workers with { Threads = sets.Length == 1 ? workers.Threads : 1 };
            sets = [.. workers.Map(sets, set => Divide(set, each)).SelectMany(parts => parts)];
        }

        PatientAtRisk[][] hard = [.. undecided];
        if (hard.Length <= MostTriedHarder)
        {
            // One at a time, because a fine proof can take much memory.
            Array.ForEach(hard, alike => TryHarder(alike, workers));
        }
    }

    private void CrossCheck(Workers workers)
    {
        workers.Map([.. groups.OrderByDescending(group => group.Rows.Length).ThenBy(group => group.Rows[0]).Take(CrossCheckedGroups)], group =>
        {
            var search = Search(cohort.Covering(group.Rows), workers with { Threads = 1 });
            VerdictRule.CrossCheck("glucose in mg/dL", group.Glucose, new(search.Lowest.Glucose, search.Highest.Glucose));
            return search.Counterexamples is [var found, ..] ? throw new ContradictionException($"the {found.Claim.Id()} claim of a group is both proved and broken") : search;
        });
    }

    /// <summary>Decides what it can of a set, and returns the sets that remain.</summary>
    private PatientAtRisk[][] Divide(PatientAtRisk[] set, Workers workers)
    {
        // Each level costs four times the last, which is worth it for as many patients as it may save from being split.
        var halves = Halves(set);
        if (Group.Prove(cohort, Rows(set), set.Length >= 64 ? 3 : 2, workers.Threads, workers.Cancellation) is { } group)
        {
            Keep(group);
            return [];
        }

        Refute(set, halves is null, workers);
        var standing = Standing(set);
        Settle(set.Length - standing.Length);
        if (halves is null)
        {
            if (standing.Length > 0)
            {
                undecided.Add(standing);
            }

            return [];
        }

        // A hull that lost many patients may have shrunk enough to be proved whole.
        return standing.Length == 0 ? [] : 2 * standing.Length <= set.Length ? [standing] : [.. halves.Select(Standing).Where(half => half.Length > 0)];
    }

    /// <summary>At first the hull's worst runs are tried on everybody; later the weakest patient's, on those who came near.</summary>
    private void Refute(PatientAtRisk[] set, bool alike, Workers workers)
    {
        var (weakest, fresh) = (set.Where(patient => !patient.WasSearched).MaxBy(patient => patient.Excess), set.All(patient => patient.Excess is null));
        if (weakest is null || !(fresh || alike || weakest.Excess > -Near))
        {
            return;
        }

        var donor = fresh ? cohort.Covering(Rows(set)) : weakest.Loop.Study;
        var worstRuns = WorstRun.From(donor, Search(donor, workers));
        weakest.WasSearched = !fresh;
        workers.Map([.. set.Where(patient => alike || !(patient.Excess < -2 * Near))], patient =>
        {
            patient.Try(worstRuns, workers.Cancellation);
            return patient;
        });
    }

    private void TryHarder(PatientAtRisk[] alike, Workers workers)
    {
        var hull = cohort.Covering(Rows(alike));
        var worstRuns = WorstRun.From(hull, Search(hull, workers, SearchEffort.Standard));
        Array.ForEach(alike, patient => patient.Try(worstRuns, workers.Cancellation));
        if (Standing(alike).Length is var standing && standing < alike.Length)
        {
            Settle(alike.Length - standing);
        }
        else if (Group.Prove(cohort, Rows(alike), 4, workers.Threads, workers.Cancellation) is { } group)
        {
            Keep(group);
        }
    }

    private SearchResult Search(Study study, Workers workers, SearchEffort effort = SearchEffort.Quick) => WorstCase.Search(
        study, new() { Claims = [.. cohort.Study.Required], Shrink = false, Effort = effort, Threads = workers.Threads }, workers.Cancellation);

    private void Keep(Group group)
    {
        groups.Add(group);
        Settle(group.Rows.Length);
    }

    private void Settle(int count) =>
        options.Progress?.Report(FormattableString.Invariant($"{Interlocked.Add(ref settled, count)} of {patients.Length} patients decided, with {groups.Count} proofs"));
}

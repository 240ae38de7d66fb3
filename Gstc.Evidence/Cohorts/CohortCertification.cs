using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify;

namespace Gstc.Evidence;

/// <summary>The verdict on one patient of a cohort.</summary>
public sealed class PatientResult
{
    internal PatientResult(int row, string id, Group? group, int? groupNumber, Counterexample? counterexample) =>
        (Row, Id, ProvedGlucose, GroupNumber, Counterexample) = group is null || counterexample is null
            ? (row, id, group?.Glucose, groupNumber, counterexample)
            : throw new ContradictionException($"the patient {InputException.Quote(id)} is both proved and broken");

    /// <summary>The id in the cohort's table.</summary>
    public string Id { get; }

    /// <summary>Certified if a proof of every required claim covers the patient, refuted if a run of their own breaks one, and else unknown.</summary>
    public Verdict Verdict => GroupNumber is not null ? Verdict.Certified : Counterexample is not null ? Verdict.Refuted : Verdict.Unknown;

    /// <summary>The range proved for the whole group that the patient was certified with, mg/dL; or null.</summary>
    /// <remarks>Behind a guard it has no top, and its high end is +∞.</remarks>
    public ValueRange? ProvedGlucose { get; }

    /// <summary>The confirmed run that refutes this patient, or null.</summary>
    public Counterexample? Counterexample { get; }

    internal int Row { get; }

    /// <summary>The group whose proof covers the patient, counted from 1.</summary>
    internal int? GroupNumber { get; }
}

/// <summary>The verdict on each patient of a cohort. It says nothing of anybody else in the study's population.</summary>
public sealed partial class CohortCertification : IResult
{
    internal CohortCertification(
        Cohort cohort, IReadOnlyList<Group> groups, IReadOnlyList<Counterexample?> counterexamples, Cutoff cutoff)
    {
        (Cohort, Groups, Cutoff) = (cohort, groups, cutoff);
        var numbers = groups.SelectMany((group, index) => group.Rows.Select(row => (row, Number: (int?)index + 1))).ToDictionary();
        Patients = [.. cohort.Ids.Select((id, row) => numbers.GetValueOrDefault(row) is { } number
            ? new PatientResult(row, id, groups[number - 1], number, counterexamples[row])
            : new(row, id, null, null, counterexamples[row]))];
        Verdict = VerdictRule.OfStudy([.. Patients.Select(patient => patient.Verdict)]);
    }

    /// <summary>The patients and their study.</summary>
    public Cohort Cohort { get; }

    /// <summary>Certified if every patient is, refuted if any is, and else unknown.</summary>
    public Verdict Verdict { get; }

    /// <summary>Every patient, in the order of the rows.</summary>
    public IReadOnlyList<PatientResult> Patients { get; }

    /// <summary>Whether the time-out ended the work. The verdicts stand, but unknown patients may not have been tried.</summary>
    public bool TimedOut => Cutoff == Cutoff.Time;

    /// <summary>Reasons why the verdicts may mean less than they seem to.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. CohortText.Warnings(this)];

    internal Cutoff Cutoff { get; }

    internal IReadOnlyList<Group> Groups { get; }

    /// <summary>Each row's, where they were simulated.</summary>
    internal IReadOnlyList<GuardedDays?> Days { get; init; } = [];

    Study IResult.Study => Cohort.Study;

    IEnumerable<Population> IResult.Populations => Patients.Select(patient => Cohort[patient.Row]);

    BundleScope IResult.Scope => BundleScope.Cohort;

    IReadOnlyList<ClaimResult> IResult.Claims => field ??= [.. Cohort.Study.Required.Select(Judge)];

    ValueRange? IResult.ProvedGlucose => Patients.All(patient => patient.ProvedGlucose is not null) ? ProvedForTheCertified : null;

    ValueRange? IResult.WitnessedGlucose => null;

    GuardedDays? IResult.Days => GuardedDays.Over(Days);

    Counterexample? IResult.Counterexample => Patients.Select(patient => patient.Counterexample).FirstOrDefault(found => found is not null);

    IReadOnlyList<string> IResult.Assumptions => [.. CohortText.Assumptions(Cohort)];

    IReadOnlyList<string> IResult.Obstacles => [.. CohortText.ForUnknown(this).Select(advice => advice.Obstacle)];

    IReadOnlyList<string> IResult.Suggestions => [.. CohortText.ForUnknown(this).Select(advice => advice.Suggestion)];

    IEnumerable<string> IResult.Reasons => CohortText.Reasons(this);

    IEnumerable<Paragraph> IResult.Evidence => CohortText.Paragraphs(this);

    string IResult.SolverVersion =>
        !VerdictRule.TakesInvariant(Cohort.Study) && Groups.Count > 0 ? Z3Library.Version : "was not used";

    /// <summary>The smallest range that holds every group's; null if no group has one.</summary>
    internal ValueRange? ProvedForTheCertified => Groups.Select(group => group.Glucose).OfType<ValueRange>().ToList() is [_, ..] ranges
        ? new(ranges.Min(range => range.Low), ranges.Max(range => range.High))
        : null;

    /// <summary>Refuted patients, the furthest beyond a limit first, then unknown and certified ones.</summary>
    internal IEnumerable<PatientResult> WorstFirst
    {
        get
        {
            var limits = new Limits(Cohort.Study);
            return Patients
                .OrderBy(patient => patient.Verdict == Verdict.Certified)
                .ThenByDescending(patient => patient.Counterexample is { } found ? limits.Excess(found.Limit, found.Value) : 0);
        }
    }

    /// <summary>How many patients have the <paramref name="verdict"/>.</summary>
    public int Count(Verdict verdict) => Patients.Count(patient => patient.Verdict == verdict);

    /// <summary>What <c>gstc certify --cohort</c> prints, warnings included.</summary>
    public override string ToString() => Summary.Text(this);

    internal GuardedDays? DaysOf(PatientResult patient) => Days.ElementAtOrDefault(patient.Row);

    private ClaimResult Judge(Claim claim)
    {
        var study = Cohort.Study;
        var hasTables = Groups.All(group => group.Invariant is not null);
        var method = hasTables ? Method.Invariant : VerdictRule.ByConditions(study, claim);
        var broken = Patients.Select(patient => patient.Counterexample).FirstOrDefault(found => found?.Claim == claim);

        // The lemma law-pump holds for any reading, and so for patients whom no other proof covers.
        // A guard's pump condition is the same for every patient, so one proof of it is enough.
        var saturates = claim == Claim.Pump && (!study.Device.Guard || Groups.Count > 0);
        Method[] proofs = Verdict == Verdict.Certified ? [method] : saturates ? [Method.Saturation] : [];
        return new(study, claim, proofs, broken);
    }
}

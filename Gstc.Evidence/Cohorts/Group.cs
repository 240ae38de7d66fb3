using Gstc.Model;
using Gstc.Verify;
using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;
using Gstc.Verify.Tuning;

namespace Gstc.Evidence;

/// <summary>Patients whose required claims one accepted proof covers.</summary>
/// <param name="Rows">Their rows, in order.</param>
/// <param name="Glucose">The range proved for all of them; null if the glucose claim is neither required nor proved.</param>
/// <param name="Invariant">
/// The certificate as a file. It is null where no invariant applies, and the conditions are solved again instead.
/// It may also be if the study <see cref="NeedsNoProof"/>.
/// </param>
internal sealed record Group(int[] Rows, ValueRange? Glucose, byte[]? Invariant)
{
    /// <summary>Whether only the pump claim is required, which the lemma law-pump proves for any reading.</summary>
    public static bool NeedsNoProof(Study study) => VerdictRule.TakesInvariant(study) && study.Required is [Claim.Pump];

    /// <summary>Has the checker verify the file <paramref name="invariant"/>, or without one Z3 the conditions, for the hull of the <paramref name="rows"/>.</summary>
    /// <exception cref="InputException">The file is no certificate.</exception>
    public static Group? Check(Cohort cohort, int[] rows, byte[]? invariant, string? file, int threads, CancellationToken cancellation)
    {
        var hull = cohort.Covering(rows);
        if (invariant is null && VerdictRule.TakesInvariant(hull))
        {
            return NeedsNoProof(hull) ? new(rows, null, null) : null;
        }

        var findings = invariant is not null && CertificateFile.Read(invariant, file) is var certificate
            ? new Findings(hull) { Invariant = InvariantSummary.Of(hull, certificate, Checker.Check(hull, certificate, threads, cancellation)) }
            : new(hull) { Conditions = Conditions.Prove(hull, SolverOptions.Untimed, cancellation) };
        return findings.Verdict == Verdict.Certified ? new(rows, findings.Proved, invariant) : null;
    }

    /// <summary>
    /// Proves the rows on the coarsest tables that do, or gives up as soon as it seems that <paramref name="finestLevel"/> will not.
    /// Unlike the proof of a whole study, it spends nothing on a narrower range than is needed.
    /// </summary>
    public static Group? Prove(Cohort cohort, int[] rows, int finestLevel, int threads, CancellationToken cancellation)
    {
        var hull = cohort.Covering(rows);
        if (hull.IsContinuous)
        {
            var promising = !hull.Required.Contains(Claim.Glucose) || FaceSearch.EstimateMargins(hull).All(margin => margin > 0);
            return promising ? Check(cohort, rows, null, null, threads, cancellation) : null;
        }

        finestLevel -= Outlook.LevelsSaved(hull);
        var before = double.NegativeInfinity;
        for (var level = 0; level <= finestLevel; level++)
        {
            var attempt = Closure.Search(hull, hull.Population, level, new() { Threads = threads }, cancellation);
            var margin = attempt.Invariant is null ? double.NegativeInfinity : Outlook.Of(hull, attempt.Glucose).Least;
            if (attempt.Invariant is { } found && (margin >= 0 || !hull.Required.Contains(Claim.Glucose))
                && Check(cohort, rows, CertificateFile.Write(found), null, threads, cancellation) is { } group)
            {
                return group;
            }

            // Each level takes away about half of the looseness that is left.
            if (level > 0 && !(margin + ((margin - before) * (1 - Math.ScaleB(1, level - finestLevel))) >= 0))
            {
                break;
            }

            before = margin;
        }

        return Check(cohort, rows, null, null, threads, cancellation);
    }
}

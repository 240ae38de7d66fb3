using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify.Checking;

namespace Gstc.Evidence.Report;

/// <summary>The patients whose invariant and worst runs a report draws: the population, or the box of a cohort's largest group.</summary>
internal sealed record Exhibit(Study Study, InvariantSummary? Invariant, Witness? Lowest, Witness? Highest)
{
    public static Exhibit Of(Certification result) => new(result.Study, result.Invariant, result.Lowest, result.Highest);

    /// <summary>Null if no patient is certified.</summary>
    public static Exhibit? Of(CohortCertification result, CancellationToken cancellation)
    {
        if (result.Groups.MaxBy(group => group.Rows.Length) is not { } largest)
        {
            return null;
        }

        var box = result.Cohort.Covering(largest.Rows);
        var search = WorstCase.Search(box, new() { Claims = [], Effort = SearchEffort.Quick }, cancellation);
        var certificate = largest.Invariant is { } file ? CertificateFile.Read(file, null) : null;
        var check = certificate is null ? null : Checker.Check(box, certificate, cancellation: cancellation);
        return new(box, InvariantSummary.Of(box, certificate, check), search.Lowest, search.Highest);
    }
}

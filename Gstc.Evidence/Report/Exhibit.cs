using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify.Checking;

namespace Gstc.Evidence.Report;

/// <summary>
/// The patients whose invariant and worst runs a report draws: the population, or the box of a cohort's largest group.
/// </summary>
/// <param name="Study">The study of these patients.</param>
/// <param name="Certificate">Their invariant, which the checker accepted; or null.</param>
/// <param name="Glucose">The range that it proves.</param>
/// <param name="Lowest">The run with the lowest glucose; null if no search was finished.</param>
/// <param name="Highest">The run with the highest.</param>
internal sealed record Exhibit(
    Study Study, Certificate? Certificate, ValueRange? Glucose, WitnessedRun? Lowest, WitnessedRun? Highest)
{
    /// <summary>
    /// A quick search costs about as much as simulating this many days. Behind a guard it does far less.
    /// </summary>
    private const int SearchDays = 200, GuardedSearchDays = 5;

    public static Exhibit Of(Certification result, CancellationToken cancellation) => new(
        result.Study,
        result.Invariant?.Certificate,
        result.Invariant?.Glucose,
        Replay(result.Study, result.Lowest, cancellation),
        Replay(result.Study, result.Highest, cancellation));

    /// <summary>Null if no patient is certified. There is a group only where the checker accepted its file.</summary>
    public static Exhibit? Of(CohortCertification result, CancellationToken cancellation)
    {
        if (result.Groups.MaxBy(group => group.Rows.Length) is not { } largest)
        {
            return null;
        }

        var box = result.Cohort.Covering(largest.Rows);
        var search = result.TimedOut || Budget.Days(box) < (box.Device.Guard ? GuardedSearchDays : SearchDays)
            ? null
            : WorstCase.Search(box, new() { Claims = [], Effort = SearchEffort.Quick }, cancellation);
        return new(
            box,
            largest.Invariant is { } file ? CertificateFile.Read(file, null) : null,
            largest.Glucose,
            Replay(box, search?.Lowest, cancellation),
            Replay(box, search?.Highest, cancellation));
    }

    private static WitnessedRun? Replay(Study study, Witness? witness, CancellationToken cancellation) =>
        witness is null ? null : new(witness, Budget.Run(study, witness.Scenario, cancellation)?.Rows);
}

/// <summary>A witness with its course, which is null if it is too long to draw.</summary>
internal sealed record WitnessedRun(Witness Witness, IReadOnlyList<TrajectoryRow>? Rows);

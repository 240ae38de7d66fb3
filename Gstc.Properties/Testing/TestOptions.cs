using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Settings of a property test.</summary>
public sealed record TestOptions
{
    /// <summary>The most <see cref="Cases"/>. So many take hours.</summary>
    internal const int MaxCases = 1_000_000_000;

    /// <summary>The number of generated cases, at most 1,000 million. Null is 10,000 for a study's own sampled loop and 500 for any other, or fewer if they are very costly.</summary>
    /// <remarks>On the UVA/Padova model it is 500 at most, and behind a guard or for a program a few dozen.</remarks>
    public long? Cases { get; init; }

    /// <summary>Decides every case. The same seed gives the same result on any number of threads.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>The length of a case in minutes. Null is a day, or six hours for a continuous loop, and less if that is stiff.</summary>
    public double? Duration { get; init; }

    /// <summary>Whether the worst-case search runs too.</summary>
    public bool Search { get; init; } = true;

    /// <summary>How hard that search tries.</summary>
    public SearchEffort Effort { get; init; }

    /// <summary>The claims to give counterexamples for, and to pass. Null gives them for all claims and passes on the required ones.</summary>
    public IReadOnlyCollection<Claim>? Claims { get; init; }

    /// <summary>
    /// The most threads to use. Null is every core for a study's own controller or a program, and one for any other.
    /// </summary>
    public int? Threads { get; init; }

    /// <summary>Told from time to time what fraction of the cases is done; for a program, of all the work.</summary>
    public IProgress<double>? Progress { get; init; }

    internal SearchOptions ForSearch => new() { Effort = Effort, Claims = Claims, Threads = Threads };

    internal long CasesFor(ClosedLoop loop, double duration)
    {
        InputException.Unless(Cases is null or > 0, "cases", "a test needs a case", "Give 1 or more.");
        InputException.Unless(
            Cases is null or <= MaxCases,
            "cases",
            FormattableString.Invariant($"{Cases:N0} cases are more than the limit of {MaxCases:N0}"),
            "Give fewer, or run several tests with different seeds.");
        var (usual, work) = loop is ProgramLoop ? (48, 2.2e7)
            : loop.Assumptions.HasGut ? (500, 8e6)
            : loop.Assumptions.IsGuarded ? (500, 2.8e6)
            : loop.Controller is null && !loop.Study.IsContinuous ? (10_000, 6e7)
            : (500, 2.2e7);
        return Cases ?? (long)Math.Clamp(work / (duration * loop.WorkPerMinute), CaseStream.SmallBlock, usual);
    }
}

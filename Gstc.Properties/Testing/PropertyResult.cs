using Gstc.Model;

namespace Gstc.Properties;

/// <summary>What a property test tried and what it found.</summary>
public sealed class PropertyResult
{
    private readonly Tally tally;

    internal PropertyResult(ClosedLoop loop, TestOptions options, CaseStream cases, Tally tally, SearchResult generated, SearchResult? searched, EkfCalibration? ekf)
    {
        (this.tally, Seed, Cases, Duration, Generated, Searched, Ekf) = (tally, options.Seed, cases.Count, cases.Clock.Duration, generated, searched, ekf);
        (Coverage, Corners) = (tally.Covered, loop.Assumptions.Patients.Free == 0 ? 0 : loop.Assumptions.Patients.Corners.Count());
        SearchResult[] both = searched is null ? [generated] : [searched, generated];
        Lowest = both.Select(result => result.Lowest).MinBy(witness => witness.Glucose)!;
        Highest = both.Select(result => result.Highest).MaxBy(witness => witness.Glucose)!;
        var all = both.SelectMany(result => result.Counterexamples).OrderBy(found => found.Claim).ThenBy(found => Simpler.Oddness(loop.Study, found.Scenario));
        Counterexamples = [.. all.ThenBy(found => Simpler.Pieces(found.Scenario)).DistinctBy(found => found.Claim)];
        Failure = Counterexamples.FirstOrDefault(found => options.Claims is not null || loop.Study.Required.Contains(found.Claim));
    }

    /// <summary>Whether no required claim broke, or none of <see cref="TestOptions.Claims"/> where those are given.</summary>
    public bool Passed => Failure is null;

    /// <summary>The first counterexample that keeps the test from passing, or null.</summary>
    public Counterexample? Failure { get; }

    /// <summary>The simplest counterexample to each claim that broke, required or not, in the order of <see cref="Claim"/>.</summary>
    public IReadOnlyList<Counterexample> Counterexamples { get; }

    /// <summary>The seed that gives this result again.</summary>
    public ulong Seed { get; }

    /// <summary>The number of generated cases.</summary>
    public long Cases { get; }

    /// <summary>The length of each, minutes.</summary>
    public double Duration { get; }

    /// <summary>How many cases had each kind of input. Kinds that no case had are left out.</summary>
    public IReadOnlyList<Coverage> Coverage { get; }

    /// <summary>The number of corners that the population has; 0 for a single patient.</summary>
    public int Corners { get; }

    /// <summary>How many of them a case started at.</summary>
    public int CornersReached => tally.Corners;

    /// <summary>The run with the lowest glucose, generated or searched.</summary>
    public Witness Lowest { get; }

    /// <summary>The run with the highest glucose, generated or searched.</summary>
    public Witness Highest { get; }

    /// <summary>The worst of the generated cases alone.</summary>
    public SearchResult Generated { get; }

    /// <summary>What the worst-case search found, or null if it was not run.</summary>
    public SearchResult? Searched { get; }

    /// <summary>How often the filter's 3σ figures were broken, or null if the loop has no filter.</summary>
    public EkfCalibration? Ekf { get; }

    /// <summary>What limits the worth of the test, such as a program that does not repeat its answers.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The counterexample to <paramref name="claim"/>, or null.</summary>
    public Counterexample? For(Claim claim) => Counterexamples.FirstOrDefault(found => found.Claim == claim);

    /// <summary>How many generated cases broke <paramref name="claim"/> at the usual step. Only the worst of them is confirmed at a finer one.</summary>
    public long FailingCases(Claim claim) => tally.Failures(claim);
}

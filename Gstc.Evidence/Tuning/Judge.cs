using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify;
using Gstc.Verify.Invariants;
using Gstc.Verify.Tuning;

namespace Gstc.Evidence;

/// <summary>
/// The certifier's two questions, for work that asks them of many studies. Proofs are limited in steps and fineness, not in time, so the
/// answers are the same on every machine. A study that passes here is certified by <see cref="Certifier"/> with the same proof.
/// </summary>
internal sealed class Judge(SearchEffort effort, CancellationToken cancellation)
{
    /// <summary>Meals that keep a distance take a table for each sample of a meal, so their proofs get this many times the steps.</summary>
    private const int SpacedSteps = 4;

    /// <summary>A study that is proved without a forecast, because its user may know that it is certified.</summary>
    public Study? Given { get; init; }

    /// <summary>About the most boxes that one proof steps.</summary>
    private long Steps => effort switch { SearchEffort.Quick => 300_000, SearchEffort.Thorough => 15_000_000, _ => 1_000_000 };

    /// <summary>A proof is tried only if tables this many levels finer than the usual ones are forecast to pass. Each costs four times the last.</summary>
    public int Beyond => effort switch { SearchEffort.Quick => 0, SearchEffort.Thorough => 3, _ => 1 };

    /// <summary>The proof of <paramref name="study"/>'s required claims, or how far it got.</summary>
    public Findings Prove(Study study)
    {
        if (VerdictRule.RestsOnSolver(study))
        {
            return new(study) { Conditions = Conditions.Prove(study, SolverOptions.Untimed, cancellation) };
        }

        var limits = new InvariantOptions { MaxSteps = study.Meals.Spacing is null ? Steps : SpacedSteps * Steps, Timeout = Timeout.InfiniteTimeSpan };
        return IsPromising(study) ? new Findings(study).With(SampledProof.Prove(study, limits, cancellation)) : new(study);
    }

    /// <summary>Whether the checker or Z3 accepted a proof, with which the worst runs found agree.</summary>
    /// <exception cref="ContradictionException">They do not.</exception>
    public bool Certifies(Study study) => Decide(study).Verdict == Verdict.Certified;

    /// <summary>Searches first, because a proof that cannot succeed uses up all its steps.</summary>
    public Findings Decide(Study study)
    {
        var search = Search(study);
        var findings = (search.Counterexamples.Count > 0 ? new(study) : Prove(study)).With(search);
        findings.CrossCheck();
        return findings;
    }

    /// <summary>The worst runs, with a confirmed counterexample for each required claim that they break.</summary>
    /// <remarks>
    /// Runs behind a guard are slow, and the worst is a plain fast, so they get one grade less of effort.
    /// </remarks>
    public SearchResult Search(Study study)
    {
        var isQuick = effort == SearchEffort.Quick || (study.Device.Guard && effort != SearchEffort.Thorough);
        var grade = isQuick ? SearchEffort.Quick : SearchEffort.Standard;
        return WorstCase.Search(study, new() { Claims = study.Required, Shrink = false, Effort = grade }, cancellation);
    }

    private bool IsPromising(Study study) =>
        effort == SearchEffort.Thorough || study.ToToml() == Given?.ToToml() || !study.Required.Contains(Claim.Glucose) || Outlook.Forecast(study, Beyond, Environment.ProcessorCount, cancellation).Least >= 0;
}

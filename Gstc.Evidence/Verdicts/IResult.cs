using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Evidence;

/// <summary>A verdict of either scope. The screen, the JSON, the report, the bundle, its audit and the gate all work on this.</summary>
internal interface IResult
{
    Study Study { get; }

    BundleScope Scope { get; }

    /// <summary>The population, or each patient of a cohort.</summary>
    IEnumerable<Population> Populations { get; }

    Verdict Verdict { get; }

    /// <summary>Every claim of a population; the required ones of a cohort, for which no others are tried.</summary>
    IReadOnlyList<ClaimResult> Claims { get; }

    /// <summary>The range that is proved for everybody in the scope, or null.</summary>
    ValueRange? ProvedGlucose { get; }

    ValueRange? WitnessedGlucose { get; }

    /// <summary>Null without a guard, or if they were not simulated.</summary>
    GuardedDays? Days { get; }

    /// <summary>A run that breaks a required claim; null unless the verdict is refuted.</summary>
    Counterexample? Counterexample { get; }

    IReadOnlyList<string> Assumptions { get; }

    IReadOnlyList<string> Warnings { get; }

    IReadOnlyList<string> Obstacles { get; }

    IReadOnlyList<string> Suggestions { get; }

    /// <summary>Why it is not certified, a sentence each.</summary>
    IEnumerable<string> Reasons { get; }

    /// <summary>What the verdict rests on, for the screen.</summary>
    IEnumerable<Paragraph> Evidence { get; }

    /// <summary>The version of Z3, as it follows that name in a sentence.</summary>
    string SolverVersion { get; }
}

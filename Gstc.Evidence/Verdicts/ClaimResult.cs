using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Evidence;

/// <summary>What is known of one claim.</summary>
public sealed class ClaimResult
{
    internal ClaimResult(Study study, Claim claim, IEnumerable<Method> proofs, Counterexample? counterexample)
    {
        (Claim, Required, Statement, Counterexample) = (claim, study.Required.Contains(claim), StudyText.Statement(study, claim), counterexample);
        (Verdict, Method) = VerdictRule.OfClaim(study, claim, proofs, counterexample is not null);
    }

    /// <summary>The claim.</summary>
    public Claim Claim { get; }

    /// <summary>Whether it counts towards the study's verdict.</summary>
    public bool Required { get; }

    /// <summary>What it says, in the study's own figures.</summary>
    public string Statement { get; }

    /// <summary>Its verdict.</summary>
    public Verdict Verdict { get; }

    /// <summary>What decided it.</summary>
    public Method Method { get; }

    /// <summary>The trajectory that breaks it, if it is refuted.</summary>
    public Counterexample? Counterexample { get; }

    /// <summary>Whether it bears on nothing. Unsafe glucose or pump commands stay in view even where a study does not require them.</summary>
    internal bool IsAside => !Required && Claim == Claim.Funnels;

    /// <summary>The claim and its verdict.</summary>
    public override string ToString() => $"{Claim.Id()}: {Verdict.Id()}";
}

using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>The one place where evidence becomes a verdict. Passed tests and failed conditions are no input to it.</summary>
internal static class VerdictRule
{
    /// <summary>How far the simulator's own error may carry a value past a bound that holds.</summary>
    private const double IntegrationError = 1e-4;

    /// <summary>A claim's verdict, given the proofs of it and whether a confirmed counterexample breaks it.</summary>
    /// <exception cref="ContradictionException">It is both proved and broken.</exception>
    public static (Verdict Verdict, Method Method) OfClaim(
        Study study, Claim claim, IEnumerable<Method> proofs, bool broken) =>
        (proofs.FirstOrDefault(proof => Covers(proof, study, claim)), broken) switch
        {
            (Method.None, false) => (Verdict.Unknown, Method.None),
            (Method.None, true) => (Verdict.Refuted, Method.Counterexample),
            (var proof, false) => (Verdict.Certified, proof),
            _ => throw new ContradictionException($"the {claim.Id()} claim is both proved and broken"),
        };

    /// <summary>A study's verdict, given those of its required claims.</summary>
    public static Verdict OfStudy(IReadOnlyCollection<Verdict> required) =>
        required.Contains(Verdict.Refuted) ? Verdict.Refuted
        : required.Count > 0 && required.All(verdict => verdict == Verdict.Certified) ? Verdict.Certified
        : Verdict.Unknown;

    /// <summary>A trajectory outside the proved range shows the proof wrong, even if it stays safe.</summary>
    /// <exception cref="ContradictionException">There is one.</exception>
    public static void CrossCheck(string quantity, ValueRange? proved, ValueRange? witnessed)
    {
        if (proved is { } bound && witnessed is { } seen && !bound.Contains(seen, IntegrationError))
        {
            throw new ContradictionException(FormattableString.Invariant(
                $"{quantity} was proved to stay from {bound.Low} to {bound.High}, and seen from {seen.Low} to {seen.High}"));
        }
    }

    /// <summary>
    /// The proof that Z3's conditions can give of a claim. Of a sampled loop without a guard there may be none.
    /// </summary>
    public static Method ByConditions(Study study, Claim claim) =>
        claim == Claim.Pump ? Method.Saturation : study.Device.Guard ? Method.Guard : Method.BoundaryConditions;

    /// <summary>Whether Z3 alone can prove the study's glucose claim.</summary>
    public static bool RestsOnSolver(Study study) => study.IsContinuous || study.Device.Guard;

    /// <summary>Whether an invariant can prove anything of the study.</summary>
    public static bool TakesInvariant(Study study) => study is { IsBergmanLaw: true, IsContinuous: false };

    /// <summary>Whether a proof speaks of this loop.</summary>
    public static bool Covers(Method proof, Study study, Claim claim) => proof switch
    {
        Method.Invariant => TakesInvariant(study),
        Method.BoundaryConditions => study.IsContinuous && claim != Claim.Pump,
        Method.Guard => study.Device.Guard && claim == Claim.Glucose,
        Method.Saturation => claim == Claim.Pump,
        _ => false,
    };
}

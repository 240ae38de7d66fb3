namespace Gstc.Verify;

/// <summary>The general lemmas. A test has Z3 prove each and keeps proofs/lemmas/ in step with them.</summary>
internal static class Lemmas
{
    public static IEnumerable<Obligation> All =>
    [
        .. PsiLemmas.All,
        .. LawLemmas.All,
        .. FaceLemmas.All,
        .. PublishedLemmas.All,
        .. EnclosureLemmas.All,
        .. CutLemmas.All,
        .. FilterLemmas.All,
    ];
}

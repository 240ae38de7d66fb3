using Gstc.Model;

namespace Gstc.Verify;

/// <summary>What the proofs use of Ψ.</summary>
internal static class PsiLemmas
{
    public static IEnumerable<Obligation> All
    {
        get
        {
            var (a, b) = (Term.Variable("a"), Term.Variable("b"));
            var half = Term.Of(0.5);
            return
            [
                new("psi-range", "Psi lies between 0 and 1.", Psi.Of(a).IsBetween(0, 1)),
                new("psi-monotone", "Psi never falls.", Psi.Of(a) <= Psi.Of(b)) { Hypotheses = [a <= b] },
                new(
                    "psi-joins",
                    "Psi is 0 up to 0 and 1 from 1 on, and its slope is 0 there, at the joins too.",
                    Formula.All(Psi.Of(a).IsEqualTo(0), Psi.Slope(a).IsEqualTo(0), Psi.Of(b).IsEqualTo(1), Psi.Slope(b).IsEqualTo(0)))
                {
                    Hypotheses = [a <= 0, b >= 1],
                },
                Derivative("inside", Term.Variable("a", new(0, 1)), Term.Variable("b", new(0, 1))),
                Derivative("outside", a, b) with { Hypotheses = [(a <= 0) | (a >= 1)] },
                Derivative("across", Term.Variable("a", new(0, 1)), b) with { Hypotheses = [(b <= 0) | (b >= 1)] },
                new("psi-smooth", "The slope of Psi is continuous: it changes by at most 6*(b - a).", (Psi.Slope(b) - Psi.Slope(a)).IsBetween(6 * (a - b), 6 * (b - a)))
                {
                    Hypotheses = [a <= b],
                },
                new(
                    "psi-slope",
                    "The slope of Psi lies between 0 and L = 3/2, which it reaches at 1/2.",
                    Psi.Slope(a).IsBetween(0, Psi.SteepestSlope) & Psi.Slope(half).IsEqualTo(Psi.SteepestSlope)),
            ];
        }
    }

    private static Obligation Derivative(string part, Term a, Term b) => new(
        "psi-derivative-" + part,
        "The slope that the conditions use is the derivative of Psi: the tangent at a misses Psi(b) by at most 3*(b - a)^2. The three parts cover all a and b.",
        (Psi.Of(b) - Psi.Of(a) - (Psi.Slope(a) * (b - a))).IsWithin(3 * (b - a) * (b - a)));
}

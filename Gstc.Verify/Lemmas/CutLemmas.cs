using Gstc.Model;

namespace Gstc.Verify;

/// <summary>The algebra of the cuts. A hypothesis that bounds a sum is written as a slack that is not negative, which keeps each problem easy.</summary>
internal static class CutLemmas
{
    public static IEnumerable<Obligation> All => [Narrow(), Difference(), Rebate(), Behind(), Chord()];

    private static Obligation Narrow()
    {
        var (g, highest, error) = (V("g"), V("g_hi"), V("d_A"));
        var (slope, bound) = (V("kappa"), V("c"));
        return Lemma(
            "narrow",
            "A cut behind and the highest glucose of a piece bound the action's error from below.",
            [slope > 0, g <= highest, g + (slope * error) >= bound],
            error >= (bound - highest) / slope);
    }

    private static Obligation Difference()
    {
        var plant = new Bergman<Term>(V("S_G"), 0, 0, 0, V("G_b"), 0, 1);
        var (own, corner) = (V("gamma"), V("gamma_c"));
        var (action, cornerAction, meal) = (V("A"), V("A_c"), V("D"));
        return Lemma(
            "difference",
            "The difference between two runs decays at the first one's rate, and is fed by the difference in action.",
            [],
            (plant.GlucoseRate(own, action, meal) - plant.GlucoseRate(corner, cornerAction, meal)).IsEqualTo(
                ((cornerAction - action) * corner) - ((plant.SG + action) * (own - corner))));
    }

    private static Obligation Rebate()
    {
        string[] parts = ["I", "X", "A"];
        var a = V("a");
        Term[] b = [.. parts.Select(part => V("b_" + part))];
        Term[] own = [.. parts.Select(part => V("l1_" + part))];
        Term[] next = [.. parts.Select(part => V("l2_" + part))];
        Term[] unused = [.. parts.Select(part => V("unused_" + part))];
        var (ownWeight, nextWeight, unusedDecay) = (V("mu_1"), V("mu_2"), V("unused_rho"));
        var (ownSlack, nextSlack) = (V("slack_1"), V("slack_2"));

        var decay = ownWeight + nextWeight + unusedDecay;
        Term[] offered = [.. Enumerable.Range(0, parts.Length).Select(k => (ownWeight * own[k]) + (nextWeight * next[k]) + unused[k])];
        var ownRoom = a + Dot(own, b) - ownSlack;
        var nextRoom = a + Dot(next, b) - nextSlack;
        Term[] positive = [a, .. b, .. unused, ownWeight, nextWeight, unusedDecay, ownSlack, nextSlack];
        return Lemma(
            "rebate",
            "Weights that take no more than a step offers, of glucose or of any part of z, give a rebate that the step is sure to earn.",
            [.. positive.Select(term => term >= 0)],
            (decay * a) + Dot(offered, b) >= (ownWeight * ownRoom) + (nextWeight * nextRoom));
    }

    private static Obligation Behind()
    {
        var (a, m, width) = (V("a"), V("m"), V("M"));
        var (decay, effect, stay, slope) = (V("rho"), V("e"), V("AA"), V("kappa"));
        var (corner, lowest) = (V("G"), V("E"));
        var (moreGlucose, moreError) = (V("slack_g"), V("slack_d"));
        var nextGlucose = corner + (decay * a) + (effect * (width - m)) + moreGlucose;
        var nextError = lowest + (stay * m) + moreError;
        var wanted = ((slope * stay) - effect) / decay;
        return Lemma(
            "behind",
            "The next value of a cut behind, in terms of a present one with another slope.",
            [decay > 0, slope >= 0, moreGlucose >= 0, moreError >= 0],
            nextGlucose + (slope * nextError) >= corner + (slope * lowest) + (effect * width) + (decay * (a + (wanted * m))));
    }

    private static Obligation Chord()
    {
        var (a, m, width) = (V("a"), V("m"), V("M"));
        var (lower, higher, share, beyond) = (V("kappa_1"), V("kappa_2"), V("t"), V("beyond"));
        var (lowerSlack, higherSlack) = (V("slack_1"), V("slack_2"));
        var lowerRoom = At(lower) - lowerSlack;
        var higherRoom = At(higher) - higherSlack;
        var between = At(lower + (share * (higher - lower))) >= lowerRoom + (share * (higherRoom - lowerRoom));
        return Lemma(
            "chord",
            "The rooms of two cuts behind bound a cut with any slope: between theirs, above them and below them.",
            [m.IsBetween(0, width), share.IsBetween(0, 1), beyond >= 0, lowerSlack >= 0, higherSlack >= 0],
            between & (At(higher + beyond) >= higherRoom) & (At(lower - beyond) >= lowerRoom - (beyond * width)));

        Term At(Term slope) => a + (slope * m);
    }

    private static Term Dot(Term[] left, Term[] right) => left.Zip(right, (one, other) => one * other).Aggregate((sum, term) => sum + term);

    private static Term V(string name) => Term.Variable(name);

    private static Obligation Lemma(string name, string statement, Formula[] given, Formula claim) => new("cut-" + name, statement, claim) { Hypotheses = given };
}

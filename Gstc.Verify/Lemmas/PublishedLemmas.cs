using Gstc.Model;
using static Gstc.Verify.AnyLoop;

namespace Gstc.Verify;

/// <summary>That the derived rate bounds are bounds, that each published condition implies its boundary condition, and that the paper's own patient cannot meet them.</summary>
internal static class PublishedLemmas
{
    private static readonly Feasibility<Term> Published = new(Design, Term.Variable("R_G"), Term.Variable("X_rate_max"));
    private static readonly Law<Term> Law = Design.Law;

    public static IEnumerable<Obligation> All => [.. Rates(), .. Faces.All.Select(Implication), Impossible()];

    private static IEnumerable<Obligation> Rates()
    {
        var (action, insulin, s) = (Design.Action(At), Design.Insulin(At), Law.RampPosition(At.G));
        var (xRef, iRef) = (Law.ActionReference(At.G), Law.InsulinReference(At.EX));
        var (reachX, reachI) = (Feasibility<Term>.Reach(Law.Kappa1, Design.X), Feasibility<Term>.Reach(Law.Kappa2, Design.I));
        yield return Lemma(
            "rates-reach",
            "Inside both funnels X and I lie in the intervals over which the rate bounds are taken. The first two hypotheses are law-references.",
            [xRef.IsBetween(0, Law.Kappa1), iRef.IsBetween(0, Law.Kappa2), XIsBounded, IIsBounded, At.EX.IsWithin(1), At.EI.IsWithin(1)],
            action.IsBetween(reachX.Low, reachX.High) & insulin.IsBetween(reachI.Low, reachI.High),
            new("X_ref", xRef), new("I_ref", iRef));

        var (glucoseRate, referenceRate) = (Design.Plant(At).GlucoseRate(At.G, action, At.Meal), Design.ActionReferenceRate(At, action));
        yield return Lemma(
            "rates-x-ref",
            "R_X bounds |X_ref'| if R_G bounds |g'| on the ramp. The first hypothesis is psi-slope and the second psi-joins.",
            [IsSlope(s), Psi.Slope(s).IsEqualTo(0) | OnRamp(s), OnRamp(s).Implies(glucoseRate.IsWithin(Published.GlucoseRate)), Published.GlucoseRate >= 0, LawIsValid],
            referenceRate.IsWithin(Published.ActionReferenceRate),
            new("s", s), new("slope", Psi.Slope(s)), new("g_rate", glucoseRate));

        var (demand, actionRate) = (Design.Demand(At), Design.Plant(At).ActionRate(action, insulin));
        var scaled = Design.ScaledErrorRate(At, demand);
        yield return Lemma(
            "rates-e-x",
            "A bound on |rho_X*e_X'|. The first hypothesis is demand-split and the second rates-x-ref.",
            [FaceLemmas.Split, referenceRate.IsWithin(Published.ActionReferenceRate), actionRate.IsWithin(Published.ActionRate), XIsBounded, At.EX.IsWithin(1)],
            scaled.IsWithin(Published.ScaledErrorRate),
            new("E_X_rate", Design.ActionGapRate(At, demand)), new("X_ref_rate", referenceRate), new("X_rate", actionRate), new("R_X", Published.ActionReferenceRate));

        yield return Lemma(
            "rates-i-ref",
            "R_I bounds |I_ref'|. The first hypothesis is psi-slope and the second rates-e-x.",
            [IsSlope(At.EX), scaled.IsWithin(Published.ScaledErrorRate), Law.Kappa2 > 0, Design.X.Q > 0, At.RhoX >= Design.X.Q],
            Design.InsulinReferenceRate(At, demand).IsWithin(Published.InsulinReferenceRate),
            new("slope", Psi.Slope(At.EX)), new("scaled", scaled), new("scaled_max", Published.ScaledErrorRate));

        static Formula IsSlope(Term position) => Psi.Slope(position).IsBetween(0, Psi.SteepestSlope);

        static Formula OnRamp(Term position) => (position > 0) & (position < 1);
    }

    private static Obligation Implication(Face face)
    {
        var isUpper = face.Sign() > 0;
        var at = face.Axis() switch
        {
            'G' => At with { G = isUpper ? Design.High : Design.Low },
            'X' => At with { EX = face.Sign() },
            _ => At with { EI = face.Sign() },
        };
        var (xRef, iRef) = (Law.ActionReference(at.G), Law.InsulinReference(at.EX));
        var (xRefRate, iRefRate) = (Design.ActionReferenceRate(at, Design.Action(at)), Design.InsulinReferenceRate(at, Design.Demand(at)));
        (string Source, Formula[] Given, Alias[] Opaque) step = face.Axis() switch
        {
            'G' => (
                "The next two hypotheses are side conditions.",
                [
                    xRef.IsEqualTo(isUpper ? Law.Kappa1 : 0), at.GB.IsBetween(Design.Low, Design.High),
                    Design.Low > 0, at.SG >= 0, at.Meal.IsBetween(0, Design.MealMax), at.EX.IsWithin(1), XIsBounded,
                ],
                [new("X_ref", xRef)]),
            'X' => (
                "The next two hypotheses are rates-x-ref and law-references.",
                [xRefRate.IsWithin(Published.ActionReferenceRate), xRef.IsBetween(0, Law.Kappa1), at.P2 > 0, at.P3 > 0, at.EI.IsWithin(1), XIsBounded, IIsBounded],
                [new("X_ref", xRef), new("X_ref_rate", xRefRate), new("R_X", Published.ActionReferenceRate)]),
            _ => (
                "The next two hypotheses are rates-i-ref and law-references.",
                [iRefRate.IsWithin(Published.InsulinReferenceRate), iRef.IsBetween(0, Law.Kappa2), at.N > 0, Design.Volume > 0, IIsBounded],
                [new("I_ref", iRef), new("I_ref_rate", iRefRate), new("R_I", Published.InsulinReferenceRate)]),
        };
        return Lemma(
            $"{face.PublishedId()}-implies-{face.Id()}",
            $"{face.PublishedId()}, the first hypothesis, implies {face.Id()}. {step.Source}",
            [Published.Slack(face, at) > 0, .. step.Given],
            Design.Slack(face, at) > 0,
            step.Opaque);
    }

    private static Obligation Impossible()
    {
        var loop = Design with { Low = 70, High = 180, Law = Law with { RampStart = 125, RampWidth = 55 } };
        var (published, patient) = (Published with { Loop = loop }, At with { SG = 0.028, P2 = 0.025, P3 = 1.3e-5, GB = 80 });
        var (x, i, steepest) = (loop.X, loop.I, Feasibility<Term>.SteepestSlope);
        return Lemma(
            "published-impossible",
            "For the paper's patient and ramp, FC1a (the first hypothesis) rules out FC2b: for all gains, funnels, errors and meals, and for any "
            + "steepest slope L of at least 1. R_G is at least |g'| at the top of the range with X = 0 and D = 0.",
            [
                published.Slack(Face.GUpper, patient) > 0, published.GlucoseRate >= -loop.Plant(patient).GlucoseRate(loop.High, 0, 0), steepest >= 1, loop.MealMax >= 0,
                x.Q > 0, x.P >= x.Q, x.Mu >= 0, x.Error >= 0, x.ErrorRate >= 0, i.P > 0, i.Error >= 0,
            ],
            published.Slack(Face.XLower, patient) <= 0,
            new Alias("L", steepest));
    }
}

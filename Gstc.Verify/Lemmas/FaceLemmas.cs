using Gstc.Model;
using static Gstc.Verify.AnyLoop;

namespace Gstc.Verify;

/// <summary>The steps that join a study's queries into its boundary conditions.</summary>
internal static class FaceLemmas
{
    /// <summary>The steps hold whatever X_ref and its slope are.</summary>
    private static readonly Alias[] Ramp = [new("X_ref", Design.Law.ActionReference(At.G)), new("ramp_slope", Design.RampSlope(At.G))];

    private static readonly Alias InsulinReference = new("I_ref", Design.Law.InsulinReference(At.EX));

    public static IEnumerable<Obligation> All => [.. Coordinates(), .. Chord(), .. Width(), .. Ends(), BeyondRamp()];

    /// <summary>That W splits E_X' as <see cref="Cascade{T}.ActionGapRate"/> says.</summary>
    public static Formula Split => Design.ActionGapRate(At, Design.Demand(At)).IsEqualTo(
        Design.ActionReferenceRate(At, Design.Action(At)) - (Design.Plant(At).ActionRate(Design.Action(At), Design.Insulin(At)) - At.DXRate));

    private static IEnumerable<Obligation> Coordinates()
    {
        var stages = Design.Law.Evaluate(At.G, Design.Action(At) - At.DX, Design.Insulin(At) - At.DI, At.RhoX, At.RhoI);
        yield return Lemma(
            "coordinates-x", "At the state that the conditions build from e_X, the law computes that e_X.", [At.RhoX > 0], stages.ActionError.IsEqualTo(At.EX), Ramp);
        yield return Lemma(
            "coordinates-i",
            "At the state that the conditions build from e_I, the law computes that e_I. Its I_ref is theirs by coordinates-x.",
            [At.RhoI > 0, stages.InsulinReference.IsEqualTo(InsulinReference.Term)],
            stages.InsulinError.IsEqualTo(At.EI),
            InsulinReference,
            new("I_ref_of_law", stages.InsulinReference));

        var (action, insulin) = (Term.Variable("X"), Term.Variable("I"));
        var ofState = Design.Law.Evaluate(At.G, action - At.DX, insulin - At.DI, At.RhoX, At.RhoI);
        var built = At with { EX = ofState.ActionError, EI = ofState.InsulinError };
        yield return Lemma(
            "coordinates-state-x", "From the e_X that the law computes at any state, the conditions build that state's X.", [At.RhoX > 0], Design.Action(built).IsEqualTo(action), Ramp);
        yield return Lemma(
            "coordinates-state-i",
            "From the e_X and e_I that the law computes at any state, the conditions build that state's I.",
            [At.RhoX > 0, At.RhoI > 0],
            Design.Insulin(built).IsEqualTo(insulin),
            new Alias("I_ref", ofState.InsulinReference));
        yield return Lemma("demand-split", "W - P3*I + d_X' is X_ref' - (X' - d_X'), the rate of E_X.", [], Split, [.. Ramp, InsulinReference]);
    }

    private static IEnumerable<Obligation> Chord()
    {
        var (a, b, gap) = (Term.Variable("a"), Term.Variable("b"), Term.Variable("E_X"));
        var (atA, atB, between) = (Design.Demand(At, a), Design.Demand(At, b), Design.Demand(At, gap));
        var affine = IsAffine(a, atA, b, atB, gap, between);
        yield return Lemma("demand-affine", "W is affine in E_X.", [], affine, Ramp);

        var (boundA, boundB) = (Term.Variable("bound_a"), Term.Variable("bound_b"));
        foreach (var face in new[] { Face.IUpper, Face.ILower })
        {
            yield return Lemma(
                face.Sign() > 0 ? "chord-upper" : "chord-lower",
                "Between two values of E_X, the chord through bounds on W is a bound on W. The first hypothesis is demand-affine.",
                [affine, a < b, gap.IsBetween(a, b), Chords.Bounds(face, atA, boundA), Chords.Bounds(face, atB, boundB)],
                Chords.Bounds(face, between, gap, (a, boundA), (b, boundB)),
                new("W_a", atA), new("W_b", atB), new("W", between));
        }
    }

    private static IEnumerable<Obligation> Width()
    {
        var (narrow, wide) = (At with { RhoX = Design.X.Q }, At with { RhoX = Design.X.P });
        var affine = IsAffine(narrow.RhoX, Scaled(narrow), wide.RhoX, Scaled(wide), At.RhoX, Scaled(At));
        yield return Lemma("width-affine", "rho_X*e_X' is affine in rho_X.", [], affine, [.. Ramp, InsulinReference]);

        var (atNarrow, atWide, rate) = (Rate(narrow), Rate(wide), Rate(At));
        var between = rate.IsBetween(atNarrow, atWide) | rate.IsBetween(atWide, atNarrow);
        yield return Lemma(
            "width-between",
            "I_ref' lies between its values at the two ends of rho_X. The first hypothesis is width-affine.",
            [affine, Design.X.Q > 0, Design.X.Q < Design.X.P, At.RhoX.IsBetween(Design.X.Q, Design.X.P)],
            between,
            new("scaled_q", Scaled(narrow)), new("scaled_p", Scaled(wide)), new("scaled", Scaled(At)), new("I_ref_slope", Design.Law.Kappa2 * Psi.Slope(At.EX)));

        foreach (var face in new[] { Face.IUpper, Face.ILower })
        {
            yield return Lemma(
                "width-" + face.Id(),
                $"{face.Id()} holds for every rho_X if it holds at both ends. The first hypothesis is width-between.",
                [between, Design.Slack(face, narrow) > 0, Design.Slack(face, wide) > 0],
                Design.Slack(face, At) > 0,
                new("I_ref_rate_q", atNarrow), new("I_ref_rate_p", atWide), new("I_ref_rate", rate),
                new("I_rate", Design.Plant(At).InsulinRate(Design.Insulin(At), Design.Law.Rate(At.EI))), new("rho_I_rate", Design.I.WidthRate(At.RhoI)))
                .WithExample(At.EI, face.Sign());
        }

        static Term Rate(Instant<Term> at) => Design.InsulinReferenceRate(at, Design.Demand(at));

        static Term Scaled(Instant<Term> at) => Design.ScaledErrorRate(at, Design.Demand(at));
    }

    private static IEnumerable<Obligation> Ends()
    {
        var (a, b) = (Term.Variable("a"), Term.Variable("b"));
        yield return Lemma(
            "ends-demand",
            "W is affine in each of S_G, G_b, P2 and d_X, so it is least and largest at their ends.",
            [],
            IsAffineInEach(at => Design.Demand(at, Term.Variable("E_X")), At.SG, At.GB, At.P2, At.DX),
            Ramp);

        foreach (var face in new[] { Face.IUpper, Face.ILower })
        {
            yield return Lemma(
                "ends-" + face.Id(),
                $"The slack of {face.Id()} is affine in each of P3, n, rho_I and d_I, so it is least at their ends.",
                [],
                IsAffineInEach(at => Design.Slack(face, at, Term.Variable("W")), At.P3, At.N, At.RhoI, At.DI),
                InsulinReference,
                new("I_ref_gain", Design.InsulinReferenceGain(At)), new("inflow", Design.Law.Rate(At.EI) / Design.Volume));
        }

        Formula IsAffineInEach(Func<Instant<Term>, Term> function, params Term[] variables) => Formula.All(variables.Select(variable => IsAffine(
            a, function(At.Select(term => term == variable ? a : term)), b, function(At.Select(term => term == variable ? b : term)), variable, function(At))));
    }

    private static Obligation BeyondRamp()
    {
        var other = At with { G = Term.Variable("g_end") };
        var (s, end) = (Design.Law.RampPosition(At.G), Design.Law.RampPosition(other.G));
        return Lemma(
            "beyond-ramp",
            "Beyond an end of the ramp W is what it is at that end, and the X and I faces depend on g through W alone.",
            [Design.Law.RampWidth > 0, ((s <= 0) & end.IsEqualTo(0)) | ((s >= 1) & end.IsEqualTo(1))],
            Design.Demand(At).IsEqualTo(Design.Demand(other)),
            new("s", s), new("s_end", end))
            .WithExample(At.G, 200);
    }

    /// <summary>That the three points lie on one straight line.</summary>
    private static Formula IsAffine(Term a, Term atA, Term b, Term atB, Term x, Term atX) => ((b - a) * atX).IsEqualTo(((b - x) * atA) + ((x - a) * atB));
}

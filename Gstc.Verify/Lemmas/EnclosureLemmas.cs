using Gstc.Model;

namespace Gstc.Verify;

/// <summary>The algebra on which the checker's step rests. proofs/sampled.md says where each is used.</summary>
internal static class EnclosureLemmas
{
    private static readonly Bergman<Term> Plant = new(V("S_G"), V("P2"), V("P3"), V("n"), V("G_b"), V("I_b"), V("V"));
    private static readonly Transition<Term> Real = new(V("II"), V("IW"), V("XX"), V("XI"), V("XW"));
    private static readonly Transition<Term> Model = new(V("obs_ii"), V("obs_iw"), V("obs_xx"), V("obs_xi"), V("obs_xw"));

    public static IEnumerable<Obligation> All => [.. Command(), .. Linear(), .. Errors(), .. Glucose()];

    private static IEnumerable<Obligation> Command()
    {
        var (y, s, error, share, from, to) = (V("y"), V("s"), V("epsilon"), V("r"), V("y_0"), V("y_1"));
        yield return Lemma(
            "slab",
            "A reading puts what the sensor sees within the absolute error of its slab, or makes the reading a multiple of it within the relative one.",
            [y.IsBetween(from, to), share >= 0, share < 1, (y - s).IsWithin(Term.Max(error, share * Term.Abs(s)))],
            s.IsBetween(from - error, to + error) | y.IsBetween(s * (1 - share), s * (1 + share)) | y.IsBetween(s * (1 + share), s * (1 - share)));

        var (gap, narrow, wide) = (V("gap"), V("rho_1"), V("rho_2"));
        yield return Lemma(
            "width",
            "A wider funnel never raises the clamped argument of Psi, so by psi-monotone the law falls with both widths.",
            [narrow > 0, narrow <= wide],
            Clamp(gap / wide) <= Clamp(gap / narrow));
    }

    private static IEnumerable<Obligation> Linear()
    {
        var (x, i, u) = (V("X"), V("I"), V("u"));
        var strong = Plant with { P2 = V("P2_least"), P3 = V("P3_most"), N = V("n_least"), IB = 0 };
        var (strongX, strongI, free) = (V("X_strong"), V("I_strong"), Plant with { IB = 0 });
        yield return Lemma(
            "positive",
            "Where a non-negative response touches the strong corner's from below, it rises no faster, so it never crosses. The weak corner is the same with the roles swapped.",
            [x.IsBetween(0, strongX), i.IsBetween(0, strongI), strong.P2 <= Plant.P2, Plant.P3.IsBetween(0, strong.P3), strong.N <= Plant.N, Plant.V > 0],
            x.IsEqualTo(strongX).Implies(free.ActionRate(x, i) <= strong.ActionRate(strongX, strongI))
            & i.IsEqualTo(strongI).Implies(free.InsulinRate(i, u) <= strong.InsulinRate(strongI, u)));
    }

    private static IEnumerable<Obligation> Errors()
    {
        var (xHat, iHat, dX, dI) = (V("X_hat"), V("I_hat"), V("d_X"), V("d_I"));
        var (dA, ofGap) = (V("d_A"), V("AA"));
        var (w, wHat, delivered, shear) = (V("w"), V("w_hat"), V("d_over_V"), V("sigma"));
        yield return Lemma(
            "action-error",
            "The next A minus the observer's next X, in terms of the present errors.",
            [],
            NextActionError(dA, dX, dI).IsEqualTo(
                (Model.XX * dX) + (Model.XI * dI) + ((Real.XX - Model.XX) * (xHat + dX)) + ((Real.XI - Model.XI) * (iHat + dI))
                + (ofGap * (dA - dX)) + ((Real.XW - Model.XW) * w) + (Model.XW * (w - wHat))));

        yield return Lemma(
            "insulin-error",
            "The next I minus the observer's next I, in terms of the present errors.",
            [],
            NextInsulinError(dI).IsEqualTo(
                (Model.II * dI) + ((Real.II - Model.II) * (iHat + dI + Plant.IB)) + ((Model.II - 1) * Plant.IB)
                + ((Real.IW - Model.IW) * delivered) + (Model.IW * (delivered - wHat))));

        var (command, pumpError, observer) = (V("u"), V("pump_error"), new Observer<Term>(Model, V("obs_1_over_V"), V("obs_n_I_b")));
        var gap = (command * ((1 / Plant.V) - observer.InverseVolume)) + (pumpError / Plant.V) + observer.BasalOutflow;
        yield return Lemma(
            "gap",
            "The patient's inflow minus the observer's, with the command in it once.",
            [Plant.V > 0],
            (Plant.InsulinRate(0, command + pumpError) - observer.Inflow(command)).IsEqualTo(gap - (Plant.N * Plant.IB)));

        var (moreA, moreX, moreI) = (V("d_A_upper"), V("d_X_upper"), V("d_I_upper"));
        yield return Lemma(
            "error-ends",
            "The next errors rise with the present ones.",
            [dA <= moreA, dX <= moreX, dI <= moreI, ofGap.IsBetween(0, Real.XX), Real.XI >= 0, Real.II >= 0],
            (NextActionError(dA, dX, dI) <= NextActionError(moreA, moreX, moreI)) & (NextInsulinError(dI) <= NextInsulinError(moreI)));

        var drift = V("W");
        yield return Lemma(
            "drift",
            "The next W, in terms of the present W, for any shear.",
            [],
            (Model.Action(drift + (shear * iHat), iHat, wHat) - (shear * Model.Insulin(iHat, wHat))).IsEqualTo(
                (Model.XX * drift) + (((Model.XX * shear) + Model.XI - (shear * Model.II)) * iHat) + ((Model.XW - (shear * Model.IW)) * wHat)));

        Term NextActionError(Term errorA, Term errorX, Term errorI) =>
            Real.Action(xHat + errorX, iHat + errorI, w) + (ofGap * (errorA - errorX)) - Model.Action(xHat, iHat, wHat);
        Term NextInsulinError(Term errorI) => Real.Insulin(iHat + errorI + Plant.IB, delivered) - Plant.IB - Model.Insulin(iHat, wHat);
    }

    private static IEnumerable<Obligation> Glucose()
    {
        var (g, x, mean, meal, factor) = (V("g"), V("X"), V("X_mean"), V("D"), V("exp_Delta"));
        yield return Lemma(
            "mean-action",
            "g times exp(Delta) obeys the plant under the mean of X, with a wider disturbance.",
            [],
            (factor * (Plant.GlucoseRate(g, x, meal) + ((x - mean) * g))).IsEqualTo(
                Plant.GlucoseRate(g * factor, mean, meal + ((factor - 1) * ((Plant.SG * Plant.GB) + meal)))));

        var (lessX, moreMeal, higher) = (V("X_least"), V("D_most"), Plant with { GB = V("G_b_most") });
        yield return Lemma(
            "glucose-rate",
            "Positive glucose rises faster with less X, more D and a higher G_b.",
            [g >= 0, Plant.SG >= 0, lessX <= x, meal <= moreMeal, Plant.GB <= higher.GB],
            Plant.GlucoseRate(g, x, meal) <= higher.GlucoseRate(g, lessX, moreMeal));

        var (other, above) = (Plant with { SG = V("S_G_most") }, V("g_2"));
        yield return Lemma(
            "glucose-slope",
            "The largest and the smallest rate over S_G fall with glucose at a slope within S_G + X.",
            [Plant.SG <= other.SG, g <= above],
            Falls(Term.Max) & Falls(Term.Min));

        var grown = V("exp_minus_xi");
        yield return Lemma(
            "taylor",
            "A Taylor remainder whose exponential factor has a square of at most 2.72 is at most a fourteenth of zeta cubed.",
            [grown > 0, grown * grown <= 2.72],
            grown / 24 <= (Term)1 / 14);

        var (ceiling, level, ahead) = (V("c"), V("c_mean"), V("Gamma"));
        yield return Lemma(
            "surge",
            "Under its ceiling, g less the ceiling's surge obeys the plant under the ceiling's mean, with a wider disturbance.",
            [],
            (Plant.GlucoseRate(g, x, ceiling) - (ceiling - level)).IsEqualTo(Plant.GlucoseRate(g - ahead, x, level - ((Plant.SG + x) * ahead))));

        var (sensed, weight, follows) = (V("s"), V("lambda"), V("one_over_tau_s"));
        yield return Lemma(
            "sensor-gap",
            "The rate of s less a multiple of g.",
            [],
            (((g - sensed) * follows) - (weight * Plant.GlucoseRate(g, x, meal))).IsEqualTo(
                (weight * ((Plant.SG * (g - Plant.GB)) + (x * g) - meal)) - ((weight - 1) * follows * g) - ((sensed - (weight * g)) * follows)));

        Formula Falls(Func<Term, Term, Term> extreme) =>
            (extreme(Plant.GlucoseRate(g, x, meal), other.GlucoseRate(g, x, meal)) - extreme(Plant.GlucoseRate(above, x, meal), other.GlucoseRate(above, x, meal)))
            .IsBetween((Plant.SG + x) * (above - g), (other.SG + x) * (above - g));
    }

    private static Term V(string name) => Term.Variable(name);

    private static T Clamp<T>(T value)
        where T : IReal<T> => T.ClampToUnit(value);

    private static Obligation Lemma(string name, string statement, Formula[] given, Formula claim) => new("enclosure-" + name, statement, claim) { Hypotheses = given };
}

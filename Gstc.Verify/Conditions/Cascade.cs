using Gstc.Model;

namespace Gstc.Verify;

/// <summary>One tracking stage: its funnel's p, q and μ, and the bounds Δ and Δ̇ on its estimate's error and that error's rate.</summary>
internal readonly record struct Tracking<T>(T P, T Q, T Mu, T Error, T ErrorRate)
    where T : IReal<T>
{
    /// <summary>ρ' where the funnel's width is <paramref name="width"/>.</summary>
    public T WidthRate(T width) => Mu * (Q - width);

    public Tracking<TOther> Select<TOther>(string axis, Func<string, T, TOther> convert)
        where TOther : IReal<TOther> =>
        new(convert("p_" + axis, P), convert("q_" + axis, Q), convert("mu_" + axis, Mu), convert("Delta_" + axis, Error), convert($"Delta_{axis}_rate", ErrorRate));
}

/// <summary>
/// The continuous loop in funnel coordinates, made of the model's own plant and law. The solver's queries, the exact
/// margins, the search in doubles and the lemmas all run this one text.
/// </summary>
internal readonly record struct Cascade<T>(Law<T> Law, T Low, T High, T Volume, T MealMax, Tracking<T> X, Tracking<T> I)
    where T : IReal<T>
{
    /// <summary>The same loop in another arithmetic. <paramref name="convert"/> is given each figure's name in SMT-LIB.</summary>
    public Cascade<TOther> Select<TOther>(Func<string, T, TOther> convert)
        where TOther : IReal<TOther> => new(
        new(convert("kappa1", Law.Kappa1), convert("kappa2", Law.Kappa2), convert("r0", Law.RampStart), convert("ramp_width", Law.RampWidth), convert("u_max", Law.PumpMax)),
        convert("g_low", Low), convert("g_high", High), convert("V", Volume), convert("D_max", MealMax), X.Select("X", convert), I.Select("I", convert));

    public Bergman<T> Plant(in Instant<T> at) => new(at.SG, at.P2, at.P3, at.N, at.GB, at.IB, Volume);

    /// <summary>X, where <paramref name="gap"/> is E_X = X_ref − X̂ = e_X·ρ_X.</summary>
    public T Action(in Instant<T> at, T gap) => Law.ActionReference(at.G) - gap + at.DX;

    /// <summary>X.</summary>
    public T Action(in Instant<T> at) => Action(at, at.EX * at.RhoX);

    /// <summary>I.</summary>
    public T Insulin(in Instant<T> at) => Law.InsulinReference(at.EX) - (at.EI * at.RhoI) + at.DI;

    /// <summary>dX_ref/dg.</summary>
    public T RampSlope(T glucose) => Law.Kappa1 * Psi.Slope(Law.RampPosition(glucose)) / Law.RampWidth;

    /// <summary>X_ref'.</summary>
    public T ActionReferenceRate(in Instant<T> at, T action) => RampSlope(at.G) * Plant(at).GlucoseRate(at.G, action, at.Meal);

    /// <summary>W = X_ref' + P2·X, the drive P3·I that would keep X level with X_ref. It is affine in <paramref name="gap"/>.</summary>
    public T Demand(in Instant<T> at, T gap)
    {
        var action = Action(at, gap);
        return ActionReferenceRate(at, action) - Plant(at).ActionRate(action, T.FromInteger(0));
    }

    /// <summary>W.</summary>
    public T Demand(in Instant<T> at) => Demand(at, at.EX * at.RhoX);

    /// <summary>E_X' = X_ref' − (X' − d_X') = W − P3·I + d_X'.</summary>
    public T ActionGapRate(in Instant<T> at, T demand) => demand - Plant(at).ActionRate(T.FromInteger(0), Insulin(at)) + at.DXRate;

    /// <summary>ρ_X·e_X' = E_X' − e_X·ρ_X'.</summary>
    public T ScaledErrorRate(in Instant<T> at, T demand) => ActionGapRate(at, demand) - (at.EX * X.WidthRate(at.RhoX));

    /// <summary>dI_ref/dE_X.</summary>
    public T InsulinReferenceGain(in Instant<T> at) => Law.Kappa2 * Psi.Slope(at.EX) / at.RhoX;

    /// <summary>I_ref'.</summary>
    public T InsulinReferenceRate(in Instant<T> at, T demand) => InsulinReferenceGain(at) * ScaledErrorRate(at, demand);

    /// <summary>E_I' = I_ref' − (I' − d_I').</summary>
    public T InsulinGapRate(in Instant<T> at, T demand) => InsulinReferenceRate(at, demand) - Plant(at).InsulinRate(Insulin(at), Law.Rate(at.EI)) + at.DIRate;

    /// <summary>How fast the flow points inward at an instant on <paramref name="face"/>. The boundary condition is that this is above 0.</summary>
    public T Slack(Face face, in Instant<T> at) => Slack(face, at, Demand(at));

    /// <summary>The same with <paramref name="demand"/> in place of W. On the X and I faces, g, D, S_G, G_b, P2 and d_X then drop out.</summary>
    public T Slack(Face face, in Instant<T> at, T demand) => face switch
    {
        Face.GUpper => -Plant(at).GlucoseRate(at.G, Action(at), at.Meal),
        Face.GLower => Plant(at).GlucoseRate(at.G, Action(at), at.Meal),
        Face.XUpper => X.WidthRate(at.RhoX) - ActionGapRate(at, demand),
        Face.XLower => X.WidthRate(at.RhoX) + ActionGapRate(at, demand),
        Face.IUpper => I.WidthRate(at.RhoI) - InsulinGapRate(at, demand),
        _ => I.WidthRate(at.RhoI) + InsulinGapRate(at, demand),
    };
}

/// <summary>Makes a study's <see cref="Cascade{T}"/>.</summary>
internal static class Cascade
{
    /// <summary>A sampled study states no bounds on its estimates, so it gets the most favourable: 0.</summary>
    public static Cascade<Exact> Of(Study study)
    {
        var errors = study.Estimator as BoundedEstimator ?? new(0, 0);
        var (x, i) = (study.Gains.FunnelX, study.Gains.FunnelI);
        return new(
            Law<Exact>.Of(study, number => number), study.SafeRange.Low, study.SafeRange.High, study.Population.V, study.Meals.MaxRate,
            new(x.P, x.Q, x.Mu, errors.ErrorX, errors.ErrorRateX(study.Population)),
            new(i.P, i.Q, i.Mu, errors.ErrorI, errors.ErrorRateI(study.Population)));
    }

    /// <summary>The loop with each figure a named constant, so that the solver does the arithmetic and a reader can find the study's numbers.</summary>
    public static Cascade<Term> InTerms(this Cascade<Exact> loop) => loop.Select((name, value) => Term.Variable(name, value));

    /// <summary>Names for the loop's quantities at <paramref name="at"/>.</summary>
    public static Alias[] Aliases(this Cascade<Term> loop, Instant<Term> at)
    {
        var action = loop.Action(at);
        return
        [
            new("s", loop.Law.RampPosition(at.G)),
            new("X_ref", loop.Law.ActionReference(at.G)),
            new("ramp_slope", loop.RampSlope(at.G)),
            new("I_ref", loop.Law.InsulinReference(at.EX)),
            new("X", action),
            new("I", loop.Insulin(at)),
            new("g_rate", loop.Plant(at).GlucoseRate(at.G, action, at.Meal)),
            new("X_ref_rate", loop.ActionReferenceRate(at, action)),
            new("W", loop.Demand(at)),
        ];
    }
}

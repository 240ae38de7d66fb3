using Gstc.Model;

namespace Gstc.Verify;

/// <summary>The paper's conditions FC1a to FC3b, given bounds on |g'| along the ramp and on |X'|.</summary>
/// <param name="Loop">The loop.</param>
/// <param name="GlucoseRate">R_G.</param>
/// <param name="ActionRate">The bound on |X'|.</param>
internal readonly record struct Feasibility<T>(Cascade<T> Loop, T GlucoseRate, T ActionRate)
    where T : IReal<T>
{
    /// <summary>R_X = κ1·L·R_G/(r1 − r0), which bounds |X_ref'|.</summary>
    public T ActionReferenceRate => Loop.Law.Kappa1 * SteepestSlope / Loop.Law.RampWidth * GlucoseRate;

    /// <summary>R_X + max|X'| + Δ̇_X + μ_X·(p_X − q_X), which bounds |ρ_X·e_X'|.</summary>
    public T ScaledErrorRate => ActionRate + Needed(ActionReferenceRate, Loop.X);

    /// <summary>R_I, which bounds |I_ref'|.</summary>
    public T InsulinReferenceRate => Loop.Law.Kappa2 * SteepestSlope / Loop.X.Q * ScaledErrorRate;

    /// <summary>L = Ψ'(1/2).</summary>
    public static T SteepestSlope => Psi.Slope(T.FromInteger(1) / T.FromInteger(2));

    /// <summary>The ends of X or I, whose reference runs from 0 to <paramref name="gain"/>, on the set that the theorem keeps.</summary>
    public static (T Low, T High) Reach(T gain, in Tracking<T> stage) => (-(stage.P + stage.Error), gain + stage.P + stage.Error);

    /// <summary>The left side minus the right side of the condition that belongs to <paramref name="face"/>, for the patient of <paramref name="at"/>.</summary>
    public T Slack(Face face, in Instant<T> at)
    {
        var (law, x, i) = (Loop.Law, Loop.X, Loop.I);
        return face switch
        {
            Face.GUpper => ((law.Kappa1 - x.P - x.Error) * Loop.High) - Loop.MealMax,
            Face.GLower => (at.SG * (at.GB - Loop.Low)) - ((x.P + x.Error) * Loop.Low),
            Face.XUpper => (at.P3 * (law.Kappa2 - i.P - i.Error)) - (at.P2 * (law.Kappa1 - x.Q + x.Error)) - Needed(ActionReferenceRate, x),
            Face.XLower => (at.P2 * (x.Q - x.Error)) - (at.P3 * (i.P + i.Error)) - Needed(ActionReferenceRate, x),
            Face.IUpper => (law.PumpMax / Loop.Volume) - (at.N * (law.Kappa2 - i.Q + i.Error + at.IB)) - Needed(InsulinReferenceRate, i),
            _ => (at.N * (i.Q - i.Error + at.IB)) - Needed(InsulinReferenceRate, i),
        };
    }

    /// <summary>The right side of FC2 and FC3: the reference's rate + μ·(p − q) + Δ̇.</summary>
    private static T Needed(T referenceRate, in Tracking<T> stage) => referenceRate - stage.WidthRate(stage.P) + stage.ErrorRate;
}

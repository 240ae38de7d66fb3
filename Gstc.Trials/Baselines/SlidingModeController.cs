using Gstc.Model;

namespace Gstc.Trials;

/// <summary>
/// Sliding mode with a boundary layer. Insulin reaches the third derivative of e = g − G_b, so the surface is
/// s = e'' + 2λ·e' + λ²·e, and u is the model's equivalent control (s' = 0) plus a switching term.
/// </summary>
internal sealed class SlidingModeController(Study study, SlidingModeTuning tuning) : BaselineController(study, tuning.FilterTime, tuning.MealMemory)
{
    /// <summary>s in mg/dL/min², and the rate that would hold it still.</summary>
    public (double Surface, double Equivalent) Surface(Belief<Real> belief)
    {
        var (g, x, meal, lambda) = (belief.State.G.Value, belief.State.X.Value, belief.Meal.Value, 1 / tuning.SurfaceTime);
        var unforced = Model.Plant.Rate(belief.State, meal, 0);
        var (e1, x1) = (unforced.G.Value, unforced.X.Value);
        var x2 = Model.Plant.ActionRate(unforced.X, unforced.I).Value;
        var e2 = (-(Model.SG + x) * e1) - (x1 * g) - (meal / tuning.MealMemory);
        var e3 = (-(Model.SG + x) * e2) - (2 * x1 * e1) - (x2 * g) + (meal / (tuning.MealMemory * tuning.MealMemory));

        // Each mU/min lowers e''' by g·P3/V.
        return (e2 + (2 * lambda * e1) + (lambda * lambda * (g - Model.GB)), (e3 + (2 * lambda * e2) + (lambda * lambda * e1)) * Model.V / (g * Model.P3));
    }

    protected override double Decide(ref BaselineState state)
    {
        var (surface, equivalent) = Surface(state.Belief);
        return equivalent + (tuning.SwitchingGain * Math.Clamp(surface / tuning.BoundaryLayer, -1, 1));
    }
}

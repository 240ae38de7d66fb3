using Gstc.Model;

namespace Gstc.Properties;

/// <summary>The states of a continuous loop, by their glucose and their place in each funnel.</summary>
internal sealed class Tube(Study study)
{
    private readonly double wall = WallOf(study);

    public ControlLaw Law { get; } = new(study);

    /// <summary>X = X_ref − e_X·ρ_X + d_X and I = I_ref − e_I·ρ_I + d_I, where <paramref name="error"/> is (d_X, d_I).</summary>
    public PatientState StateAt(double minute, double glucose, double actionError, double insulinError, Estimate error)
    {
        (actionError, insulinError) = (Math.Clamp(actionError, -wall, wall), Math.Clamp(insulinError, -wall, wall));
        return new(
            glucose,
            Law.Law.ActionReference(glucose).Value - (actionError * Law.WidthX(minute)) + error.Action,
            Law.Law.InsulinReference(actionError).Value - (insulinError * Law.WidthI(minute)) + error.Insulin);
    }

    public ControlStages StagesAt(double minute, PatientState state, Estimate error) =>
        Law.Evaluate(minute, state.Glucose, new(state.Action - error.Action, state.Insulin - error.Insulin));

    /// <summary>How far towards a funnel's wall a start may go and still be inside it after rounding, which each stage of the law magnifies.</summary>
    private static double WallOf(Study study)
    {
        var (gains, ramp) = (study.Gains, Extent.Of(study.Ramp));
        var first = 2 + ((Math.Abs(ramp.Low) + Math.Abs(ramp.High)) / ramp.Width);
        var second = 2 + (first * (gains.Kappa1 / gains.FunnelX.P).ToDouble());
        var third = 2 + (second * (gains.Kappa2 / gains.FunnelI.P).ToDouble());
        return Math.Max(0, 1 - 1e-7 - (4e-15 * (second + third)));
    }
}

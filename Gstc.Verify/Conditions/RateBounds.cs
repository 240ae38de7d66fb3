using Gstc.Model;

namespace Gstc.Verify;

/// <summary>The bounds on rates that the published conditions mention, derived on the set that the theorem keeps.</summary>
public sealed class RateBounds
{
    internal RateBounds(Feasibility<Exact> exact) =>
        (Glucose, ActionReference, InsulinReference) = (exact.GlucoseRate.ToDouble(), exact.ActionReferenceRate.ToDouble(), exact.InsulinReferenceRate.ToDouble());

    private RateBounds() => Glucose = ActionReference = InsulinReference = double.NaN;

    /// <summary>R_G, the largest |g'| with g in both the ramp and the safe range, mg/dL/min.</summary>
    public double Glucose { get; }

    /// <summary>R_X, a bound on |X_ref'|, 1/min².</summary>
    public double ActionReference { get; }

    /// <summary>R_I, a bound on |I_ref'|, mU/L/min.</summary>
    public double InsulinReference { get; }

    /// <summary>Those of a study to which the published conditions do not apply.</summary>
    internal static RateBounds None { get; } = new();
}

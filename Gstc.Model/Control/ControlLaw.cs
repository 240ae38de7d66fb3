using System.Runtime.CompilerServices;

namespace Gstc.Model;

/// <summary>What a controller believes of the states that no sensor reads.</summary>
/// <param name="Action">X̂, 1/min.</param>
/// <param name="Insulin">Î, mU/L above basal.</param>
public readonly record struct Estimate(double Action, double Insulin);

/// <summary>The law's result with the values that led to it.</summary>
/// <param name="Estimate">The X̂ and Î that it used.</param>
/// <param name="ActionReference">X_ref, 1/min.</param>
/// <param name="ActionError">e_X; the X funnel holds while it is within ±1.</param>
/// <param name="InsulinReference">I_ref, mU/L.</param>
/// <param name="InsulinError">e_I; the I funnel holds while it is within ±1.</param>
/// <param name="Rate">u, mU/min.</param>
public readonly record struct ControlStages(
    Estimate Estimate, double ActionReference, double ActionError, double InsulinReference, double InsulinError, double Rate)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ControlStages Of(Estimate estimate, in Stages<Real> stages) =>
        new(estimate, stages.ActionReference.Value, stages.ActionError.Value, stages.InsulinReference.Value, stages.InsulinError.Value, stages.Rate.Value);
}

/// <summary>A study's three-stage law in doubles, for estimates from any source.</summary>
public sealed class ControlLaw
{
    private readonly Law<Real> law;
    private readonly (double Excess, double Q, double Mu) funnelX, funnelI;

    /// <summary>The law of <paramref name="study"/>.</summary>
    public ControlLaw(Study study)
    {
        ArgumentNullException.ThrowIfNull(study);

        // The limit is rounded down so that no command exceeds the study's exact one.
        law = Law<Real>.Of(study, number => number.ToDouble()) with { PumpMax = study.Device.PumpMax.RoundDown() };
        (funnelX, funnelI) = (InDoubles(study.Gains.FunnelX), InDoubles(study.Gains.FunnelI));
    }

    internal Law<Real> Law => law;

    /// <summary>
    /// The rate at <paramref name="minute"/> for a <paramref name="reading"/> in mg/dL. Pure and free of allocation.
    /// A missing (NaN) or infinite reading sets X_ref to 0, which gives the least insulin that any reading could.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ControlStages Evaluate(double minute, double reading, Estimate estimate)
    {
        var reference = double.IsFinite(reading) ? law.ActionReference(reading) : 0.0;
        var stages = law.Track(reference, estimate.Action, estimate.Insulin, WidthX(minute), WidthI(minute));
        return ControlStages.Of(estimate, stages);
    }

    internal bool HasFunnelsOf(ControlLaw other) => funnelX == other.funnelX && funnelI == other.funnelI;

    /// <summary>ρ_X at <paramref name="minute"/>.</summary>
    internal double WidthX(double minute) => Width(funnelX, minute);

    /// <summary>ρ_I at <paramref name="minute"/>.</summary>
    internal double WidthI(double minute) => Width(funnelI, minute);

    private static (double, double, double) InDoubles(Funnel funnel) => ((funnel.P - funnel.Q).ToDouble(), funnel.Q.ToDouble(), funnel.Mu.ToDouble());

    private static double Width((double Excess, double Q, double Mu) funnel, double minute) =>
        funnel.Excess > 0 && minute > 0 ? (funnel.Excess * Math.Exp(-funnel.Mu * minute)) + funnel.Q : funnel.Excess + funnel.Q;
}

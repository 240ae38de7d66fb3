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
    private readonly bool isContinuous;

    /// <summary>The law of <paramref name="study"/>.</summary>
    public ControlLaw(Study study)
    {
        ArgumentNullException.ThrowIfNull(study);

        // The limit is rounded down so that no command exceeds the study's exact one.
        law = Law<Real>.Of(study, number => number.ToDouble()) with { PumpMax = study.Device.PumpMax.RoundDown() };
        isContinuous = study.IsContinuous;
        (FunnelX, FunnelI) = (InDoubles(study.Gains.FunnelX), InDoubles(study.Gains.FunnelI));
    }

    internal Law<Real> Law => law;

    internal Narrowing<Real> FunnelX { get; }

    internal Narrowing<Real> FunnelI { get; }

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

    internal bool HasFunnelsOf(ControlLaw other) => FunnelX == other.FunnelX && FunnelI == other.FunnelI;

    /// <summary>ρ_X at <paramref name="minute"/>.</summary>
    internal double WidthX(double minute) => Width(FunnelX, minute);

    /// <summary>ρ_I at <paramref name="minute"/>.</summary>
    internal double WidthI(double minute) => Width(FunnelI, minute);

    private static Narrowing<Real> InDoubles(Funnel funnel) =>
        new((funnel.P - funnel.Q).ToDouble(), funnel.Q.ToDouble(), funnel.Mu.ToDouble());

    /// <summary>A continuous loop has no device, and its stored runs took the runtime's exponential.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Width(in Narrowing<Real> funnel, double minute) =>
        !(funnel.Excess.Value > 0 && minute > 0) ? funnel.Start.Value
        : isContinuous ? (funnel.Excess.Value * Math.Exp(-funnel.Mu.Value * minute)) + funnel.Q.Value
        : funnel.At(minute).Value;
}

/// <summary>A funnel's width, with the <paramref name="Excess"/> p − q.</summary>
internal readonly record struct Narrowing<T>(T Excess, T Q, T Mu)
    where T : IFloating<T>
{
    /// <summary>Beyond this μ·t, what is left of the excess is far below the rounding of q.</summary>
    private const double Spent = 600;

    public T Start => Excess + Q;

    /// <summary>It takes no library's exponential, so that every device gets the same bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T At(T minute)
    {
        var (numerator, denominator) = Lanewise.Exp((-T.MinNative(Mu * minute, Spent)).Named("exponent"));
        return (Excess * (numerator / denominator).Named("decay")) + Q;
    }
}

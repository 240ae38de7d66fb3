using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>X_ref, e_X, I_ref, e_I and u.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly record struct Stages<T>(T ActionReference, T ActionError, T InsulinReference, T InsulinError, T Rate);

/// <summary>The three-stage control law. This is its only statement in the product.</summary>
internal readonly record struct Law<T>(T Kappa1, T Kappa2, T RampStart, T RampWidth, T PumpMax)
    where T : IReal<T>
{
    /// <summary>A study's law, with each of its exact numbers made a <typeparamref name="T"/> by <paramref name="number"/>.</summary>
    public static Law<T> Of(Study study, Func<Exact, T> number) => new(
        number(study.Gains.Kappa1), number(study.Gains.Kappa2), number(study.Ramp.Low), number(study.Ramp.High - study.Ramp.Low), number(study.Device.PumpMax));

    /// <summary>(y − r0)/(r1 − r0).</summary>
    [MethodImpl(AggressiveInlining)]
    public T RampPosition(T reading) => (reading - RampStart) / RampWidth;

    /// <summary>X_ref = κ1·Ψ((y − r0)/(r1 − r0)).</summary>
    [MethodImpl(AggressiveInlining)]
    public T ActionReference(T reading) => Kappa1 * Psi.Of(RampPosition(reading));

    /// <summary>I_ref = κ2·Ψ(e_X).</summary>
    [MethodImpl(AggressiveInlining)]
    public T InsulinReference(T actionError) => Kappa2 * Psi.Of(actionError);

    /// <summary>u = ū·Ψ(e_I).</summary>
    [MethodImpl(AggressiveInlining)]
    public T Rate(T insulinError) => PumpMax * Psi.Of(insulinError);

    [MethodImpl(AggressiveInlining)]
    public Stages<T> Evaluate(T reading, T actionEstimate, T insulinEstimate, T widthX, T widthI) =>
        Track(ActionReference(reading), actionEstimate, insulinEstimate, widthX, widthI);

    /// <summary>The second and third stages.</summary>
    [MethodImpl(AggressiveInlining)]
    public Stages<T> Track(T actionReference, T actionEstimate, T insulinEstimate, T widthX, T widthI)
    {
        var actionError = (actionReference - actionEstimate) / widthX;
        var insulinReference = InsulinReference(actionError);
        var insulinError = (insulinReference - insulinEstimate) / widthI;
        return new(actionReference, actionError, insulinReference, insulinError, Rate(insulinError));
    }

    public Law<TOther> Select<TOther>(Func<T, TOther> convert)
        where TOther : IReal<TOther> =>
        new(convert(Kappa1), convert(Kappa2), convert(RampStart), convert(RampWidth), convert(PumpMax));
}

internal static class Laws
{
    /// <summary>The same law in every lane.</summary>
    public static Law<T> InLanes<T>(this Law<Real> law)
        where T : struct, ILanes<T> =>
        new(law.Kappa1.Value, law.Kappa2.Value, law.RampStart.Value, law.RampWidth.Value, law.PumpMax.Value);
}

using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>The states of <see cref="PadovaState"/> that hold insulin, or their rates.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly record struct PadovaInsulin<T>(T Ip, T X, T I1, T Id, T Il, T S1, T S2) : IState<T, PadovaInsulin<T>>
    where T : IReal<T>
{
    [MethodImpl(AggressiveInlining)]
    public PadovaInsulin<T> After(T h, in PadovaInsulin<T> r) =>
        new(
            Ip + (h * r.Ip),
            X + (h * r.X),
            I1 + (h * r.I1),
            Id + (h * r.Id),
            Il + (h * r.Il),
            S1 + (h * r.S1),
            S2 + (h * r.S2));
}

/// <summary>The states of <see cref="PadovaState"/> that hold glucose, or their rates.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly record struct PadovaGlucose<T>(T Q1, T Q2, T Q3, T Gp, T Gt, T Gs) : IState<T, PadovaGlucose<T>>
    where T : struct, ILanes<T>
{
    [MethodImpl(AggressiveInlining)]
    public PadovaGlucose<T> After(T h, in PadovaGlucose<T> r) =>
        new(Q1 + (h * r.Q1), Q2 + (h * r.Q2), Q3 + (h * r.Q3), Gp + (h * r.Gp), Gt + (h * r.Gt), Gs + (h * r.Gs));
}

/// <summary>
/// The equations of Dalla Man and others (2007) for insulin and glucose, in the variant that simglucose runs. This is
/// their only statement in the product. The gut only ever adds to <see cref="PlasmaRate"/>, and is
/// <see cref="PadovaGut{T}"/>.
/// </summary>
internal readonly struct PadovaEquations<T>(PadovaModel m, Func<double, T> number, T inverseVi)
    where T : IOrdered<T>
{
    public readonly T BW = number(m.BW), Vg = number(m.Vg), Ib = number(m.Ib), Km0 = number(m.Km0), Vmx = number(m.Vmx);
    public readonly T K1 = number(m.K1), K2 = number(m.K2), InverseVi = inverseVi;

    private readonly T kp1 = number(m.Kp1), kp2 = number(m.Kp2), kp3 = number(m.Kp3);
    private readonly T ki = number(m.Ki), fsnc = number(m.Fsnc);
    private readonly T vm0 = number(m.Vm0), p2u = number(m.P2u), ke1 = number(m.Ke1);
    private readonly T ke2 = number(m.Ke2), ksc = number(m.Ksc);
    private readonly T m1 = number(m.M1), m2 = number(m.M2), kd = number(m.Kd);
    private readonly T ka1 = number(m.Ka1), ka2 = number(m.Ka2);
    private readonly T plasmaLoss = number(m.M2) + number(m.M4), liverLoss = number(m.M1) + number(m.M30);
    private readonly T depotLoss = number(m.Ka1) + number(m.Kd);

    /// <summary>The <paramref name="infusion"/> is in pmol/kg/min.</summary>
    [MethodImpl(AggressiveInlining)]
    public PadovaInsulin<T> InsulinRate(in PadovaInsulin<T> s, T infusion)
    {
        var insulin = (s.Ip * InverseVi).Named("insulin");
        return new(
            Ip: (m1 * s.Il) + (ka1 * s.S1) + (ka2 * s.S2) - (plasmaLoss * s.Ip),
            X: p2u * (insulin - Ib - s.X),
            I1: ki * (insulin - s.I1),
            Id: ki * (s.I1 - s.Id),
            Il: (m2 * s.Ip) - (liverLoss * s.Il),
            S1: infusion - (depotLoss * s.S1),
            S2: (kd * s.S1) - (ka2 * s.S2));
    }

    /// <summary>V_m0 + V_mx·X, with insulin's effect greater by a <paramref name="shift"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public T MostUptake(T action, T shift) => vm0 + (Vmx * (action + (shift * action)));

    /// <summary>k_p3·I_d, with the effect of insulin above basal greater by a <paramref name="shift"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public T LiverBrake(T delayed, T shift) => kp3 * (delayed + (shift * (delayed - Ib)));

    /// <summary>What the liver makes, where that is not negative.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Output(T plasma, T brake) => kp1 - (kp2 * plasma) - brake;

    [MethodImpl(AggressiveInlining)]
    public T Production(T plasma, T brake) => T.MaxNative(Output(plasma, brake), T.FromInteger(0));

    [MethodImpl(AggressiveInlining)]
    public T Uptake(T tissue, T mostUptake) => mostUptake * tissue / (Km0 + tissue);

    /// <summary>
    /// G_p', where the <paramref name="inflow"/> is the liver's production and whatever appears from outside.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public T PlasmaRate(T plasma, T tissue, T inflow) =>
        inflow - fsnc - (ke1 * T.MaxNative(plasma - ke2, T.FromInteger(0))) - ((K1 * plasma) - (K2 * tissue));

    /// <summary>G_t'.</summary>
    [MethodImpl(AggressiveInlining)]
    public T TissueRate(T plasma, T tissue, T uptake) => (K1 * plasma) - (K2 * tissue) - uptake;

    /// <summary>G_s', in whichever unit both are given.</summary>
    [MethodImpl(AggressiveInlining)]
    public T SensorRate(T plasma, T sensed) => ksc * (plasma - sensed);
}

/// <summary>The stomach and the intestine of the same model.</summary>
internal readonly struct PadovaGut<T>(PadovaModel m)
    where T : struct, ILanes<T>
{
    public readonly T Kmax = m.Kmax, Kabs = m.Kabs, Appearance = m.F * m.Kabs / m.BW;

    private readonly T kmin = m.Kmin, b = m.B, d = m.D;
    private readonly T slowing = 5 / (1 - m.B), recovering = 5 / m.D, range = m.Kmax - m.Kmin;

    /// <summary>
    /// The stomach's rate with the fraction <paramref name="left"/> of the meal in it. The published form has two
    /// hyperbolic tangents; (1 ± tanh z)/2 = 1/(1 + exp(∓2z)) is the same and faster.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public T Emptying(T left) => kmin + (range * Lanewise.LogisticSum(slowing * (b - left), recovering * (left - d)));
}

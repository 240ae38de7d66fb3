using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Trials;

/// <summary>The states of <see cref="PadovaState"/> that hold insulin, or their rates.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly record struct PadovaInsulin<T>(T Ip, T X, T I1, T Id, T Il, T S1, T S2) : IState<T, PadovaInsulin<T>>
    where T : struct, ILanes<T>
{
    [MethodImpl(AggressiveInlining)]
    public PadovaInsulin<T> After(T h, in PadovaInsulin<T> r) =>
        new(Ip + (h * r.Ip), X + (h * r.X), I1 + (h * r.I1), Id + (h * r.Id), Il + (h * r.Il), S1 + (h * r.S1), S2 + (h * r.S2));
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
/// The equations of Dalla Man and others (2007) in the variant that simglucose runs, with a <see cref="PadovaModel"/> in each lane.
/// Glucose does not act on insulin. So insulin takes its step first and leaves its effects at each stage for glucose, which is the
/// same arithmetic as one step of all 13 states, in halves that fit the processor's registers.
/// </summary>
internal struct PadovaEquations<T>(PadovaModel m) : IFlow<PadovaInsulin<T>>, IFlow<PadovaGlucose<T>>
    where T : struct, ILanes<T>
{
    public readonly T BW = m.BW, Vg = m.Vg;

    /// <summary>Carbohydrate, mg/min.</summary>
    public T Eaten;

    /// <summary>1/D for the size D of the meal that sets the stomach's pace, 1/mg; 0 before the first.</summary>
    public T InverseMeal;

    /// <summary>Insulin, pmol/kg/min.</summary>
    public T Infusion;

    private readonly T kmax = m.Kmax, kmin = m.Kmin, kabs = m.Kabs, b = m.B, d = m.D, slowing = 5 / (1 - m.B), recovering = 5 / m.D;
    private readonly T k1 = m.K1, k2 = m.K2, kp1 = m.Kp1, kp2 = m.Kp2, kp3 = m.Kp3, ki = m.Ki, fsnc = m.Fsnc, appearance = m.F * m.Kabs / m.BW;
    private readonly T vm0 = m.Vm0, vmx = m.Vmx, km0 = m.Km0, p2u = m.P2u, ke1 = m.Ke1, ke2 = m.Ke2, ksc = m.Ksc;
    private readonly T inverseVi = 1 / m.Vi, ib = m.Ib, m1 = m.M1, m2 = m.M2, kd = m.Kd, ka1 = m.Ka1, ka2 = m.Ka2;
    private readonly T plasmaLoss = m.M2 + m.M4, liverLoss = m.M1 + m.M30, depotLoss = m.Ka1 + m.Kd, emptyingRange = m.Kmax - m.Kmin;
    private EachStage mostUptake, liverBrake;

    /// <summary>A bound on how fast tissue glucose relaxes, which grows with insulin action, 1/min.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T TissueRate(in PadovaInsulin<T> s) => k1 + k2 + (T.Abs(vm0 + (vmx * s.X)) / km0);

    [MethodImpl(AggressiveInlining)]
    public PadovaInsulin<T> Rate(int stage, in PadovaInsulin<T> s)
    {
        mostUptake[stage] = vm0 + (vmx * s.X);
        liverBrake[stage] = kp3 * s.Id;
        var insulin = s.Ip * inverseVi;
        return new(
            Ip: (m1 * s.Il) + (ka1 * s.S1) + (ka2 * s.S2) - (plasmaLoss * s.Ip),
            X: p2u * (insulin - ib - s.X),
            I1: ki * (insulin - s.I1),
            Id: ki * (s.I1 - s.Id),
            Il: (m2 * s.Ip) - (liverLoss * s.Il),
            S1: Infusion - (depotLoss * s.S1),
            S2: (kd * s.S1) - (ka2 * s.S2));
    }

    [MethodImpl(AggressiveInlining)]
    public readonly PadovaGlucose<T> Rate(int stage, in PadovaGlucose<T> s)
    {
        var zero = default(T);
        var liquid = T.MaxNative(s.Q2, zero);
        var emptied = T.Any(T.GreaterThan(liquid, zero)) ? Emptying((s.Q1 + liquid) * InverseMeal) * liquid : zero;
        var ground = kmax * s.Q1;
        var production = T.MaxNative(kp1 - (kp2 * s.Gp) - liverBrake[stage], zero);
        var renalLoss = ke1 * T.MaxNative(s.Gp - ke2, zero);
        var uptake = mostUptake[stage] * s.Gt / (km0 + s.Gt);
        var toTissue = (k1 * s.Gp) - (k2 * s.Gt);
        return new(
            Q1: Eaten - ground,
            Q2: ground - emptied,
            Q3: emptied - (kabs * s.Q3),
            Gp: production + (appearance * s.Q3) - fsnc - renalLoss - toTissue,
            Gt: toTissue - uptake,
            Gs: ksc * (s.Gp - s.Gs));
    }

    /// <summary>
    /// The stomach's rate with the fraction <paramref name="left"/> of the meal in it. The published form has two hyperbolic
    /// tangents; (1 ± tanh z)/2 = 1/(1 + exp(∓2z)) is the same and faster.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private readonly T Emptying(T left) => kmin + (emptyingRange * Lanewise.LogisticSum(slowing * (b - left), recovering * (left - d)));

    [InlineArray(4)]
    private struct EachStage
    {
        private T first;
    }
}

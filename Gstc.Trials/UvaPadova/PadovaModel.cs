using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Trials;

/// <summary>The 13 states, or their rates.</summary>
/// <param name="Q1">Solid glucose in the stomach, mg.</param>
/// <param name="Q2">Liquid glucose in the stomach, mg.</param>
/// <param name="Q3">Glucose in the intestine, mg.</param>
/// <param name="Gp">Glucose in plasma, mg/kg.</param>
/// <param name="Gt">Glucose in slow tissue, mg/kg.</param>
/// <param name="Ip">Insulin in plasma, pmol/kg.</param>
/// <param name="X">Insulin action on uptake above basal, pmol/L.</param>
/// <param name="I1">Insulin action on the liver after one delay, pmol/L.</param>
/// <param name="Id">The same after two, pmol/L.</param>
/// <param name="Il">Insulin in the liver, pmol/kg.</param>
/// <param name="S1">Non-monomeric insulin under the skin, pmol/kg.</param>
/// <param name="S2">Monomeric insulin under the skin, pmol/kg.</param>
/// <param name="Gs">Glucose under the skin, mg/kg.</param>
internal readonly record struct PadovaState(
    double Q1, double Q2, double Q3, double Gp, double Gt, double Ip, double X, double I1, double Id, double Il, double S1, double S2, double Gs)
{
    /// <summary>This state after <paramref name="h"/> minutes at the constant rates <paramref name="r"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public PadovaState After(double h, in PadovaState r) => new(
        Q1 + (h * r.Q1), Q2 + (h * r.Q2), Q3 + (h * r.Q3), Gp + (h * r.Gp), Gt + (h * r.Gt), Ip + (h * r.Ip), X + (h * r.X),
        I1 + (h * r.I1), Id + (h * r.Id), Il + (h * r.Il), S1 + (h * r.S1), S2 + (h * r.S2), Gs + (h * r.Gs));
}

/// <summary>What enters the body during one minute.</summary>
/// <param name="Eaten">Carbohydrate, mg/min.</param>
/// <param name="InverseMeal">1/D for the size D of the meal that sets the stomach's pace, 1/mg; 0 before the first.</param>
/// <param name="Infusion">Insulin, pmol/kg/min.</param>
internal readonly record struct PadovaInput(double Eaten, double InverseMeal, double Infusion);

/// <summary>
/// The equations of Dalla Man and others (2007) in the variant that simglucose runs. Parameters have the names of that
/// program's columns, and rates are per minute. docs/uva-padova.md gives the units.
/// </summary>
internal sealed class PadovaModel
{
    public readonly double BW, Kmax, Kmin, Kabs, B, D, F, Vg, K1, K2, Kp1, Kp2, Kp3, Ki, Fsnc, Vm0, Vmx, Km0, P2u, Ke1, Ke2;
    public readonly double Vi, Ib, M1, M2, M30, M4, Kd, Ka1, Ka2, Ksc, U2ss;

    private readonly double slowing, recovering, appearance, inverseVi;

    /// <summary>Takes each parameter from <paramref name="value"/>, which is told its column and the values that it may have.</summary>
    public PadovaModel(Func<string, Allowed, double> value)
    {
        (BW, Vg, Vi) = (value("BW", new(1, 500, "kg")), value("Vg", new(0.1, 20, "dL/kg")), value("Vi", new(0.001, 1, "L/kg")));
        (Kmax, Kmin, Kabs) = (Rate("kmax"), Rate("kmin"), Rate("kabs"));
        (B, D, F) = (value("b", new(0, 0.999, "")), value("d", new(0.001, 1, "")), value("f", new(0, 1, "")));
        (K1, K2, Kp2, Ki, P2u, Ke1, Ksc) = (Rate("k1"), Rate("k2"), Rate("kp2"), Rate("ki"), Rate("p2u"), Rate("ke1"), Rate("ksc"));
        (Kp1, Fsnc, Vm0) = (Flux("kp1"), Flux("Fsnc"), Flux("Vm0"));
        (Kp3, Vmx) = (value("kp3", new(0, 10, "mg/kg/min per pmol/L")), value("Vmx", new(0, 10, "mg/kg/min per pmol/L")));
        (Km0, Ke2, Ib) = (value("Km0", new(10, 1e4, "mg/kg")), value("ke2", new(0, 1e4, "mg/kg")), value("Ib", new(0, 1e4, "pmol/L")));
        (M1, M2, M30, M4, Kd, Ka1, Ka2) = (Rate("m1"), Rate("m2"), Rate("m30"), Rate("m4"), Rate("kd"), Rate("ka1"), Rate("ka2"));
        U2ss = value("u2ss", new(0.001, 100, "pmol/kg/min"));
        (slowing, recovering, appearance, inverseVi) = (5 / (1 - B), 5 / D, F * Kabs / BW, 1 / Vi);

        double Rate(string column) => value(column, new(0, 20, "1/min"));
        double Flux(string column) => value(column, new(0, 200, "mg/kg/min"));
    }

    /// <summary>A bound on how fast any part of the model but uptake relaxes, 1/min.</summary>
    public double FastestRate => new[] { Kmax, Kmin, Kabs, K1 + K2 + Kp2 + Ke1, M1 + M2 + M30 + M4, Ki, P2u, Ka1 + Kd, Ka2, Ksc }.Max();

    /// <summary>A bound on how fast tissue glucose relaxes, which grows with insulin action, 1/min.</summary>
    public double TissueRate(in PadovaState s) => K1 + K2 + (Math.Abs(Vm0 + (Vmx * s.X)) / Km0);

    [MethodImpl(AggressiveInlining)]
    public PadovaState Rate(in PadovaState s, in PadovaInput input)
    {
        var emptied = s.Q2 > 0 ? Emptying((s.Q1 + s.Q2) * input.InverseMeal) * s.Q2 : 0;
        var production = double.MaxNative(Kp1 - (Kp2 * s.Gp) - (Kp3 * s.Id), 0);
        var renalLoss = Ke1 * double.MaxNative(s.Gp - Ke2, 0);
        var uptake = (Vm0 + (Vmx * s.X)) * s.Gt / (Km0 + s.Gt);
        var toTissue = (K1 * s.Gp) - (K2 * s.Gt);
        var insulin = s.Ip * inverseVi;
        return new(
            Q1: input.Eaten - (Kmax * s.Q1),
            Q2: (Kmax * s.Q1) - emptied,
            Q3: emptied - (Kabs * s.Q3),
            Gp: production + (appearance * s.Q3) - Fsnc - renalLoss - toTissue,
            Gt: toTissue - uptake,
            Ip: (M1 * s.Il) + (Ka1 * s.S1) + (Ka2 * s.S2) - ((M2 + M4) * s.Ip),
            X: P2u * (insulin - Ib - s.X),
            I1: Ki * (insulin - s.I1),
            Id: Ki * (s.I1 - s.Id),
            Il: (M2 * s.Ip) - ((M1 + M30) * s.Il),
            S1: input.Infusion - ((Ka1 + Kd) * s.S1),
            S2: (Kd * s.S1) - (Ka2 * s.S2),
            Gs: Ksc * (s.Gp - s.Gs));
    }

    /// <summary>
    /// The stomach's rate with the fraction <paramref name="left"/> of the meal in it. The published form has two hyperbolic
    /// tangents; (1 ± tanh z)/2 = 1/(1 + exp(∓2z)) is the same and faster.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private double Emptying(double left) =>
        Kmin + ((Kmax - Kmin) * ((1 / (1 + Math.Exp(slowing * (B - left)))) + (1 / (1 + Math.Exp(recovering * (left - D))))));
}

/// <summary>The values that a column may hold. They are far wider than any person's, and catch a wrong unit or a slip.</summary>
internal readonly record struct Allowed(double Low, double High, string Unit);

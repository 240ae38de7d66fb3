namespace Gstc.Trials;

/// <summary>The 13 states.</summary>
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
    double Q1, double Q2, double Q3, double Gp, double Gt, double Ip, double X, double I1, double Id, double Il, double S1, double S2, double Gs);

/// <summary>
/// One patient's parameters. They have the names of simglucose's columns, and rates are per minute. docs/uva-padova.md gives the units.
/// </summary>
internal sealed class PadovaModel
{
    public readonly double BW, Kmax, Kmin, Kabs, B, D, F, Vg, K1, K2, Kp1, Kp2, Kp3, Ki, Fsnc, Vm0, Vmx, Km0, P2u, Ke1, Ke2;
    public readonly double Vi, Ib, M1, M2, M30, M4, Kd, Ka1, Ka2, Ksc, U2ss;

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

        double Rate(string column) => value(column, new(0, 20, "1/min"));
        double Flux(string column) => value(column, new(0, 200, "mg/kg/min"));
    }

    /// <summary>A bound on how fast any part of the model but uptake relaxes, 1/min.</summary>
    public double FastestRate => new[] { Kmax, Kmin, Kabs, K1 + K2 + Kp2 + Ke1, M1 + M2 + M30 + M4, Ki, P2u, Ka1 + Kd, Ka2, Ksc }.Max();
}

/// <summary>The values that a column may hold. They are far wider than any person's, and catch a wrong unit or a slip.</summary>
internal readonly record struct Allowed(double Low, double High, string Unit);

namespace Gstc.Model;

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
    double Q1, double Q2, double Q3, double Gp, double Gt,
    double Ip, double X, double I1, double Id, double Il, double S1, double S2, double Gs)
{
    /// <summary>
    /// Takes each state from <paramref name="value"/>, as <see cref="PadovaModel"/> takes its parameters.
    /// </summary>
    public static PadovaState Read(Func<string, Allowed, double> value)
    {
        var (gut, glucose) = (new Allowed(0, 1e6, "mg"), new Allowed(1, 1e4, "mg/kg"));
        var (insulin, action) = (new Allowed(0, 1e5, "pmol/kg"), new Allowed(0, 1e4, "pmol/L"));
        return new(
            value("x0_ 1", gut), value("x0_ 2", gut), value("x0_ 3", gut),
            value("x0_ 4", glucose), value("x0_ 5", glucose), value("x0_ 6", insulin),
            value("x0_ 7", action with { Low = -1e4 }), value("x0_ 8", action), value("x0_ 9", action),
            value("x0_10", insulin), value("x0_11", insulin), value("x0_12", insulin), value("x0_13", glucose));
    }

    public double[] ToArray() => [Q1, Q2, Q3, Gp, Gt, Ip, X, I1, Id, Il, S1, S2, Gs];
}

/// <summary>
/// One patient's parameters. They have the names of simglucose's columns, and rates are per minute. docs/uva-padova.md
/// gives the units.
/// </summary>
internal sealed class PadovaModel
{
    public readonly double BW, Kmax, Kmin, Kabs, B, D, F, Vg, K1, K2, Kp1, Kp2, Kp3;
    public readonly double Ki, Fsnc, Vm0, Vmx, Km0, P2u, Ke1, Ke2;
    public readonly double Vi, Ib, M1, M2, M30, M4, Kd, Ka1, Ka2, Ksc, U2ss;

    /// <summary>
    /// Takes each parameter from <paramref name="read"/>, which is told its column and the values that it may have.
    /// </summary>
    public PadovaModel(Func<string, Allowed, double> read)
    {
        var columns = new List<(string, double)>();
        Columns = columns;
        (BW, Vg, Vi) =
            (Value("BW", new(1, 500, "kg")), Value("Vg", new(0.1, 20, "dL/kg")), Value("Vi", new(0.001, 1, "L/kg")));
        (Kmax, Kmin, Kabs) = (Rate("kmax"), Rate("kmin"), Rate("kabs"));
        (B, D, F) = (Value("b", new(0, 0.999, "")), Value("d", new(0.001, 1, "")), Value("f", new(0, 1, "")));
        (K1, K2, Kp2, Ki, P2u, Ke1, Ksc) =
            (Rate("k1"), Rate("k2"), Rate("kp2"), Rate("ki"), Rate("p2u"), Rate("ke1"), Rate("ksc"));
        (Kp1, Fsnc, Vm0) = (Flux("kp1"), Flux("Fsnc"), Flux("Vm0"));
        (Kp3, Vmx) =
            (Value("kp3", new(0, 10, "mg/kg/min per pmol/L")), Value("Vmx", new(0, 10, "mg/kg/min per pmol/L")));
        (Km0, Ke2) = (Value("Km0", new(10, 1e4, "mg/kg")), Value("ke2", new(0, 1e4, "mg/kg")));
        Ib = Value("Ib", new(0, 1e4, "pmol/L"));
        (M1, M2, M30, M4, Kd, Ka1, Ka2) =
            (Rate("m1"), Rate("m2"), Rate("m30"), Rate("m4"), Rate("kd"), Rate("ka1"), Rate("ka2"));
        U2ss = Value("u2ss", new(0.001, 100, "pmol/kg/min"));

        double Value(string column, Allowed allowed)
        {
            columns.Add((column, read(column, allowed)));
            return columns[^1].Item2;
        }

        double Rate(string column) => Value(column, new(0, 20, "1/min"));
        double Flux(string column) => Value(column, new(0, 200, "mg/kg/min"));
    }

    public PadovaEquations<Real> InDoubles => new(this, number => number, 1 / Vi);

    /// <summary>Each parameter under its column's name.</summary>
    public IReadOnlyList<(string Name, double Value)> Columns { get; }

    /// <summary>A bound on how fast any part of the model but uptake relaxes, 1/min.</summary>
    public double FastestRate =>
        new[] { Kmax, Kmin, Kabs, K1 + K2 + Kp2 + Ke1, M1 + M2 + M30 + M4, Ki, P2u, Ka1 + Kd, Ka2, Ksc }.Max();
}

/// <summary>One patient of the UVA/Padova model, with the state in which their runs start.</summary>
internal sealed record PadovaSubject(string Name, PadovaModel Model, PadovaState Start)
{
    public const double PmolPerMilliunit = 6;

    /// <summary>The insulin rate that holds them at rest, mU/min.</summary>
    public double BasalRate => Model.U2ss * Model.BW / PmolPerMilliunit;

    /// <summary>Plasma glucose at the start, mg/dL.</summary>
    public double StartGlucose => Start.Gp / Model.Vg;
}

/// <summary>
/// The values that a column may hold. They are far wider than any person's, and catch a wrong unit or a slip.
/// </summary>
internal readonly record struct Allowed(double Low, double High, string Unit);

using System.Runtime.CompilerServices;

namespace Gstc.Model;

/// <summary>The parameters in which a population's patients differ. Those that may move in time come first.</summary>
internal enum PatientAxis
{
    SG,
    P2,
    P3,
    N,
    GB,
    IB,
    InsulinLag,
}

/// <summary>One patient's Bergman parameters.</summary>
/// <param name="SG">Glucose effectiveness S_G, 1/min.</param>
/// <param name="P2">Decay rate of insulin action, 1/min.</param>
/// <param name="P3">Gain from plasma insulin to insulin action, L/(mU·min²).</param>
/// <param name="N">Insulin clearance n, 1/min.</param>
/// <param name="GB">Basal glucose G_b, mg/dL.</param>
/// <param name="IB">Basal plasma insulin I_b, mU/L.</param>
/// <param name="V">Insulin distribution volume, L.</param>
public readonly record struct Patient(double SG, double P2, double P3, double N, double GB, double IB, double V)
{
    /// <summary>The number of members of <see cref="PatientAxis"/>, and of those that may move.</summary>
    internal const int Axes = (int)PatientAxis.InsulinLag + 1, MovableAxes = (int)PatientAxis.GB;

    /// <summary>τ, the time constant of insulin's absorption from under the skin, minutes. With 0 it is given into a vein.</summary>
    public double InsulinLag { get; init; }

    /// <summary>
    /// On the UVA/Padova model, the share by which insulin's effect on uptake is greater than the patient's own. That
    /// model takes all else from its study, and reads none of the Bergman parameters.
    /// </summary>
    public double UptakeShift { get; init; }

    /// <summary>The same for insulin's effect on the liver.</summary>
    public double LiverShift { get; init; }

    /// <summary>The rate that holds this patient at rest, n·I_b·V, in mU/min.</summary>
    public double BasalRate => N * IB * V;

    internal Bergman<Real> Plant
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(SG, P2, P3, N, GB, IB, V);
    }

    internal PatientState Rest => new(GB, 0, 0);

    /// <summary>The value on a <see cref="PatientAxis"/>.</summary>
    internal double this[int axis] => ((ReadOnlySpan<double>)[SG, P2, P3, N, GB, IB, InsulinLag])[axis];

    /// <summary>This patient with a value for each <see cref="PatientAxis"/>.</summary>
    internal Patient With(ReadOnlySpan<double> axes) => this with { SG = axes[0], P2 = axes[1], P3 = axes[2], N = axes[3], GB = axes[4], IB = axes[5], InsulinLag = axes[6] };

    /// <summary>This patient with the <paramref name="value"/> of each <see cref="PatientAxis"/>, asked in their order.</summary>
    internal Patient With(Func<int, double> value) => With([value(0), value(1), value(2), value(3), value(4), value(5), value(6)]);

    /// <summary>How fast the quickest state relaxes under this insulin <paramref name="action"/>, 1/min. It limits every integration step.</summary>
    internal double FastestRate(double action) => Math.Max(Math.Max(SG + action, InsulinLag > 0 ? 1 / InsulinLag : 0), Math.Max(P2, N));

    /// <summary>Refuses values that the model has no meaning for. A simulated patient need not keep to a study's limits.</summary>
    internal void Check()
    {
        InputException.Unless(
            Math.Abs(UptakeShift) <= 1 && Math.Abs(LiverShift) <= 1,
            "patient",
            "a shift of insulin's effect is not between -1 and 1",
            "Give it as a share, such as 0.1.");
        foreach (var (key, value) in (ReadOnlySpan<(string, double)>)[("s_g", SG), ("p2", P2), ("p3", P3), ("n", N), ("g_b", GB), ("i_b", IB), ("v", V), ("insulin_lag", InsulinLag)])
        {
            if (!Magnitude.IsOrdinary(value) || value < 0 || (key is "g_b" or "v" && value < 1e-9))
            {
                throw new InputException("patient." + key, FormattableString.Invariant($"no patient has the value {value}"), "Give a finite, positive value of ordinary size.");
            }
        }
    }
}

/// <summary>The state of a Bergman patient.</summary>
/// <param name="Glucose">Absolute glucose g, mg/dL.</param>
/// <param name="Action">Insulin action X above basal, 1/min.</param>
/// <param name="Insulin">Plasma insulin I above basal, mU/L.</param>
public readonly record struct PatientState(double Glucose, double Action, double Insulin)
{
    /// <summary>A, the action on glucose, where insulin lags.</summary>
    internal double? LaggedAction { get; init; }

    /// <summary>s, the glucose that the sensor sees, where it lags.</summary>
    internal double? Sensed { get; init; }

    internal State<Real> InReals => new(Glucose, Action, Insulin);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static PatientState Of<T>(in State<T> state, int lane = 0)
        where T : struct, ILanes<T> => new(state.G[lane], state.X[lane], state.I[lane]);
}

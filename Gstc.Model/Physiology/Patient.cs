namespace Gstc.Model;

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
    /// <summary>The rate that holds this patient at rest, n·I_b·V, in mU/min.</summary>
    public double BasalRate => N * IB * V;

    internal Bergman<Real> Plant => new(SG, P2, P3, N, GB, IB, V);

    /// <summary>Refuses values that the model has no meaning for. A simulated patient need not keep to a study's limits.</summary>
    internal void Check()
    {
        foreach (var (key, value) in (ReadOnlySpan<(string, double)>)[("s_g", SG), ("p2", P2), ("p3", P3), ("n", N), ("g_b", GB), ("i_b", IB), ("v", V)])
        {
            if (!Signal.IsOrdinary(value) || value < 0 || (key is "g_b" or "v" && value < 1e-9))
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
public readonly record struct PatientState(double Glucose, double Action, double Insulin);

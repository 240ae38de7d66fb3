namespace Gstc.Model;

/// <summary>A tracking funnel ρ(t) = (p − q)·exp(−μt) + q.</summary>
public sealed record Funnel
{
    /// <summary>A funnel that narrows from <paramref name="p"/> towards <paramref name="q"/> at the rate <paramref name="mu"/>.</summary>
    public Funnel(Exact p, Exact q, Exact mu)
    {
        (P, Q, Mu) = (p, q, Quantity.Narrowing.Check(mu, "mu"));
        InputException.Unless(q > 0, "q", "the funnel has no width", "Give a positive value.");
        InputException.Unless(p >= q, "p", $"p = {p} is below q = {q}", "A funnel starts at p and narrows to q, so give p at least q.");
    }

    /// <summary>The width at time 0.</summary>
    public Exact P { get; }

    /// <summary>The width approached.</summary>
    public Exact Q { get; }

    /// <summary>The rate of narrowing μ, 1/min.</summary>
    public Exact Mu { get; }

    /// <summary>A funnel that keeps one width.</summary>
    public static Funnel Constant(Exact width) => new(width, width, 0);
}

/// <summary>The settings of the three-stage law.</summary>
public sealed record Gains
{
    /// <summary>Checks and keeps the settings. Without a ramp, the law ramps from the middle of the safe range to its top.</summary>
    public Gains(Exact kappa1, Exact kappa2, Funnel funnelX, Funnel funnelI, Bounds? ramp = null)
    {
        ArgumentNullException.ThrowIfNull(funnelX);
        ArgumentNullException.ThrowIfNull(funnelI);
        if (ramp is { } given)
        {
            Quantity.CheckSpan(given, Quantity.RampStart, Quantity.RampEnd, "controller.ramp");
        }

        foreach (var (funnel, quantity, key) in new[] { (funnelX, Quantity.Action, "controller.funnel_x"), (funnelI, Quantity.Insulin, "controller.funnel_i") })
        {
            quantity.Check(funnel.P, key);
            quantity.Check(funnel.Q, key);
        }

        Kappa1 = Quantity.Action.Check(kappa1, "controller.kappa1");
        Kappa2 = Quantity.Insulin.Check(kappa2, "controller.kappa2");
        (FunnelX, FunnelI, Ramp) = (funnelX, funnelI, ramp);
    }

    /// <summary>κ1, the largest insulin action asked for, 1/min.</summary>
    public Exact Kappa1 { get; }

    /// <summary>κ2, the largest plasma insulin above basal asked for, mU/L.</summary>
    public Exact Kappa2 { get; }

    /// <summary>ρ_X, 1/min.</summary>
    public Funnel FunnelX { get; }

    /// <summary>ρ_I, mU/L.</summary>
    public Funnel FunnelI { get; }

    /// <summary>[r0, r1] in mg/dL where it is given; <see cref="Study.Ramp"/> is the one in force.</summary>
    public Bounds? Ramp { get; }
}

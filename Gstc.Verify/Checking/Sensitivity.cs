namespace Gstc.Verify.Checking;

/// <summary>Lower bounds on how one step passes on a difference in z = (I, X, A). Every rebate comes from these.</summary>
internal sealed record Sensitivity
{
    public Sensitivity(Interval ofInsulin, ActionFlow upstream, ActionFlow action, ActionFlow[] means, Interval substep)
    {
        Insulin = Math.Max(0, ofInsulin.Lo);
        Upstream = upstream.Least;
        Action = action.Least;

        // q as far as the start of each substep, and then for the whole sample.
        var integrals = new Slope[means.Length + 1];
        foreach (var (k, mean) in means.Index())
        {
            var before = integrals[k];
            var least = mean.Least;
            integrals[k + 1] = new(Add(before.Insulin, least.Insulin), Add(before.Upstream, least.Upstream), Add(before.Action, least.Action));
        }

        Direct = integrals[^1];
        Earned = [0, .. integrals[1..^1].Select(ShareOfDirect)];

        double Add(double sum, double mean) => Math.Max(0, (sum + (substep * mean)).Lo);
    }

    /// <summary>The next I rises at least this fast with I.</summary>
    public double Insulin { get; init; }

    /// <summary>The next X rises at least this fast with z.</summary>
    public Slope Upstream { get; init; }

    /// <summary>The next A rises at least this fast with z.</summary>
    public Slope Action { get; init; }

    /// <summary>q: the integral of A over a sample rises at least this fast with z.</summary>
    public Slope Direct { get; init; }

    /// <summary>The share of q, and so of the rebate on g, that has been earned by the start of each substep.</summary>
    public double[] Earned { get; init; }

    /// <summary>Φᵀℓ: ℓ·z⁺ rises at least this fast with z.</summary>
    public Slope Carried(Slope slope)
    {
        Interval onInsulin = slope.Insulin, onUpstream = slope.Upstream, onAction = slope.Action;
        var ofInsulin = (onInsulin * Insulin) + (onUpstream * Upstream.Insulin) + (onAction * Action.Insulin);
        var ofUpstream = (onUpstream * Upstream.Upstream) + (onAction * Action.Upstream);
        var ofAction = onAction * Action.Action;
        return new(Math.Max(0, ofInsulin.Lo), Math.Max(0, ofUpstream.Lo), Math.Max(0, ofAction.Lo));
    }

    private static double Share(double part, double whole) => whole > 0 ? Math.Clamp((part / (Interval)whole).Lo, 0, 1) : 1;

    private double ShareOfDirect(Slope part) =>
        Math.Min(Share(part.Insulin, Direct.Insulin), Math.Min(Share(part.Upstream, Direct.Upstream), Share(part.Action, Direct.Action)));
}

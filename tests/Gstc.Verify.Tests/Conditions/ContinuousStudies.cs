namespace Gstc.Verify.Tests;

/// <summary>Studies for the tests of the conditions.</summary>
internal static class ContinuousStudies
{
    public static Study Example(string name) => Study.Load(Repository.ExamplePath(name));

    public static Study WithGains(this Study study, Exact? kappa1 = null, Exact? kappa2 = null, Funnel funnelX = null, Funnel funnelI = null, Bounds? ramp = null) =>
        study.With(gains: new(
            kappa1 ?? study.Gains.Kappa1, kappa2 ?? study.Gains.Kappa2, funnelX ?? study.Gains.FunnelX, funnelI ?? study.Gains.FunnelI, ramp ?? study.Ramp));

    /// <summary>Wide and constant funnels, S_G = 0, exact estimates, no meals, and ramps inside and beyond the range all occur.</summary>
    public static Study Random(int seed)
    {
        var random = new SeededRandom((ulong)seed);
        var start = Draw(20, 130);
        return new(
            "random",
            new(70, 180),
            new(Chance(0.15) ? (Exact)0 : Spread(Draw(0.005, 0.03)), Spread(Draw(0.02, 0.07)), Spread(Draw(1e-5, 6e-5)), Spread(0.09), Spread(Draw(95, 135)), Spread(15), 12),
            MealBound.Rate(Chance(0.1) ? 0 : Draw(0.01, 2)),
            new(0, 144),
            Chance(0.25) ? new BoundedEstimator(0, 0) : new BoundedEstimator(Draw(1e-5, 2e-4), Draw(0.01, 0.2)),
            new(Draw(0.002, 0.02), Draw(3, 30), Narrowing(Draw(0.002, 0.01)), Narrowing(Draw(0.2, 3)), new(start, start + Draw(30, 170))));

        bool Chance(double probability) => random.NextDouble() < probability;

        Exact Draw(double low, double high) => Decimals.Near(random.Uniform(low, high), low / 100);

        Bounds Spread(Exact nominal) => Chance(0.2) ? nominal : Bounds.Around(nominal, Draw(0.01, 0.25));

        Funnel Narrowing(Exact q) => Chance(0.3) ? Funnel.Constant(q) : new(q * (Chance(0.5) ? Draw(1, 1.2) : Draw(1, 4)), q, Draw(0.001, 0.03));
    }

    public static string[] Failing(this IEnumerable<ConditionResult> conditions)
    {
        Assert.All(conditions, condition => Assert.True(condition.Holds is not null, condition.ToString()));
        return [.. conditions.Where(condition => condition.Holds == false).Select(condition => condition.Id)];
    }
}

namespace Gstc.Properties.Tests;

public class BatchTests
{
    [Theory]
    [InlineData("population-50g", 1440, 1e-8)]
    [InlineData("too-aggressive", 1440, 1e-8)]
    [InlineData("ekf", 1440, 1e-8)]
    [InlineData("awkward", 1440, 0.01)]
    [InlineData("fast", 300, 0.01)]
    [InlineData("subject-1", 1440, 1e-8)]
    [InlineData("everything", 700, 0.01)]
    [InlineData("unspaced", 700, 0.01)]
    [InlineData("funnels-overloaded", 90, 0.001)]
    public void AgreesWithTheScalarSimulator(string name, double duration, double tolerance)
    {
        ClosedLoop loop = Named(name);
        var batch = ScenarioBatch.For(loop, Generators.ClockOf(loop, duration));

        // The last group is not full.
        var scenarios = Array.ConvertAll(Drawn(loop, 61, duration), drawn => drawn.Scenario);
        foreach (var (fast, plain) in batch.Run(scenarios, default).Zip(scenarios.Select(scenario => loop.Run(scenario))))
        {
            Assert.Equal(plain.Glucose.Min, fast.Lowest, tolerance);
            Assert.Equal(plain.Glucose.Max, fast.Highest, tolerance);
            Assert.Equal(Math.Max(-plain.ActionError.Value.Min, plain.ActionError.Value.Max), fast.ActionError, tolerance);
            Assert.Equal(Math.Max(-plain.InsulinError.Value.Min, plain.InsulinError.Value.Max), fast.InsulinError, 10 * tolerance);
            Assert.Equal(plain.Rate.Min, fast.LeastRate, 500 * tolerance);
            Assert.Equal(plain.Rate.Max, fast.MostRate, 500 * tolerance);
        }
    }

    [Theory]
    [Trait("Category", "Determinism")]
    [InlineData("population-50g", 1440, "95D6D7A3641F2E56")]
    [InlineData("too-aggressive", 1440, "DD0DE673DA7BA13D")]
    [InlineData("kalman-filter", 1440, "04DB1018A7721151")]
    [InlineData("funnels-40g", 60, "9FBE8676C1ECE806")]
    public void EveryWidthGivesTheSameBits(string name, double duration, string expected)
    {
        ClosedLoop loop = Example(name);
        var clock = Generators.ClockOf(loop, duration);
        var scenarios = Array.ConvertAll(Generators.Sample(Generators.Cases(loop, clock), seed: 1, block: 0, 21), drawn => drawn.Scenario);

        Assert.All([1, 2, 4, 8], lanes =>
        {
            var reaches = ScenarioBatch.For(loop, clock, lanes).Run(scenarios, default);
            var figures = reaches.SelectMany(each => new[] { each.Lowest, each.Highest, each.LeastRate, each.MostRate, each.ActionError, each.InsulinError });
            Assert.Equal(expected, Fingerprint.Of(figures));
        });
    }

    [Fact]
    [Trait("Category", "Determinism")]
    public void ARunDoesNotDependOnItsLaneOrItsNeighbours()
    {
        ClosedLoop loop = Awkward();
        var (batch, group) = (ScenarioBatch.For(loop, Generators.ClockOf(loop, null)), Drawn(loop, 8).Select(drawn => drawn.Scenario).ToArray());
        var together = batch.Run(group, default);

        Assert.All(Enumerable.Range(0, 8), lane => Assert.Equal(together[lane], batch.Run([group[lane]], default)[0]));
    }

    [Fact]
    public void KeepsNoCaseButTheWorstFew()
    {
        ClosedLoop loop = Example("population-50g");
        var (cases, tally, seen) = (new CaseStream(loop, new() { Cases = 1000, Duration = 60 }), new Tally(), new List<WeakReference>());
        cases.Run(
            new(1, default),
            () => ScenarioBatch.For(loop, cases.Clock),
            (batch, block) =>
            {
                seen.AddRange(block.Select(drawn => new WeakReference(drawn.Scenario)));
                return Tally.Of(batch, block, loop.Limits, default);
            },
            tally.Add);
        GC.Collect();

        Assert.Equal(1000, seen.Count);
        Assert.InRange(seen.Count(scenario => scenario.IsAlive), 1, 100);
        GC.KeepAlive(tally);
    }
}

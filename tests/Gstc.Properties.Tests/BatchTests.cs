namespace Gstc.Properties.Tests;

public class BatchTests
{
    [Theory]
    [InlineData("population-50g", 1440, 1e-8)]
    [InlineData("too-aggressive", 1440, 1e-8)]
    [InlineData("ekf", 1440, 1e-8)]
    [InlineData("awkward", 1440, 0.01)]
    [InlineData("fast", 300, 0.01)]
    [InlineData("funnels-overloaded", 90, 0.001)]
    public void AgreesWithTheScalarSimulator(string name, double duration, double tolerance)
    {
        ClosedLoop loop = Named(name);
        var batch = loop.NewBatch(Generators.ClockOf(loop, duration));

        // The last group is not full.
        foreach (var group in Drawn(loop, 61, duration).Select(drawn => drawn.Scenario).Chunk(Lanes.Count))
        {
            var reach = batch.Run(group, default);
            for (var lane = 0; lane < group.Length; lane++)
            {
                var (fast, plain) = (reach[lane], loop.Run(group[lane]));
                Assert.Equal(plain.Glucose.Min, fast.Lowest, tolerance);
                Assert.Equal(plain.Glucose.Max, fast.Highest, tolerance);
                Assert.Equal(Math.Max(-plain.ActionError.Value.Min, plain.ActionError.Value.Max), fast.ActionError, tolerance);
                Assert.Equal(Math.Max(-plain.InsulinError.Value.Min, plain.InsulinError.Value.Max), fast.InsulinError, 10 * tolerance);
                Assert.Equal(plain.Rate.Min, fast.LeastRate, 500 * tolerance);
                Assert.Equal(plain.Rate.Max, fast.MostRate, 500 * tolerance);
            }
        }
    }

    [Fact]
    public void ARunDoesNotDependOnItsLaneOrItsNeighbours()
    {
        ClosedLoop loop = Awkward();
        var (batch, group) = (loop.NewBatch(Generators.ClockOf(loop, null)), Drawn(loop, 8).Select(drawn => drawn.Scenario).ToArray());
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
            () => loop.NewBatch(cases.Clock),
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

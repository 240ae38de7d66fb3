namespace Gstc.Model.Tests;

public class SeededRandomTests
{
    [Fact]
    public void ItIsSplitMix64()
    {
        var random = new SeededRandom(0);
        Assert.Equal<ulong>([0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F], [random.NextUInt64(), random.NextUInt64(), random.NextUInt64()]);
    }

    [Fact]
    public void StreamsDependOnSeedAndIndexAlone()
    {
        var used = new SeededRandom(1);
        used.NextDouble();
        Assert.Equal(new SeededRandom(1).Split(7).NextUInt64(), used.Split(7).NextUInt64());
        var streams = Enumerable.Range(0, 2500).Select(k => new SeededRandom(k / 50).Split(k % 50));
        Assert.Distinct(streams.SelectMany(stream => new[] { stream.NextUInt64(), stream.NextUInt64() }));
    }

    [Fact]
    public void DrawsHaveTheirDistributions()
    {
        var random = new SeededRandom(5);
        var draws = Enumerable.Range(0, 40_000).Select(_ => (Normal: random.Normal(), Uniform: random.Uniform(2, 4), Die: random.Next(6))).ToArray();
        Assert.Equal(0, draws.Average(draw => draw.Normal), 0.02);
        Assert.Equal(1, draws.Average(draw => draw.Normal * draw.Normal), 0.03);
        Assert.Equal(3, draws.Average(draw => draw.Uniform), 0.02);
        Assert.Equal([0, 1, 2, 3, 4, 5], draws.Select(draw => draw.Die).Distinct().Order());
    }
}

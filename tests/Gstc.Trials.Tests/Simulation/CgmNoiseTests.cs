using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Gstc.Trials.Tests;

public class CgmNoiseTests
{
    [Fact]
    public void Knots_follow_the_published_series_across_blocks()
    {
        var (noise, draws) = (new CgmNoise(450, new SeededRandom(3L).Normal), new SeededRandom(3L));
        var series = draws.Normal();
        for (var knot = 0; knot <= 30; knot++)
        {
            Assert.Equal(-5.47 + (15.9574 * Math.Sinh((series + 0.5444) / 1.6898)), noise.At(15 * knot), 1e-9);
            series = 0.7 * (series + draws.Normal());
        }
    }

    [Fact]
    public void Between_knots_it_is_the_not_a_knot_spline()
    {
        // That spline is the interpolant among cubics with breaks at all knots but the two at each end.
        static double[] Basis(double x) => [1, x, x * x, x * x * x, .. Enumerable.Range(2, 7).Select(knot => Math.Pow(Math.Max(0, x - knot), 3))];
        var noise = new CgmNoise(300, new SeededRandom(4L).Normal);
        var weights = Matrix<double>.Build.DenseOfRowArrays(Enumerable.Range(0, 11).Select(knot => Basis(knot)))
            .Solve(Vector<double>.Build.Dense(11, knot => noise.At(150 + (15 * knot))));
        for (var minute = 0; minute <= 150; minute++)
        {
            Assert.Equal(weights * Vector<double>.Build.Dense(Basis(minute / 15.0)), noise.At(150 + minute), 1e-6);
        }
    }

    [Fact]
    public void Its_mean_and_spread_are_those_of_the_johnson_distribution()
    {
        var noise = new CgmNoise(500_000, new SeededRandom(5L).Normal);
        var (mean, deviation) = Enumerable.Range(0, 33_000).Select(knot => noise.At(15 * knot)).MeanStandardDeviation();
        var (w, shift) = (Math.Exp(0.49 / 0.51 / (1.6898 * 1.6898)), 0.5444 / 1.6898);
        Assert.Equal(-5.47 + (15.9574 * Math.Sqrt(w) * Math.Sinh(shift)), mean, 0.5);
        Assert.Equal(15.9574 * Math.Sqrt((w - 1) * ((w * Math.Cosh(2 * shift)) + 1) / 2), deviation, 0.5);
    }
}

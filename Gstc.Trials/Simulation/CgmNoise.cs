using MathNet.Numerics.Interpolation;

namespace Gstc.Trials;

/// <summary>
/// The error of a continuous glucose monitor as simglucose draws it: an autoregressive series on knots 15 minutes apart, given a
/// Johnson SU distribution and joined by cubic splines over blocks of 150 minutes.
/// </summary>
internal sealed class CgmNoise
{
    /// <summary>The lowest and highest reading that the sensor shows, mg/dL.</summary>
    public const double Floor = 39, Ceiling = 600;

    private const double Memory = 0.7, Gamma = -0.5444, Delta = 1.6898, Lambda = 15.9574, Xi = -5.47;
    private const int KnotMinutes = 15, BlockKnots = 10, BlockMinutes = KnotMinutes * BlockKnots;

    private static readonly double[] InnerKnots = [.. Enumerable.Range(1, BlockKnots - 1).Select(knot => (double)knot)];

    private readonly CubicSpline[] blocks;

    /// <summary>Noise for <paramref name="duration"/> minutes from the standard normal draws of <paramref name="normal"/>.</summary>
    public CgmNoise(double duration, Func<double> normal)
    {
        blocks = new CubicSpline[(int)(duration / BlockMinutes) + 1];
        var series = normal();
        var y = new double[BlockKnots + 1];
        for (var block = 0; block < blocks.Length; block++)
        {
            for (var knot = 0; knot <= BlockKnots; knot++)
            {
                series = knot == 0 ? series : Memory * (series + normal());
                y[knot] = Xi + (Lambda * Math.Sinh((series - Gamma) / Delta));
            }

            // A not-a-knot spline is one cubic over its first two intervals, so its curvature at the second knot is the second
            // difference there, and likewise at the other end. It is thus the inner knots' spline with those curvatures, extended.
            blocks[block] = CubicSpline.InterpolateBoundariesSorted(
                InnerKnots,
                y[1..^1],
                SplineBoundaryCondition.SecondDerivative,
                y[0] - (2 * y[1]) + y[2],
                SplineBoundaryCondition.SecondDerivative,
                y[^3] - (2 * y[^2]) + y[^1]);
        }
    }

    /// <summary>The error at <paramref name="minute"/>, mg/dL.</summary>
    public double At(double minute)
    {
        var block = Math.Min((int)(minute / BlockMinutes), blocks.Length - 1);
        return blocks[block].Interpolate((minute - (block * BlockMinutes)) / KnotMinutes);
    }
}

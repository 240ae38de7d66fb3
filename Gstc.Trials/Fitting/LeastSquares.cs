using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using Point = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Gstc.Trials;

/// <summary>
/// Fits a <see cref="FittedModel"/> to the logarithms of those of a log's readings that are <paramref name="used"/>, by Levenberg and Marquardt's method.
/// A point holds the logarithm of each parameter over its usual value, and a weak pull towards 0 settles what the log leaves open.
/// </summary>
internal sealed class LeastSquares(LogGrid log, int[] used, CancellationToken cancellation)
{
    private const int MostIterations = 60;

    /// <summary>Five weeks of readings.</summary>
    private const int MostSearched = 10_000;

    private const double Nudge = 1e-5;

    /// <summary>Errors of the sensor and of the model last about so many minutes, so readings that are closer than this say little more than one.</summary>
    private const double Persistence = 100;

    /// <summary>A parameter that is e times its usual value costs as much as one independent reading that is missed by this share.</summary>
    private const double Pull = 0.1;

    /// <summary>
    /// Where basal insulin's action exceeds S_G, the model's glucose grows exponentially with the pump off, as no person's does, and no proof can
    /// bound it. Good fits often have a small excess, and a pull on that would understate insulin, so it starts at this rate, 1/min, and is steep.
    /// </summary>
    private const double Runaway = 0.015, RunawayScale = 0.001;

    /// <summary>G_b, S_G, the action of basal insulin, the three lags, V_G and the peak time.</summary>
    private static readonly (double Usual, double Least, double Most)[] Axes =
    [
        (130, 30, 600), (0.008, 0.001, 0.1), (0.005, 0.00005, 0.1), (90, 5, 500), (50, 5, 500), (20, 5, 500), (200, 15, 1900), (45, 10, 300),
    ];

    /// <summary>The usual patient, and quick and slow ones on whom insulin acts strongly or weakly.</summary>
    private static readonly double[][] Starts =
    [
        [0, 0, 0, 0, 0, 0, 0, 0],
        [0, 1, 1, -0.5, -0.5, -0.5, -0.7, -0.3],
        [0, -1, -0.7, 0.5, 0.5, 0.5, 0.5, 0.3],
        [0, 0.7, -0.7, 0.7, 0, -0.7, -0.7, 0.7],
        [0, -0.7, 0.7, 0, 0.3, 0.7, 0.3, -0.5],
    ];

    /// <summary>The readings that count as one independent one.</summary>
    private readonly double crowding = Math.Max(1, log.Readings.Count * Persistence / log.Minutes);

    /// <summary>How far a <paramref name="prediction"/> misses a <paramref name="reading"/>, as a logarithm. A run that diverges misses by much, not by NaN.</summary>
    public static double Miss(double prediction, double reading) => Math.Log((prediction > 1 ? Math.Min(prediction, 1e4) : 1) / reading);

    /// <summary>The best of the fits from all starts. In a long log the first readings choose among them.</summary>
    public Point Search() => used.Length > MostSearched
        ? Descend(new LeastSquares(log, used[..MostSearched], cancellation).Search())
        : Starts.AsParallel().AsOrdered().WithCancellation(cancellation).Select(start => Descend(CreateVector.DenseOfArray(start))).ToList().MinBy(Squares)!;

    /// <summary>The nearest best fit from a <paramref name="start"/>.</summary>
    public Point Descend(Point start)
    {
        var zeros = CreateVector.Dense<double>(used.Length + Pulls(start).Length);
        var objective = ObjectiveFunction.NonlinearModel((point, _) => Misses([point])[0], (point, _) => Slopes(point), zeros, zeros);
        var minimizer = new LevenbergMarquardtMinimizer(initialMu: 0.01, gradientTolerance: 1e-6, stepTolerance: 1e-4, maximumIterations: MostIterations);
        return minimizer.FindMinimum(objective, start).MinimizingPoint;
    }

    /// <summary>The standard error of <see cref="FittedModel.BolusEffect"/> at a best fit, from the curvature there.</summary>
    public double EffectError(Point fit)
    {
        var slopes = Slopes(fit);
        var variance = crowding * Math.Max(Squares(fit) / used.Length, Pull * Pull);
        var gradient = CreateVector.DenseOfEnumerable(Nudged(fit).Select(point => (ModelAt(point).BolusEffect() - ModelAt(fit).BolusEffect()) / Nudge));
        return Math.Sqrt(variance * gradient.DotProduct(slopes.TransposeThisAndMultiply(slopes).Solve(gradient)));
    }

    /// <summary>What the fit makes least.</summary>
    public double Squares(Point point) => Misses([point])[0].Sum(miss => miss * miss);

    public FittedModel ModelAt(Point point)
    {
        double[] values = [.. Axes.Select((axis, k) => Math.Clamp(axis.Usual * Math.Exp(point[k]), axis.Least, axis.Most))];
        return new(log.UsualBasal, values[0], values[1], values[2] / log.UsualBasal, [.. values[3..6].OrderDescending()], values[6], values[7]);
    }

    private static IEnumerable<Point> Nudged(Point point) => Enumerable.Range(0, Axes.Length).Select(axis => point.MapIndexed((k, value) => k == axis ? value + Nudge : value));

    /// <summary>For each point, the misses of the readings and then the pulls.</summary>
    private Point[] Misses(Point[] points)
    {
        var predictions = FreeRun.Predict(log, Array.ConvertAll(points, point => ModelAt(point).Runner), cancellation, used[^1] + 1);
        var weight = Pull * Math.Sqrt(crowding);
        return [.. points.Select(Pulls).Zip(predictions, (pulls, predicted) => CreateVector.Dense(
            used.Length + pulls.Length, k => k < used.Length ? Miss(predicted[used[k]], log.Readings[used[k]].Glucose) : weight * pulls[k - used.Length]))];
    }

    private double[] Pulls(Point point)
    {
        var model = ModelAt(point);
        return [.. point, Math.Max(0, (model.Gain * model.Basal) - model.SG - Runaway) / RunawayScale];
    }

    private Matrix<double> Slopes(Point point)
    {
        var misses = Misses([.. Nudged(point), point]);
        return CreateMatrix.DenseOfColumnVectors(misses[..^1].Select(moved => (moved - misses[^1]) / Nudge));
    }
}

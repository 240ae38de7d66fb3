using Gstc.Model;

namespace Gstc.Verify.Tuning;

/// <summary>
/// The matrix-adaptation evolution strategy. It uses only the order of scores, so it copes with the steps and ridges that a
/// grid and a least margin give them, and a whole generation can be scored at once.
/// </summary>
internal sealed class Evolution
{
    public const int Offspring = 12;

    private static readonly double[] Weights = Normalise([.. Enumerable.Range(1, Offspring / 2).Select(rank => Math.Log((Offspring + 1) / (2.0 * rank)))]);
    private static readonly double Parents = 1 / Weights.Sum(weight => weight * weight);

    private readonly SeededRandom random;
    private readonly int size;
    private readonly double[] path;
    private double[][] shape;

    public Evolution(double[] mean, double step, SeededRandom random)
    {
        (Mean, Step, this.random, size, path) = (mean, step, random, mean.Length, new double[mean.Length]);
        shape = Matrix((row, column) => row == column ? 1 : 0);
    }

    public double[] Mean { get; set; }

    /// <summary>About how far offspring lie from the mean.</summary>
    public double Step { get; set; }

    /// <summary>Draws a generation, has <paramref name="score"/> judge it, and moves towards its higher scores.</summary>
    public void Advance(Func<double[][], double[]> score)
    {
        double[][] draws = [.. Enumerable.Range(0, Offspring).Select(_ => Vector(_ => random.Normal()))];
        var scores = score([.. draws.Select(Point)]);
        double[][] best = [.. Enumerable.Range(0, Offspring).OrderByDescending(k => scores[k]).Take(Weights.Length).Select(k => draws[k])];
        var move = Vector(axis => Average(draw => draw[axis]));
        Mean = Point(move);

        var pathRate = (Parents + 2) / (size + Parents + 5);
        var trendRate = 2 / (((size + 1.3) * (size + 1.3)) + Parents);
        var spreadRate = 2 * (Parents - 2 + (1 / Parents)) / (((size + 2) * (size + 2)) + Parents);
        for (var axis = 0; axis < size; axis++)
        {
            path[axis] = ((1 - pathRate) * path[axis]) + (Math.Sqrt(Parents * pathRate * (2 - pathRate)) * move[axis]);
        }

        var change = Matrix((row, column) => (row == column ? 1 - ((trendRate + spreadRate) / 2) : 0)
            + (((trendRate * path[row] * path[column]) + (spreadRate * Average(draw => draw[row] * draw[column]))) / 2));
        shape = Matrix((row, column) => Dot(shape[row], change[column]));

        // A path longer than chance would make it means that the moves agree, so longer ones would get there sooner.
        Step = Math.Min(1, Step * Math.Exp(pathRate / 2 * ((Dot(path, path) / size) - 1)));

        double Average(Func<double[], double> of) => Dot(Weights, [.. best.Select(of)]);
    }

    private static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();

    private static double[] Normalise(double[] weights) => [.. weights.Select(weight => weight / weights.Sum())];

    private double[] Point(double[] draw) => Vector(axis => Mean[axis] + (Step * Dot(shape[axis], draw)));

    private double[] Vector(Func<int, double> entry) => [.. Enumerable.Range(0, size).Select(entry)];

    private double[][] Matrix(Func<int, int, double> entry) => [.. Enumerable.Range(0, size).Select(row => Vector(column => entry(row, column)))];
}

namespace Gstc.Model.Tests;

public class EkfTests
{
    private static readonly Study Filtered = Study.Parse(Examples.Edited("\"observer\"", "\"ekf\"\nprocess_g = 3\nprocess_x = 1e-4\nprocess_i = 0.5\nmeasurement = 4"));

    [Fact]
    public void ItAgreesWithTheFilterInMatrices()
    {
        const double t = 5, sG = 0.028, p2 = 0.025, p3 = 1.3e-5, n = 5.0 / 54, r = 16;
        var (ekf, random) = (new EkfController(Filtered), new SeededRandom(8));
        var state = ekf.Initial;
        double[,] q = { { 9 * t, 0, 0 }, { 0, 1e-8 * t, 0 }, { 0, 0, 0.25 * t } };
        double[,] sigma = { { r, 0, 0 }, { 0, q[1, 1], 0 }, { 0, 0, q[2, 2] } };
        double[] x = [80, 0, 0];
        for (var k = 0; k < 300; k++)
        {
            var reading = k % 11 == 10 ? double.NaN : 130 + (50 * Math.Sin(k / 10.0)) + (4 * random.Normal());
            if (!double.IsNaN(reading))
            {
                double[] gain = [.. Enumerable.Range(0, 3).Select(i => sigma[i, 0] / (sigma[0, 0] + r))];
                x = [.. x.Select((value, i) => value + (gain[i] * (reading - x[0])))];
                sigma = Sandwich(Matrix((i, j) => (i == j ? 1 : 0) - (j == 0 ? gain[i] : 0)), sigma, Matrix((i, j) => gain[i] * r * gain[j]));
            }

            var (updated, decision) = (ekf.Update(state, reading), ekf.Step(state, k * t, reading));
            double[] radii = [3 * Math.Sqrt(sigma[0, 0]), 3 * Math.Sqrt(sigma[1, 1]), 3 * Math.Sqrt(sigma[2, 2])];
            Close(x, updated.Mean);
            Close(radii, updated.ThreeSigma);
            Close([((0.0308 + 0.0137 + 0.0096 + radii[1]) * radii[0]) + (180 * radii[1]) + 4.292, (p3 * radii[2]) + (0.03 * radii[1]), n * radii[2]], ekf.DerivativeBounds(updated));
            Assert.Equal(new ControlLaw(Filtered).Evaluate(k * t, reading, new(x[1], x[2])).Rate, decision.Rate, 1e-7);

            sigma = Sandwich(new[,] { { 1 - (t * (sG + x[1])), -t * x[0], 0 }, { 0, 1 - (t * p2), t * p3 }, { 0, 0, 1 - (t * n) } }, sigma, q);
            x = [x[0] + (t * ((-sG * (x[0] - 80)) - (x[1] * x[0]))), x[1] + (t * ((p3 * x[2]) - (p2 * x[1]))), x[2] + (t * ((-n * (x[2] + 15)) + (decision.Rate / 12)))];
            state = decision.Next;
        }

        static void Close(double[] expected, PatientState actual) =>
            Assert.Equal(expected, [actual.Glucose, actual.Action, actual.Insulin], (a, b) => Math.Abs(a - b) <= 1e-8 * Math.Abs(a));
    }

    [Fact]
    public void WildReadingsNeverYieldNaN()
    {
        var (ekf, random) = (new EkfController(Filtered), new SeededRandom(9));
        var state = ekf.Initial;
        for (var k = 0; k < 20_000; k++)
        {
            var reading = random.Next(20) > 0 ? 120 : random.Uniform(-1, 1) * Math.Pow(10, random.Next(2) == 0 ? random.Next(12) : random.Next(309));
            var (decision, radii) = (ekf.Step(state, 5 * k, reading), ekf.Update(state, reading).ThreeSigma);
            Assert.InRange(decision.Rate, 0, 144);
            Assert.True(double.IsFinite(radii.Glucose + radii.Action + radii.Insulin) && !double.IsNaN(decision.Stages.Value.InsulinError), $"step {k}");
            state = decision.Next;
        }
    }

    [Fact]
    public void TooLongASampleTimeIsWarnedOfAndOverdosesOnlyWithTheFilter()
    {
        var observed = Examples.Load("nominal-70g").With(device: new(15, 144));
        var (filtered, fasting) = (observed.With(estimator: new EkfEstimator()), new Scenario(observed.Population.Nominal, 1440));
        Assert.Equal(41.2, Simulator.Run(filtered, fasting).Glucose.Min, 0.05);
        Assert.Equal(80, Simulator.Run(observed, fasting).Glucose.Min, 0.05);
        Assert.Contains("1/n = 10.8 min", EkfController.OvershootWarning(filtered));
        Assert.Null(EkfController.OvershootWarning(observed));
        Assert.Null(EkfController.OvershootWarning(filtered.With(device: new(10, 144))));
    }

    private static double[,] Matrix(Func<int, int, double> entry) => new[,]
    {
        { entry(0, 0), entry(0, 1), entry(0, 2) }, { entry(1, 0), entry(1, 1), entry(1, 2) }, { entry(2, 0), entry(2, 1), entry(2, 2) },
    };

    /// <summary>A·Σ·Aᵀ + B.</summary>
    private static double[,] Sandwich(double[,] a, double[,] sigma, double[,] b) =>
        Matrix((i, j) => b[i, j] + Enumerable.Range(0, 9).Sum(k => a[i, k / 3] * sigma[k / 3, k % 3] * a[j, k % 3]));
}

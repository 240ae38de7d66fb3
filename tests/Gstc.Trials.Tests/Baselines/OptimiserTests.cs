using MathNet.Numerics.LinearAlgebra;

namespace Gstc.Trials.Tests;

/// <summary>Each optimiser against a solution that shares no code with it: the model, the cost and the search are all written again here.</summary>
public class OptimiserTests
{
    private const double MealMemory = 60, Basal = 50.0 / 3, Low = 75.5, High = 174.5;

    private static readonly MpcTuning Tuning = new(InsulinWeight: 0.3, LimitWeight: 20, FilterTime: 10, MealMemory);
    private static readonly int[] MoveOfStep = [0, 1, 2, 3, 4, 4, 5, 5, 5, 5, 6, 6, 6, 6, 6, 6, 7, 7, 7, 7, 7, 7, 7, 7];

    /// <summary>g, X, I and D: no limit met, then the full pump with the upper limit, no insulin with the lower limit, and both.</summary>
    public static TheoryData<double, double, double, double> Beliefs => new() { { 95, 0.001, 3, 0.5 }, { 190, 0, 0, 6 }, { 78, 0.012, 30, 0 }, { 200, 0.04, 110, 0.5 } };

    [Fact]
    public void TheQpSolverFindsTheBestOfAllActiveSets()
    {
        const int N = 5;
        var (random, atBounds) = (new SeededRandom(3UL), 0);
        for (var round = 0; round < 100; round++)
        {
            var root = CreateMatrix.Dense(N, N, (_, _) => random.Uniform(-1, 1));
            var (h, c) = ((root * root.Transpose()) + (0.01 * CreateMatrix.DenseIdentity<double>(N)), CreateVector.Dense(N, _ => random.Uniform(-2, 2)));
            double[] lower = [.. c.Select(_ => random.Uniform(-2, 0))], upper = [.. c.Select((_, i) => i == round % 20 ? lower[i] : random.Uniform(0, 2))];
            double[] x = [.. c.Select((_, i) => round % 2 == 0 ? lower[i] : random.Uniform(lower[i], upper[i]))];

            Assert.True(BoxQp.Solve(h.ToRowMajorArray(), c.ToArray(), lower, upper, x));

            var best = Enumerable.Range(0, 243).Select(OnFace).Where(y => y.Select((value, i) => value >= lower[i] - 1e-9 && value <= upper[i] + 1e-9).All(inside => inside))
                .MinBy(y => (0.5 * y * h * y) + (c * y));
            Assert.All(Enumerable.Range(0, N), i => Assert.Equal(best[i], x[i], 1e-7));
            atBounds += x.Where((value, i) => value == lower[i] || value == upper[i]).Count();

            // Digit i of the face in base 3: free, at the lower bound or at the upper.
            Vector<double> OnFace(int face)
            {
                int Digit(int i) => face / (int)Math.Pow(3, i) % 3;
                return CreateMatrix.Dense(N, N, (i, j) => Digit(i) == 0 ? h[i, j] : i == j ? 1 : 0)
                    .Solve(CreateVector.Dense(N, i => Digit(i) switch { 0 => -c[i], 1 => lower[i], _ => upper[i] }));
            }
        }

        Assert.InRange(atBounds, 100, 400);
    }

    [Fact]
    public void TheQpSolverSaysWhenItCannotSolveAndStaysInTheBox()
    {
        double[] x = [0.5, 0.5];

        Assert.False(BoxQp.Solve([1, 2, 2, 1], [1, 1], [0, 0], [1, 1], x));
        Assert.Equal([0.5, 0.5], x);
    }

    [Theory]
    [MemberData(nameof(Beliefs))]
    public void LinearMpcAgreesWithCoordinateDescent(double g, double x, double i, double d) => AssertOptimal(new LinearMpc(PaperStudy.Observer, Tuning), [g, x, i, d], linear: true);

    [Theory]
    [MemberData(nameof(Beliefs))]
    public void NonlinearMpcAgreesWithCoordinateDescent(double g, double x, double i, double d) => AssertOptimal(new NonlinearMpc(PaperStudy.Observer, Tuning), [g, x, i, d], linear: false);

    [Fact]
    public void TheTwoMpcsDifferAwayFromRest()
    {
        var belief = new Belief<Real>(new(200, 0.02, 40), 1);

        Assert.NotEqual(new LinearMpc(PaperStudy.Observer, Tuning).Plan(belief, default)[0], new NonlinearMpc(PaperStudy.Observer, Tuning).Plan(belief, default)[0], 5.0);
    }

    [Theory]
    [InlineData(100, 0, 0, 1, 30, "unchanged")]
    [InlineData(82, 0, 20, 0.2, 144, "lowered")]
    [InlineData(120, 0, -10, 2.6, 0, "raised")]
    [InlineData(76, 0.02, 50, 0, 50, "off")]
    public void TheBarrierFilterGivesTheNearestRateOfAScan(double g, double x, double i, double d, double wanted, string outcome)
    {
        var controller = new PidCbfController(PaperStudy.Observer, new(1, 0, 0, BarrierTime: 40, 10, MealMemory));

        var filtered = controller.Filter(new(new(g, x, i), d), wanted);

        // The filter predicts in five-minute steps, which is good to 0.005 mg/dL: it must lie between the scans for barriers moved that far.
        var (strict, lax) = (Scan(0.005), Scan(-0.005));
        Assert.InRange(filtered, Math.Min(strict, lax) - 0.1, Math.Max(strict, lax) + 0.1);
        Assert.Equal(strict, lax, 6.0);
        Assert.Equal(outcome, filtered == wanted ? "unchanged" : filtered == 0 ? "off" : filtered < wanted ? "lowered" : filtered < 144 ? "raised" : "full");

        double Scan(double room) => Enumerable.Range(0, 1441).Select(k => k / 10.0).OrderBy(rate => Math.Abs(rate - wanted)).FirstOrDefault(rate =>
            Keeps(Glucose([g, x, i, d], step => step == 0 ? rate : 0, false).Select(value => value - Low - room), g - Low)
            && Keeps(Glucose([g, x, i, d], step => step == 0 ? rate : 144, false).Select(value => High - value - room), High - g));

        static bool Keeps(IEnumerable<double> barrier, double start) => barrier.Select((h, step) => h >= start * Math.Exp(-5.0 * (step + 1) / 40)).All(holds => holds);
    }

    [Theory]
    [MemberData(nameof(Beliefs))]
    public void TheEquivalentControlHoldsTheSlidingSurfaceStill(double g, double x, double i, double d)
    {
        var controller = new SlidingModeController(PaperStudy.Observer, new(SurfaceTime: 12, 100, 0.3, 10, MealMemory));
        var (surface, equivalent) = controller.Surface(new(new(g, x, i), d));

        Assert.Equal(0, Drift(equivalent), 1e-6);
        Assert.Equal(-50 * g * 1.3e-5 / 12, Drift(equivalent + 50), 1e-6);

        double Drift(double rate)
        {
            var start = CreateVector.Dense([g, x, i, d]);
            var y = MathNet.Numerics.OdeSolvers.RungeKutta.FourthOrder(start, 0, 1e-4, 2, (_, y) => CreateVector.Dense(Rates([.. y], rate, false)))[^1];
            return (controller.Surface(new(new(y[0], y[1], y[2]), y[3])).Surface - surface) / 1e-4;
        }
    }

    private static void AssertOptimal(Mpc mpc, double[] start, bool linear)
    {
        var plan = mpc.Plan(new(new(start[0], start[1], start[2]), start[3]), default);

        // Each move in turn goes to the bottom of the parabola through three costs.
        var rates = Enumerable.Repeat(Basal, 8).ToArray();
        for (var (sweep, moved) = (0, 1.0); moved > 1e-3 && sweep < 2000; sweep++)
        {
            moved = 0;
            for (var move = 0; move < 8; move++)
            {
                var (below, here, above) = (CostWith(move, -0.1), Cost(rates), CostWith(move, 0.1));
                var next = Math.Clamp(rates[move] - Math.Clamp(0.05 * (above - below) / (above - (2 * here) + below), -10, 10), 0, 144);
                (moved, rates[move]) = (Math.Max(moved, Math.Abs(next - rates[move])), next);
            }
        }

        double[] ours = [.. rates.Select((_, move) => Basal + plan[move])];
        Assert.All(ours, rate => Assert.InRange(rate, -1e-12, 144 + 1e-12));
        Assert.All(rates.Zip(ours), pair => Assert.Equal(pair.First, pair.Second, 0.2));
        Assert.Equal(1, Cost(ours) / Cost(rates), 1e-5);

        double CostWith(int move, double change) => Cost([.. rates.Select((rate, k) => k == move ? rate + change : rate)]);

        double Cost(double[] moves) =>
            Glucose(start, step => moves[MoveOfStep[step]], linear).Sum(g => Math.Pow(g - 80, 2) + (Tuning.LimitWeight * Math.Pow(Math.Max(0, Math.Max(g - High, Low - g)), 2)))
            + MoveOfStep.Sum(move => Tuning.InsulinWeight * Math.Pow(moves[move] - Basal, 2));
    }

    /// <summary>Glucose every five minutes for two hours, by the midpoint rule in quarter minutes.</summary>
    private static IEnumerable<double> Glucose(double[] y, Func<int, double> rate, bool linear)
    {
        for (var step = 0; step < 24; step++)
        {
            for (var k = 0; k < 20; k++)
            {
                y = After(y, 0.25, Rates(After(y, 0.125, Rates(y, rate(step), linear)), rate(step), linear));
            }

            yield return y[0];
        }

        static double[] After(double[] y, double h, double[] r) => [y[0] + (h * r[0]), y[1] + (h * r[1]), y[2] + (h * r[2]), y[3] + (h * r[3])];
    }

    private static double[] Rates(double[] y, double rate, bool linear) =>
        [(-0.028 * (y[0] - 80)) - (y[1] * (linear ? 80 : y[0])) + y[3], (-0.025 * y[1]) + (1.3e-5 * y[2]), (-5.0 / 54 * (y[2] + 15)) + (rate / 12), -y[3] / MealMemory];
}

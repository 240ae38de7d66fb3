namespace Gstc.Model.Tests;

[Trait("Category", "Determinism")]
public sealed class LanesTests
{
    private static readonly double[] Values = [0.1, -2.5, 3, 0, -0.0, double.NaN, double.PositiveInfinity, 1e-310, 0.75, -1e300, 1, 3, 7.5, -0.3, 2, 1e17];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void EachLaneGivesWhatADoubleGives(int lanes) => Assert.Equal(lanes, LaneWidth.Run(new EveryOperation(), lanes));

    [Fact]
    public void TheWidthIsTheProcessorsOwn() => Assert.Equal(LaneWidth.Native, LaneWidth.Run(new EveryOperation()));

    [Fact]
    public void TheLogisticFunctionIsExactToRounding()
    {
        var random = new SeededRandom(3);
        double[] arguments = [0, -5000, 5000, .. Enumerable.Range(0, 10_000).Select(_ => Math.Pow(random.Uniform(-4, 4), 3))];
        Assert.All(arguments, x => Assert.Equal(1 / (1 + Math.Exp(x)), Lanewise.Logistic<Real>(x).Value, 1e-15));
    }

    [Fact]
    public void TheLogarithmIsExactToRounding()
    {
        var random = new SeededRandom(4);
        double[] arguments = [1 + 1e-9, 1e-300, 1e300, .. Enumerable.Range(0, 10_000).Select(_ => Math.Exp(random.Uniform(-8, 8)))];
        Assert.All(arguments, x => Assert.Equal(1, Lanewise.Log(x)[0] / Math.Log(x), 1e-15));
    }

    private sealed class EveryOperation : ILaneWork<int>
    {
        public int Run<T>()
            where T : struct, ILanes<T>
        {
            for (var first = 0; first <= Values.Length - T.Count; first++)
            {
                for (var second = 0; second <= Values.Length - T.Count; second++)
                {
                    Check(T.Load(Values.AsSpan(first)), T.Load(ref Values[0], second));
                }
            }

            return T.Count;
        }

        private static void Check<T>(T left, T right)
            where T : struct, ILanes<T>
        {
            var less = T.LessThan(left, right);
            Same((left * right) + left, (a, b) => (a * b) + a);
            Same((-left / right) - T.FromInteger(3), (a, b) => (-a / b) - 3);
            Same(T.Min(left, right), Math.Min);
            Same(T.Max(left, right), Math.Max);
            Same(T.Sqrt(T.Abs(left)) + T.Floor(right), (a, b) => Math.Sqrt(Math.Abs(a)) + Math.Floor(b));
            Same(Lanewise.LogisticSum(T.ClampToUnit(left) * -70, 3), (a, _) => (Lanewise.Logistic(Real.ClampToUnit(a) * -70) + Lanewise.Logistic<Real>(3)).Value);
            Same(Pump.Deliver(left), (a, _) => a > 0 && double.IsFinite(a) ? a : 0);
            Same(T.ClampToUnit(left), (a, _) => a > 0 ? Math.Min(a, 1) : 0);
            Same(T.Select(less, T.MinNative(left, right), 5), (a, b) => a < b ? a : 5);
            Same(T.And(less, T.MaxNative(left, right)), (a, b) => a < b ? b : 0);
            Same(T.And(T.Or(T.GreaterThan(left, right), T.Equal(left, right)), 1), (a, b) => a >= b ? 1 : 0);
            Same(T.And(T.GreaterThanOrEqual(left, right), 1), (a, b) => a >= b ? 1 : 0);
            Same(T.And(T.LessThanOrEqual(left, right), 1), (a, b) => a <= b ? 1 : 0);

            var lanes = Enumerable.Range(0, T.Count).ToList();
            var holding = lanes.FindAll(lane => left[lane] < right[lane]);
            Assert.Equal(holding.Sum(lane => 1 << lane), T.Bits(less));
            Assert.Equal(holding.Count > 0, T.Any(less));
            Assert.Equal(holding.Count == T.Count, T.All(less));
            Assert.Equal(lanes.Min(lane => left[lane] < right[lane] ? left[lane] : 9), T.Least(T.Select(less, left, 9)));

            void Same(T actual, Func<double, double, double> expected)
            {
                var stored = new double[2 * T.Count];
                T.Store(actual, stored);
                T.Store(actual, ref stored[0], T.Count);
                for (var index = 0; index < stored.Length; index++)
                {
                    var value = expected(left[index % T.Count], right[index % T.Count]);
                    Assert.Equal(value, stored[index]);
                    Assert.True(double.IsNaN(value) || double.IsNegative(value) == double.IsNegative(stored[index]));
                }
            }
        }
    }
}

using System.Runtime.Intrinsics;

namespace Gstc.Model.Tests;

public class LawTests
{
    private static readonly Study Plain = Study.Parse(Examples.Plain);

    [Fact]
    public void TheStagesAreThoseWorkedOnPaper()
    {
        // Each Ψ is at 1/2 or 1/4, where it is 1/2 and 5/32.
        var stages = new ControlLaw(Plain).Evaluate(0, 152.5, new(0.00445, -12.96875));
        double[] expected = [0.00685, 0.25, 19.53125, 0.5, 72];
        Assert.Equal(expected, [stages.ActionReference, stages.ActionError, stages.InsulinReference, stages.InsulinError, stages.Rate], (a, b) => Math.Abs(a - b) < 1e-12);
    }

    /// <summary>The widest funnel that a study may have, around the narrowest.</summary>
    [Fact]
    public void AFunnelsWidthRoundsFarLessThanTheProofAllows()
    {
        var law = new ControlLaw(Plain.With(gains: new(0.01, 10, Funnel.Constant(1), new(1e6, 1e-9, 0.37))));

        Assert.All(
            Enumerable.Range(0, 30_000).Select(k => 0.0731 * k),
            minute => Assert.InRange(
                law.WidthI(minute) / (((1e6 - 1e-9) * Math.Exp(-0.37 * minute)) + 1e-9), 1 - 2e-14, 1 + 2e-14));
    }

    [Fact]
    public void AFunnelNarrowsFromPToQ()
    {
        var law = new ControlLaw(Plain.With(gains: new(0.01, 10, new(0.03, 0.01, 0.5), new(3, 1, 0.25))));
        Assert.Equal([3, 1 + (2 / Math.E), 1, 0.01 + (0.02 / Math.E)], [law.WidthI(0), law.WidthI(4), law.WidthI(1e6), law.WidthX(2)], (a, b) => Math.Abs(a - b) < 1e-15);
    }

    [Fact]
    public void RoundingNeverCarriesACommandPastThePumpLimit()
    {
        var random = new SeededRandom(4);
        for (var (k, s) = (0, 1.0); k < 200_000; k++, s = Math.BitDecrement(s))
        {
            Assert.True(Psi.Of<Real>(s).Value <= 1 && Psi.Of<Real>(1 - (random.NextDouble() * 1e-7)).Value <= 1);
        }

        // The double nearest to 0.1 lies above it.
        var rate = new ControlLaw(Plain.With(device: new(5, 0.1))).Evaluate(0, 400, default).Rate;
        Assert.Equal(Math.BitDecrement(0.1), rate);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NegativeInfinity)]
    public void AMissingReadingAsksForTheLeastInsulin(double missing)
    {
        var (observer, ekf, random) = (new ObserverController(Plain), new EkfController(Plain), new SeededRandom(5));
        var (estimate, filter) = (observer.Initial, ekf.Initial);
        for (var minute = 0; minute < 2000; minute += 5)
        {
            var reading = random.Uniform(40, 300);
            var (blind, seeing) = (observer.Step(estimate, minute, missing), observer.Step(estimate, minute, reading));
            Assert.Equal(observer.Step(estimate, minute, 40), blind);
            Assert.InRange(blind.Rate, 0, seeing.Rate);
            var filtered = ekf.Step(filter, minute, missing);
            Assert.Equal(observer.Step(new(filter.Mean.Action, filter.Mean.Insulin), minute, 40).Rate, filtered.Rate);
            (estimate, filter) = minute % 400 < 200 ? (seeing.Next, ekf.Step(filter, minute, reading).Next) : (blind.Next, filtered.Next);
        }
    }

    [Fact]
    public void AStepAllocatesNothing()
    {
        var study = Plain.With(gains: new(0.01, 10, new(0.03, 0.01, 0.5), new(3, 1, 0.25)));
        Assert.Equal(0, BytesOfSteps(new ObserverController(study)));
        Assert.Equal(0, BytesOfSteps(new EkfController(study)));

        static long BytesOfSteps<T>(IController<T> controller)
        {
            var state = controller.Step(controller.Initial, 1, 100).Next;
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var k = 0; k < 500; k++)
            {
                state = controller.Step(state, 5 * k, k % 7 == 0 ? double.NaN : 80 + (k % 100)).Next;
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Theory]
    [InlineData(5, 0.025, 0.09)]
    [InlineData(15, 0.05, 0.05)]
    [InlineData(240, 0.02, 3)]
    public void TheObserverTransitionIsTheClosedForm(double t, double p2, double n)
    {
        const double p3 = 1.3e-5;
        var (x, i) = (Math.Exp(-p2 * t), Math.Exp(-n * t));
        var coupling = p3 * (p2 == n ? t * x : (i - x) / (p2 - n));
        var actual = Transition.Over(t, p2, p3, n);
        Assert.Equal(
            [i, (1 - i) / n, x, coupling, ((p3 * (1 - x) / p2) - coupling) / n],
            [actual.II.Value, actual.IW.Value, actual.XX.Value, actual.XI.Value, actual.XW.Value],
            (a, b) => Math.Abs(a - b) <= 1e-11 * Math.Abs(a));
    }

    [Fact]
    [Trait("Category", "Determinism")]
    public void EachLaneHasTheBitsOfTheScalarPath()
    {
        var random = new SeededRandom(7);
        double[] odd = [double.NaN, double.PositiveInfinity, double.NegativeInfinity, -0.0, 0, 1, double.Epsilon];
        for (var k = 0; k < 500; k++)
        {
            var inputs = Enumerable.Range(0, 3)
                .Select(_ => Enumerable.Range(0, Lanes512.Count).Select(_ => random.Next(8) == 0 ? odd[random.Next(odd.Length)] : random.Uniform(-0.5, 1.5)).ToArray())
                .ToArray();
            var together = Outputs(number => (Lanes512)number.ToDouble(), [.. inputs.Select(values => new Lanes512(Vector512.Create(values)))]);
            for (var lane = 0; lane < Lanes512.Count; lane++)
            {
                var alone = Outputs(number => (Real)number.ToDouble(), [.. inputs.Select(values => (Real)values[lane])]);
                Assert.Equal(alone.Select(value => Bits(value.Value)), together.Select(value => Bits(value[lane])));
            }
        }

        static long Bits(double value) => BitConverter.DoubleToInt64Bits(double.IsNaN(value) ? double.NaN : value);

        static T[] Outputs<T>(Func<Exact, T> number, T[] inputs)
            where T : IReal<T>
        {
            var state = new State<T>(inputs[0] * number(150), inputs[1] / number(200), inputs[2] * number(30));
            var stages = Law<T>.Of(Plain, number).Evaluate(state.G, state.X, state.I, number(0.0096), number(65));
            var plant = new Bergman<T>(number(0.028), number(0.025), number(1.3e-5), number(0.09), number(80), number(15), number(12));
            var next = plant.Step(state, new(number(2)), new(stages.Rate), new(number(0.5)));
            return [T.ClampToUnit(inputs[0]), -inputs[1], stages.ActionError, stages.InsulinError, stages.Rate, next.G, next.X, next.I];
        }
    }
}

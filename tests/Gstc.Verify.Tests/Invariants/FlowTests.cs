using Gstc.Verify.Checking;

namespace Gstc.Verify.Tests.Invariants;

public class FlowTests
{
    [Theory]
    [InlineData(0.025, 0.09, 5)]
    [InlineData(0.09, 0.09, 15)]
    [InlineData(0.4, 0.01, 1)]
    public void The_transition_and_its_means_match_the_closed_form(double p2, double n, double minutes)
    {
        const double P3 = 1.3e-5;
        var action = Flow.Action(Flow.At(minutes), p2, P3, n, 0);
        var mean = Flow.Action(Flow.MeanOver(minutes / 2, minutes / 2), p2, P3, n, 0);
        var insulin = Flow.Insulin(Flow.At(minutes), n);

        Near(Math.Exp(-n * minutes), insulin.OfInsulin);
        Near((1 - Math.Exp(-n * minutes)) / n, insulin.OfInflow);
        Near(XX(minutes), action.OfUpstream);
        Near(XI(minutes), action.OfInsulin);
        Near(XW(minutes), action.OfInflow);
        Near(Mean(XX, minutes / 2, minutes), mean.OfUpstream);
        Near(Mean(XI, minutes / 2, minutes), mean.OfInsulin);
        Near(Mean(XW, minutes / 2, minutes), mean.OfInflow);

        double XX(double t) => Math.Exp(-p2 * t);
        double XI(double t) => p2 == n ? P3 * t * XX(t) : P3 * (XX(t) - Math.Exp(-n * t)) / (n - p2);
        double XW(double t) => t * Mean(XI, 0, t);

        static double Mean(Func<double, double> f, double from, double to) =>
            Enumerable.Range(0, 201).Sum(k => f(from + ((to - from) * k / 200)) * (k is 0 or 200 ? 1 : k % 2 == 1 ? 4 : 2)) / 600;

        static void Near(double expected, Interval actual)
        {
            Assert.Equal(1, actual.Lo / expected, 1e-8);
            Assert.Equal(1, actual.Hi / expected, 1e-8);
        }
    }

    [Fact]
    public void Decay_holds_the_exact_exponential()
    {
        var inverseE = Flow.Decay(0.25, 4);
        Assert.True(Exact.FromBinary(inverseE.Lo) < Exact.Parse("0.367879441171442321595") && Exact.Parse("0.367879441171442321596") < Exact.FromBinary(inverseE.Hi));
        Assert.True(inverseE.Hi - inverseE.Lo < 1e-13);
        Assert.True(new Interval(0, 1e-50).Contains(Flow.Decay(3, 5e9)));
        Assert.True(Flow.Decay(0, 5e9).Contains(1));
    }
}

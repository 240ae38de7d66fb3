namespace Gstc.Model.Tests;

public class LoopTests
{
    private static readonly Scenario Hour = new(Examples.Load("nominal-70g").Population.Nominal, 60);

    [Theory]
    [InlineData(1)]
    [InlineData(0.03125)]
    public void ARefinedRunIsFinerHoweverShortItsSpans(double span)
    {
        var (usual, fine) = (new Counting(span), new Counting(span));
        usual.Run(1, default);
        fine.Run(8, default);
        Assert.Equal(8 * usual.Steps, fine.Steps);
    }

    [Fact]
    public void CancellingStopsARunAtTheNextStep()
    {
        using var source = new CancellationTokenSource();
        var loop = new Counting(1, source.Cancel);
        Assert.Throws<OperationCanceledException>(() => loop.Run(8, source.Token));
        Assert.Equal(1, loop.Steps);
    }

    [Theory]
    [InlineData("nominal-70g")]
    [InlineData("kalman-filter")]
    [InlineData("funnels-40g")]
    public void EveryKindOfLoopCanBeCancelled(string example) =>
        Assert.Throws<OperationCanceledException>(() => Simulator.Run(Examples.Load(example), Hour, cancellation: new(canceled: true)));

    private sealed class Counting(double span, Action onStep = null) : Loop(Hour)
    {
        public int Steps { get; private set; }

        protected override double Begin(double minute, in State<Real> state) => minute + span;

        protected override double Advance(in Bergman<Real> plant, double minute, double step, (double, double, double) disturbance, ref State<Real> state)
        {
            Steps++;
            onStep?.Invoke();
            return 0;
        }
    }
}

namespace Gstc.Model.Tests;

public class LoopTests
{
    private static readonly Scenario Hour = new(Examples.Load("nominal-70g").Population.Nominal, 60);

    [Theory]
    [InlineData(1)]
    [InlineData(0.03125)]
    public void ARefinedRunIsFinerHoweverShortItsSpans(double span)
    {
        var (usual, fine) = (new CountingBody(), new CountingBody());
        Run(usual, span, 1, default);
        Run(fine, span, 8, default);
        Assert.InRange(usual.Steps[0], 60 / span, 120 / span);
        Assert.Equal(8 * usual.Steps[0], fine.Steps[0]);
    }

    [Fact]
    public void CancellingStopsARunAtTheNextStep()
    {
        using var source = new CancellationTokenSource();
        var body = new CountingBody { OnStep = source.Cancel };
        Assert.Throws<OperationCanceledException>(() => Run(body, 1, 8, source.Token));
        Assert.Equal(1, body.Steps[0]);
    }

    [Theory]
    [InlineData("nominal-70g")]
    [InlineData("kalman-filter")]
    [InlineData("funnels-40g")]
    public void EveryKindOfLoopCanBeCancelled(string example) =>
        Assert.Throws<OperationCanceledException>(() => Simulator.Run(Examples.Load(example), Hour, cancellation: new(canceled: true)));

    private static void Run(CountingBody body, double sampleTime, int refinement, CancellationToken cancellation)
    {
        var study = Examples.Load("nominal-70g").With(device: new(sampleTime, 144));
        new SampledRun<Estimate>(study, new ObserverController(study), Hour, refinement, cancellation).Run(body);
    }

    /// <summary>Stays at rest and counts its steps.</summary>
    private readonly struct CountingBody() : IPatientBody<Real>
    {
        public int[] Steps { get; } = [0];

        public Action OnStep { get; init; }

        public Real Glucose => 80;

        public Real Sensed => 80;

        public void Step(in Nodes<Real> food, in Nodes<Real> insulin, in Stride<Real> stride)
        {
            Steps[0]++;
            OnStep?.Invoke();
        }

        public void Seat(int lane, in Patient patient, in PatientState start) => Assert.Equal(Hour.Patient.Rest, start);

        public void Become(int lane, in Patient patient) => throw new NotSupportedException();

        public void MoveGlucose(Real glucose) => throw new NotSupportedException();

        public PatientState StateOf(int lane) => Hour.Patient.Rest;
    }
}

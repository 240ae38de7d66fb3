namespace Gstc.Verify.Tests.Guarding;

/// <summary>A run, and the patient's coordinates at its end.</summary>
internal sealed record ConeRun(Trajectory Trajectory, double[] End);

/// <summary>The rate for a sample, from its minute, its reading and the patient's true coordinates.</summary>
internal delegate double Decide(double minute, double reading, double[] patient);

/// <summary>
/// The simulator's patients in a shadow's coordinates. It is written from the proof, and not from the fields.
/// </summary>
internal abstract class Cone(Study study)
{
    /// <summary>
    /// Steps that are so much finer than usual err by well under a millionth of each <see cref="Scale"/>.
    /// </summary>
    private const int Refinement = 4;

    /// <summary>The usual size of each coordinate.</summary>
    public abstract double[] Scale { get; }

    /// <summary>The cone of a <paramref name="body"/>, around a study's patients whatever that body believes.</summary>
    public static Cone Of(Study study, ShadowBody body) =>
        body is BergmanShadow bergman ? new BergmanCone(study, bergman) : new PadovaCone(study, (PadovaShadow)body);

    /// <summary>
    /// Runs from the lowest state that is at or above <paramref name="start"/>, or with null from rest.
    /// </summary>
    public abstract ConeRun Run(Scenario scenario, double[] start, Decide decide);

    protected ConeRun Run<TBody>(Scenario scenario, TBody vacant, Func<TBody, double[]> place, Decide decide)
        where TBody : struct, IPatientBody<Real>
    {
        var latest = vacant;
        var controller = new Deciding((minute, reading) => decide(minute, reading, place(latest)));
        var watched = new Watched<TBody>(vacant, body => latest = body);
        var run = new SampledRun<ValueTuple>(study, controller, scenario, Refinement, default).Run(watched);
        return new(run, place(latest));
    }

    private sealed class BergmanCone(Study study, BergmanShadow shadow) : Cone(study)
    {
        private readonly double alpha = shadow.Gain.ToDouble(), sensorLag = shadow.SensorLag.ToDouble();

        public override double[] Scale => [100, 10, 0.01, 0.01, 100];

        public override ConeRun Run(Scenario scenario, double[] start, Decide decide)
        {
            var started = start is null ? scenario : scenario with { Start = StateAt(start, scenario.Patient) };
            return Run(started, new LaggedBody<Real>(sensorLag), Place, decide);
        }

        private double[] Place(LaggedBody<Real> body)
        {
            var (state, sensed) = (body.StateOf(0), body.Sensed.Value);
            var action = state.LaggedAction ?? state.Action;
            var most = shadow.IsPrompt ? Math.Max(action, state.Action) : action;
            return [sensed, -state.Insulin, -state.Action, -most, sensorLag > 0 ? state.Glucose - (alpha * sensed) : 0];
        }

        private PatientState StateAt(double[] y, Patient patient) => new(
            Glucose: sensorLag > 0 ? y[4] + (alpha * y[0]) : y[0],
            Action: shadow.IsPrompt ? -Math.Max(y[2], y[3]) : -y[2],
            Insulin: Math.Max(-y[1], -patient.IB))
        { LaggedAction = -y[3], Sensed = y[0] };
    }

    private sealed class PadovaCone(Study study, PadovaShadow shadow) : Cone(study)
    {
        private readonly PadovaSubject patient = shadow.Patient;
        private readonly double alpha = shadow.Gain.Plasma.ToDouble(), beta = shadow.Gain.Tissue.ToDouble();

        public override double[] Scale => [100, 200, 200, 5, 100, 100, 100, 5, 100, 100];

        public override ConeRun Run(Scenario scenario, double[] start, Decide decide)
        {
            var started = start is null ? patient : patient with { Start = StateAt(start) };
            return Run(scenario, new PadovaBody<Real>([started]), Place, decide);
        }

        private double[] Place(PadovaBody<Real> body)
        {
            var (g, i) = (body.Sugar, body.Insulin);
            Real[] glucose = [body.Sensed, g.Gp - (alpha * g.Gs), g.Gt - (beta * g.Gs)];
            return Array.ConvertAll([.. glucose, -i.Ip, -i.X, -i.I1, -i.Id, -i.Il, -i.S1, -i.S2], each => each.Value);
        }

        private PadovaState StateAt(double[] y)
        {
            var sensed = y[0] * patient.Model.Vg;
            var (plasma, tissue) = (y[1] + (alpha * sensed), y[2] + (beta * sensed));
            return new(0, 0, 0, plasma, tissue, -y[3], -y[4], -y[5], -y[6], -y[7], -y[8], -y[9], sensed);
        }
    }

    private sealed class Deciding(Func<double, double, double> rate) : IController<ValueTuple>
    {
        public ValueTuple Initial => default;

        public Decision<ValueTuple> Step(ValueTuple state, double minute, double reading) =>
            new(rate(minute, reading), state);
    }

    /// <summary>A body that shows its whole state whenever that changes.</summary>
    private struct Watched<TBody>(TBody body, Action<TBody> show) : IPatientBody<Real>
        where TBody : struct, IPatientBody<Real>
    {
        public static bool HasGut => TBody.HasGut;

        public Real Glucose => body.Glucose;

        public Real Sensed => body.Sensed;

        public void Step(in Nodes<Real> food, in Nodes<Real> insulin, in Stride<Real> stride)
        {
            body.Step(food, insulin, stride);
            show(body);
        }

        public void Seat(int lane, in Patient patient, in PatientState start)
        {
            body.Seat(lane, patient, start);
            show(body);
        }

        public void Serve(Real grams) => body.Serve(grams);

        public void Become(int lane, in Patient patient) => body.Become(lane, patient);

        public void MoveGlucose(Real glucose) => body.MoveGlucose(glucose);

        public PatientState StateOf(int lane) => body.StateOf(lane);
    }
}

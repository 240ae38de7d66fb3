namespace Gstc.Model;

/// <summary>One scenario on a sampled loop, in whichever body the study has.</summary>
internal sealed class SampledRun<TState>(Study study, IController<TState> controller, Scenario scenario, int refinement, CancellationToken cancellation)
    : IBodyWork<Trajectory>
{
    public Trajectory Run<TBody>(TBody vacant)
        where TBody : struct, IPatientBody<Real> => new SampledWorld<TBody>(study, controller, scenario, refinement, cancellation).Run(vacant);

    /// <summary>It is the doser too, since a trajectory keeps more of a decision than the loop needs.</summary>
    private sealed class SampledWorld<TBody>(Study study, IController<TState> controller, Scenario scenario, int refinement, CancellationToken cancellation)
        : ScenarioRun<TBody>(study, scenario, refinement, cancellation), ISampledWorld<Real, TBody>, IDoser<Real>
        where TBody : struct, IPatientBody<Real>
    {
        private readonly SampledLoop loop = new(study);
        private readonly double sensorRate = StepSize.SensorRate(study.Device);
        private Decision<TState> decision = new(0, controller.Initial);
        private (double Value, double Slope, double Until) pumpError;
        private long sample = -1;

        public Real SensorError => Scenario.Outages.At(Minute) > 0 ? double.NaN : Scenario.SensorError.At(Minute);

        public Real RelativeSensorError => Scenario.RelativeSensorError.At(Minute);

        public Real PumpError => pumpError.Value;

        public Nodes<Real>? PumpDrift =>
            pumpError.Slope == 0 ? null : new(DriftAt(StepStart), DriftAt(StepStart + (StepLength / 2)), DriftAt(StepStart + StepLength));

        public Trajectory Run(TBody body)
        {
            var self = this;
            Start(ref body);
            while (!HasEnded)
            {
                loop.Sample<Real, TBody, SampledWorld<TBody>, SampledWorld<TBody>>(sample, ref body, ref self, ref self);
            }

            return Trajectory;
        }

        public Stages<Real> Decide(double minute, Real reading)
        {
            decision = controller.Step(decision.Next, minute, reading.Value);
            return decision.InStages;
        }

        public void Decided(in Stages<Real> stages) => Record(Minute, decision.Rate, decision.Stages, decision.Guard);

        public bool NextStretch(ref TBody body)
        {
            var present = sample;
            return Advance(ref body) && sample == present;
        }

        protected override double FeedbackRate(in Patient patient) => sensorRate;

        protected override double ReadInputs()
        {
            if (Minute >= loop.MinuteOf(sample + 1))
            {
                sample++;
            }

            pumpError = Scenario.PumpError.PieceAt(Minute);
            return Math.Min(loop.MinuteOf(sample + 1), pumpError.Until);
        }

        private double DriftAt(double minute) => pumpError.Slope * (minute - Minute);
    }
}

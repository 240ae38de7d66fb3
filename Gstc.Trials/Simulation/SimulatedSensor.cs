using Gstc.Model;

namespace Gstc.Trials;

/// <summary>A controller behind a <see cref="SimulatedSensor"/>. It is for one run forward in time, and not for a search that branches.</summary>
internal interface IFedController
{
    /// <summary>The controller itself, for a loop that passes its readings through <see cref="SimulatedSensor.Show"/>.</summary>
    DoserSource Dosers { get; }

    Trajectory RunOnBergman(Study study, Scenario scenario);
}

/// <summary>One patient's sensor for one run: the errors that the loop adds, and the display that limits and keeps the readings.</summary>
internal sealed class SimulatedSensor : IControllerUse<IFedController>
{
    private readonly SampledLoop loop;
    private readonly bool isLimited;
    private readonly CancellationToken cancellation;

    public SimulatedSensor(SensorKind kind, Study study, double duration, ulong seed, string patient, CancellationToken cancellation)
    {
        (loop, isLimited, this.cancellation) = (new(study), kind == SensorKind.Cgm, cancellation);

        // One more than the quotient gives, which rounding may leave just short of a whole number.
        var samples = (int)(duration / study.ControlInterval) + 2;
        Readings = new(samples);
        Errors = kind == SensorKind.Perfect ? [] : new double[samples];

        var random = StreamOf(seed, patient);
        var bound = kind == SensorKind.Bounded ? study.Device.SensorError.RoundDown() : 0;
        var noise = kind == SensorKind.Cgm ? new CgmNoise(duration, random.Normal) : null;
        for (var sample = 0; sample < Errors.Length; sample++)
        {
            Errors[sample] = noise?.At(loop.MinuteOf(sample)) ?? random.Uniform(-bound, bound);
        }

        Shares = kind == SensorKind.Bounded ? (ErrorBounds.Of(study, duration) with { Samples = samples }).SharesFor(Errors, random) : [];
    }

    /// <summary>The error at each sample, mg/dL; none if it is perfect.</summary>
    public double[] Errors { get; }

    /// <summary>The error at each sample as a share of what the sensor sees; none unless it is bounded so.</summary>
    public double[] Shares { get; }

    /// <summary>The readings so far, mg/dL.</summary>
    public List<double> Readings { get; }

    /// <summary>The stream follows the name, so a patient has the same draws whoever else is in the file.</summary>
    public static SeededRandom StreamOf(ulong seed, string patient) => patient.Aggregate(new SeededRandom(seed), (stream, character) => stream.Split(character));

    public IFedController With<TState>(IController<TState> controller) => new Fed<TState>(this, controller);

    public double Show(double reading)
    {
        cancellation.ThrowIfCancellationRequested();
        var shown = isLimited ? Math.Clamp(reading, CgmNoise.Floor, CgmNoise.Ceiling) : reading;
        Readings.Add(shown);
        return shown;
    }

    private sealed class Fed<TState>(SimulatedSensor sensor, IController<TState> controller) : IFedController, IController<TState>
    {
        public DoserSource Dosers => DoserSource.Of(controller);

        public TState Initial => controller.Initial;

        public Decision<TState> Step(TState state, double minute, double reading) => controller.Step(state, minute, sensor.Show(reading));

        public Trajectory RunOnBergman(Study study, Scenario scenario)
        {
            var noisy = scenario with
            {
                SensorError = VirtualPatient.Held(sensor.Errors, sensor.loop.MinuteOf),
                RelativeSensorError = VirtualPatient.Held(sensor.Shares, sensor.loop.MinuteOf),
            };
            return Simulator.Run(study, noisy, this, cancellation: sensor.cancellation);
        }
    }
}

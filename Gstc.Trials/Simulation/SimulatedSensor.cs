using Gstc.Model;

namespace Gstc.Trials;

/// <summary>A controller behind a <see cref="SimulatedSensor"/>. It is for one run forward in time, and not for a search that branches.</summary>
internal interface IFedController
{
    /// <summary>The controller itself, for a loop that passes its readings through <see cref="SimulatedSensor.Show"/>.</summary>
    DoserSource Dosers { get; }

    Trajectory RunOnBergman(Scenario scenario);
}

/// <summary>One patient's sensor for one run: the errors that the loop adds, and the display that limits and keeps the readings.</summary>
internal sealed class SimulatedSensor : IControllerUse<IFedController>
{
    private readonly Study study;
    private readonly SampledLoop loop;
    private readonly (double Absolute, double Share) allowed;
    private readonly bool isLimited;
    private readonly CancellationToken cancellation;

    /// <summary>The <paramref name="study"/> is the one that the patient's device has.</summary>
    public SimulatedSensor(SensorKind kind, Study study, double duration, ulong seed, string patient, CancellationToken cancellation)
    {
        (loop, isLimited, this.cancellation) = (new(study), kind == SensorKind.Cgm, cancellation);
        this.study = study;
        allowed = (study.Device.SensorError.ToDouble(), study.Device.RelativeSensorError.ToDouble());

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

    /// <summary>How many of them were further off than the study allows.</summary>
    public int BeyondBound { get; private set; }

    /// <summary>What the guard made of each request so far; none without a guard.</summary>
    public List<GuardStages> Guarded { get; } = [];

    /// <summary>The stream follows the name, so a patient has the same draws whoever else is in the file.</summary>
    public static SeededRandom StreamOf(ulong seed, string patient) => patient.Aggregate(new SeededRandom(seed), (stream, character) => stream.Split(character));

    /// <summary>The <paramref name="controller"/> is on the device already, so its guard reads the display.</summary>
    public IFedController With<TState>(IController<TState> controller) => new Fed<TState>(this, controller);

    public double Show(double reading)
    {
        cancellation.ThrowIfCancellationRequested();
        var shown = reading;
        if (isLimited)
        {
            var sensed = reading - Errors[Readings.Count];
            shown = Math.Clamp(reading, CgmNoise.Floor, CgmNoise.Ceiling);
            BeyondBound += Math.Abs(shown - sensed) > Math.Max(allowed.Absolute, allowed.Share * sensed) ? 1 : 0;
        }

        Readings.Add(shown);
        return shown;
    }

    private sealed class Fed<TState>(SimulatedSensor sensor, IController<TState> controller) : IFedController
    {
        public DoserSource Dosers => sensor.study.Device.Guard
            ? DoserSource.Of(new DeviceTap<TState>(sensor.study, controller) { Guarded = sensor.Guarded })
            : DoserSource.Of(controller);

        public Trajectory RunOnBergman(Scenario scenario)
        {
            var noisy = scenario with
            {
                SensorError = VirtualPatient.Held(sensor.Errors, sensor.loop.MinuteOf),
                RelativeSensorError = VirtualPatient.Held(sensor.Shares, sensor.loop.MinuteOf),
            };
            var shown = new DeviceTap<TState>(sensor.study, controller)
            {
                Show = (_, reading) => sensor.Show(reading),
                Guarded = sensor.Guarded,
            };
            return Simulator.Run(sensor.study, noisy, shown, cancellation: sensor.cancellation);
        }
    }
}

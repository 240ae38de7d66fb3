using Gstc.Model;

namespace Gstc.Trials;

/// <summary>One patient's sensor for one run. It keeps what it has read.</summary>
internal sealed class Sensor
{
    private readonly Func<double, double, double> read;

    public Sensor(SensorKind kind, Study study, double duration, ulong seed, string patient)
    {
        // The stream follows the name, so a patient has the same noise whoever else is in the file.
        var random = patient.Aggregate(new SeededRandom(seed), (stream, character) => stream.Split(character));
        var bound = study.Device.SensorError.RoundDown();
        var noise = kind == SensorKind.Cgm ? new CgmNoise(duration, random.Normal) : null;
        read = noise is not null ? (minute, glucose) => Math.Clamp(glucose + noise.At(minute), CgmNoise.Floor, CgmNoise.Ceiling)
            : kind == SensorKind.Bounded ? (_, glucose) => glucose + random.Uniform(-bound, bound)
            : (_, glucose) => glucose;
    }

    /// <summary>The readings so far, mg/dL.</summary>
    public List<double> Readings { get; } = [];

    /// <summary>The controller behind this sensor. It is for one run forward in time, and not for a search that branches.</summary>
    public IController<TState> Feeding<TState>(IController<TState> controller, CancellationToken cancellation) => new Fed<TState>(this, controller, cancellation);

    private sealed class Fed<TState>(Sensor sensor, IController<TState> controller, CancellationToken cancellation) : IController<TState>
    {
        public TState Initial => controller.Initial;

        public Decision<TState> Step(TState state, double minute, double reading)
        {
            cancellation.ThrowIfCancellationRequested();
            var shown = sensor.read(minute, reading);
            sensor.Readings.Add(shown);
            return controller.Step(state, minute, shown);
        }
    }
}

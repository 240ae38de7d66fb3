namespace Gstc.Model;

/// <summary>The sensor and the pump.</summary>
public sealed record Device
{
    /// <summary>Checks and keeps the figures.</summary>
    public Device(Exact sampleTime, Exact pumpMax, Exact sensorError = default, Exact pumpError = default)
    {
        SampleTime = sampleTime == 0 ? 0 : Quantity.SampleTime.Check(sampleTime, "device.sample_time");
        PumpMax = Quantity.PumpMax.Check(pumpMax, "device.pump_max");
        SensorError = Quantity.GlucoseError.Check(sensorError, "device.sensor_error");
        PumpError = Quantity.PumpError.Check(pumpError, "device.pump_error");
    }

    /// <summary>Minutes between readings T; 0 is continuous time.</summary>
    public Exact SampleTime { get; }

    /// <summary>The pump limit ū, mU/min.</summary>
    public Exact PumpMax { get; }

    /// <summary>The bound ε on reading minus glucose, mg/dL.</summary>
    public Exact SensorError { get; }

    /// <summary>The bound on delivered minus commanded insulin, mU/min.</summary>
    public Exact PumpError { get; }

    /// <summary>τ_s, the time constant by which the glucose that the sensor sees follows that in the blood, minutes.</summary>
    public Exact SensorLag { get; init => field = Quantity.SensorLag.Check(value, "device.sensor_lag"); }

    /// <summary>A reading's error is at most the larger of <see cref="SensorError"/> and this share of what the sensor sees.</summary>
    public Exact RelativeSensorError { get; init => field = Quantity.RelativeError.Check(value, "device.sensor_error_relative"); }

    /// <summary>Whether the <see cref="Model.Guard"/> stands between the controller and the pump.</summary>
    public bool Guard { get; init; }

    /// <summary>
    /// Each sample's dose is rounded down to whole steps of so many units. With 0 the pump gives any dose.
    /// </summary>
    public Exact DoseStep { get; init => field = Quantity.DoseStep.Check(value, "device.dose_step"); }

    /// <summary>Whether any reading may be missing, for any time. A guard covers that whatever this says.</summary>
    public bool MissedReadings { get; init; }

    internal bool MayMissReadings => MissedReadings || Guard;

    /// <summary>1/τ_s, or 0 without a lag. It limits every integration step, as <see cref="Patient.FastestRate"/> does.</summary>
    internal double SensorRate => SensorLag > 0 ? 1 / SensorLag.ToDouble() : 0;

    /// <summary>
    /// A copy with the given parts replaced, for languages such as F# that have no <c>with</c> for this record.
    /// </summary>
    public Device WithDosing(bool? guard = null, Exact? doseStep = null, bool? missedReadings = null) =>
        this with
        {
            Guard = guard ?? Guard,
            DoseStep = doseStep ?? DoseStep,
            MissedReadings = missedReadings ?? MissedReadings,
        };

    internal Device With(Exact? sampleTime = null, Exact? pumpMax = null, Exact? sensorError = null, Exact? pumpError = null) =>
        new(sampleTime ?? SampleTime, pumpMax ?? PumpMax, sensorError ?? SensorError, pumpError ?? PumpError)
        {
            SensorLag = SensorLag,
            RelativeSensorError = RelativeSensorError,
            Guard = Guard,
            DoseStep = DoseStep,
            MissedReadings = MissedReadings,
        };
}

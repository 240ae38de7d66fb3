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
}

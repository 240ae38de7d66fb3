using Gstc.Model;

namespace Gstc.Trials;

/// <summary>All that chance decides for one run. The device's errors are one a sample, or empty if it has none.</summary>
internal sealed record VirtualPatient(Patient Patient, Meal[] Meals, double[] SensorErrors, double[] PumpErrors, Estimate EstimateError)
{
    /// <summary>The sensor's error at each sample as a share of what it sees; empty if the study has no relative error.</summary>
    public double[] SensorShares { get; init; } = [];

    /// <summary>Grazing less uptake, the same throughout the run, mg/dL/min.</summary>
    public double Disturbance { get; init; }

    /// <summary>Above 0 while there are no readings; null if none is ever missed.</summary>
    public Signal? Outages { get; init; }

    /// <summary>The study with this patient's row of a UVA/Padova table in it; null if there is no table.</summary>
    public Study? OwnStudy { get; init; }

    /// <summary>Draws each error uniformly within the study's bound: the device's anew at each sample, a continuous loop's once.</summary>
    public static VirtualPatient WithErrors(Patient patient, Meal[] meals, ErrorBounds bounds, SeededRandom random)
    {
        var estimateError = new Estimate(Within(bounds.Estimate.Action), Within(bounds.Estimate.Insulin));
        var sensor = bounds.EachSample(bounds.Sensor, random);
        var pump = bounds.EachSample(bounds.Pump, random);
        return new(patient, meals, sensor, pump, estimateError) { SensorShares = bounds.SharesFor(sensor, random) };

        double Within(double bound) => random.Uniform(-bound, bound);
    }

    /// <summary>Each sample's error, held until the next sample.</summary>
    public static Signal Held(double[] errors, Func<long, double> minuteOf) =>
        Signal.Steps(errors.Select((error, sample) => new Knot(minuteOf(sample), error)));

    public Scenario ToScenario(double duration, double sampleTime)
    {
        return new(Patient, duration)
        {
            Meals = Meals,
            Disturbance = Disturbance == 0 ? Signal.Zero : Signal.Steps([new(0, Disturbance)]),
            SensorError = Held(SensorErrors, MinuteOf),
            RelativeSensorError = Held(SensorShares, MinuteOf),
            PumpError = Held(PumpErrors, MinuteOf),
            Outages = Outages ?? Signal.Zero,
            ActionEstimateError = Signal.Steps([new(0, EstimateError.Action)]),
            InsulinEstimateError = Signal.Steps([new(0, EstimateError.Insulin)]),
        };

        double MinuteOf(long sample) => sample * sampleTime;
    }
}

/// <summary>A study's error bounds in doubles, and the number of samples in a run.</summary>
internal readonly record struct ErrorBounds(double Sensor, double SensorShare, double Pump, Estimate Estimate, int Samples)
{
    public static ErrorBounds Of(Study study, double duration) => new(
        study.Device.SensorError.RoundDown(),
        study.Device.RelativeSensorError.RoundDown(),
        study.Device.PumpError.RoundDown(),
        study.Estimator is BoundedEstimator bounded ? new(bounded.ErrorX.RoundDown(), bounded.ErrorI.RoundDown()) : default,
        (int)(duration / study.ControlInterval) + 1);

    /// <summary>A uniform error for each sample; none if the <paramref name="bound"/> is 0.</summary>
    public double[] EachSample(double bound, SeededRandom random)
    {
        var errors = bound > 0 ? new double[Samples] : [];
        for (var k = 0; k < errors.Length; k++)
        {
            errors[k] = random.Uniform(-bound, bound);
        }

        return errors;
    }

    /// <summary>Relative errors that go as far towards their bound as the sensor's <paramref name="errors"/> do, so that the larger of the two is uniform too.</summary>
    public double[] SharesFor(double[] errors, SeededRandom random)
    {
        var (bound, share) = (Sensor, SensorShare);
        return bound > 0 && share > 0 ? Array.ConvertAll(errors, error => error / bound * share) : EachSample(share, random);
    }
}

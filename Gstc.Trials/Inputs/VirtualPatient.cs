using Gstc.Model;

namespace Gstc.Trials;

/// <summary>All that chance decides for one run. The device's errors are one a sample, or empty if it has none.</summary>
internal sealed record VirtualPatient(Patient Patient, Meal[] Meals, double[] SensorErrors, double[] PumpErrors, Estimate EstimateError)
{
    /// <summary>Draws each error uniformly within the study's bound: the device's anew at each sample, a continuous loop's once.</summary>
    public static VirtualPatient WithErrors(Patient patient, Meal[] meals, ErrorBounds bounds, SeededRandom random)
    {
        var estimateError = new Estimate(Within(bounds.Estimate.Action), Within(bounds.Estimate.Insulin));
        return new(patient, meals, EachSample(bounds.Sensor), EachSample(bounds.Pump), estimateError);

        double Within(double bound) => random.Uniform(-bound, bound);

        double[] EachSample(double bound)
        {
            var errors = bound > 0 ? new double[bounds.Samples] : [];
            for (var k = 0; k < errors.Length; k++)
            {
                errors[k] = Within(bound);
            }

            return errors;
        }
    }

    public Scenario ToScenario(double duration, double sampleTime)
    {
        return new(Patient, duration)
        {
            Meals = Meals,
            SensorError = Held(SensorErrors),
            PumpError = Held(PumpErrors),
            ActionEstimateError = Signal.Steps([new(0, EstimateError.Action)]),
            InsulinEstimateError = Signal.Steps([new(0, EstimateError.Insulin)]),
        };

        Signal Held(double[] errors) => Signal.Steps(errors.Select((error, sample) => new Knot(sample * sampleTime, error)));
    }
}

/// <summary>A study's error bounds in doubles, and the number of samples in a run.</summary>
internal readonly record struct ErrorBounds(double Sensor, double Pump, Estimate Estimate, int Samples)
{
    public static ErrorBounds Of(Study study, double duration) => new(
        study.Device.SensorError.RoundDown(),
        study.Device.PumpError.RoundDown(),
        study.Estimator is BoundedEstimator bounded ? new(bounded.ErrorX.RoundDown(), bounded.ErrorI.RoundDown()) : default,
        (int)(duration / study.ControlInterval) + 1);
}

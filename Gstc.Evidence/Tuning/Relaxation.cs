using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>What easing one assumption would give, estimated by tuning again on coarse tables. It proves nothing.</summary>
public sealed class Relaxation
{
    internal Relaxation(Assumption assumption, string change, double gain, bool suffices) => (Assumption, Change, Gain, Suffices) = (assumption, change, gain, suffices);

    /// <summary>The assumption.</summary>
    public Assumption Assumption { get; }

    /// <summary>How it was eased, such as "half the sensor error".</summary>
    public string Change { get; }

    /// <summary>How much the least margin grows, mg/dL. For a continuous study it serves only to compare.</summary>
    public double Gain { get; }

    /// <summary>Whether that looks like enough for a certificate.</summary>
    public bool Suffices { get; }

    /// <summary>
    /// The study with each assumption but meals dropped or eased by a factor of two, where that changes it.
    /// </summary>
    internal static IEnumerable<(Assumption Assumption, string Change, Study Study)> Variants(Study study)
    {
        var (device, patients) = (study.Device, study.Population);
        if (Ladder.OfSpread(study) is { Own: > 0 } spreads)
        {
            yield return (Assumption.Spread, "half the population spread", spreads[spreads.Own / 2]);
        }

        if (device.SensorError > 0 || device.RelativeSensorError > 0)
        {
            var halved = device.With(sensorError: device.SensorError / 2) with { RelativeSensorError = device.RelativeSensorError / 2 };
            yield return (Assumption.SensorError, "half the sensor error", study.With(device: halved));
        }

        if (device.PumpError > 0)
        {
            yield return (Assumption.PumpError, "half the pump error", study.With(device: device.With(pumpError: device.PumpError / 2)));
        }

        if (device.DoseStep >= 2 * Quantity.DoseStep.Min)
        {
            var halved = device with { DoseStep = device.DoseStep / 2 };
            yield return (Assumption.DoseStep, "half the dose step", study.With(device: halved));
        }

        if (device.MissedReadings)
        {
            var read = device with { MissedReadings = false };
            yield return (Assumption.MissedReadings, "no missed readings", study.With(device: read));
        }

        if (device.SampleTime >= 2)
        {
            yield return (Assumption.SampleTime, "half the sample time", study.With(device: device.With(sampleTime: device.SampleTime / 2)));
        }

        if (study.Estimator is BoundedEstimator errors && errors.ErrorX + errors.ErrorI > 0)
        {
            yield return (Assumption.EstimationError, "half the estimation errors", study.With(estimator: new BoundedEstimator(errors.ErrorX / 2, errors.ErrorI / 2)));
        }

        if (patients.InsulinLag.Low >= 2)
        {
            var halved = new Bounds(patients.InsulinLag.Low / 2, patients.InsulinLag.High / 2);
            yield return (Assumption.InsulinLag, "half the insulin lag", study.With(patients with { InsulinLag = halved }));
        }

        if (patients.Uptake > 0)
        {
            yield return (Assumption.Uptake, "half the uptake", study.With(patients with { Uptake = patients.Uptake / 2 }));
        }

        if (2 * device.PumpMax <= Quantity.PumpMax.Max)
        {
            yield return (Assumption.PumpLimit, "twice the pump limit", study.With(device: device.With(pumpMax: 2 * device.PumpMax)));
        }
    }
}

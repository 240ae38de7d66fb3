using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>What a Kalman filter's nudges are likely to be before there is a table to bound them, and what they cost.</summary>
internal static class FilterForecast
{
    /// <summary>Null if they cannot be bounded even in a loop that is as calm as can be hoped.</summary>
    public static Nudges? Of(Study study, Population patients) => Of(study, patients, new(study));

    /// <summary>Whether the study has a filter whose error has bounds only as long as readings keep coming.</summary>
    public static bool DriftsUnread(Study study) =>
        study is { Estimator: EkfEstimator, Device.MissedReadings: true }
        && Of(study, study.Population) is null
        && Of(study.With(device: study.Device with { MissedReadings = false }), study.Population) is not null;

    /// <summary>
    /// The setting that makes the filter trust its readings too much to be proved, or null if its nudges are not what stands in the way
    /// of a range that is <paramref name="shortfall"/> mg/dL too wide.
    /// </summary>
    public static string? SettingAtFault(Study study, double shortfall)
    {
        if (study.Estimator is not EkfEstimator filter)
        {
            return null;
        }

        // A steady nudge builds up in X̂ over its memory, and an error in X moves glucose by g/(S_G + X).
        var model = study.AssumedPatient;
        var sampleTime = study.Device.SampleTime.ToDouble();
        var extent = new ObserverExtent(study);
        var nudges = Of(study, study.Population, extent);
        var drift = nudges is var (action, insulin) ? (action.Magnitude + (insulin.Magnitude * model.P3 / model.N)) / (model.P2 * sampleTime) : double.PositiveInfinity;
        var cost = drift * Layout.TypicalTop(study) / (model.SG + extent.Action.Hi);

        // Noise on I reaches X in proportion to P3/n.
        var setting = filter.ProcessX.ToDouble() >= filter.ProcessI.ToDouble() * model.P3 / model.N ? "estimator.process_x" : "estimator.process_i";
        return cost >= Math.Clamp(shortfall / 2, 2, 10) ? setting : null;
    }

    private static Nudges? Of(Study study, Population patients, ObserverExtent extent)
    {
        var sampleTime = study.Device.SampleTime.ToDouble();
        var top = Layout.TypicalTop(study);
        var meal = sampleTime * study.Meals.MaxRate.ToDouble();

        // What a wrong model and a wrong X̂ add to the surprise, as tables have shown it.
        var rest = 0.018 * sampleTime * top;
        var loop = new Enclosure
        {
            Glucose = new(0.8 * study.SafeRange.Low.ToDouble(), 1.1 * top),
            Estimate = 1.2 * extent.Action,
            ReadingError = Interval.PlusOrMinus(Interval.Of(study.Device.SensorError)),
            Surprise = new(-rest, meal + rest),
        };
        return FilterBounds.NudgesOf(study, Interval.Of(patients.GB), loop);
    }
}

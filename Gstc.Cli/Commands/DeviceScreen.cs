using Gstc.Evidence;
using Gstc.Model;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Cli;

/// <summary>What simulations, trials and comparisons say of a study's device.</summary>
internal static class DeviceScreen
{
    /// <summary>The sample time and the errors that were drawn, in a sentence.</summary>
    public static string Sampling(Study study, ulong? seed)
    {
        var (device, unit) = (study.Device, study.GlucoseUnit);
        string?[] sensorErrors =
        [
            device.SensorError > 0
                ? Invariant($"±{unit.FromMgPerDl(device.SensorError.ToDouble()):0.##} {unit.Symbol()}")
                : null,
            device.RelativeSensorError > 0 ? Invariant($"±{100 * device.RelativeSensorError.ToDouble():0.##}%") : null,
        ];
        var sensor = string.Join(" or ", sensorErrors.OfType<string>());
        string?[] errors =
        [
            sensor.Length > 0 ? $"sensor {sensor}" : null,
            device.PumpError > 0 ? Invariant($"pump ±{device.PumpError.ToDouble():0.##} mU/min") : null,
        ];
        var drawn = string.Join(", ", errors.OfType<string>());
        var seeded = seed is null ? "" : Invariant($" (seed {seed})");
        return study.IsContinuous ? "GSTC is continuous; baselines step every minute."
            : Invariant($"Sampled every {device.SampleTime.ToDouble()} min, ")
                + (drawn.Length == 0 ? "without error." : $"{drawn}{seeded}.");
    }

    /// <summary>A sentence to follow another, or nothing if neither lags.</summary>
    public static string Lags(Bounds insulin, Exact sensor)
    {
        var (shortest, longest) = (insulin.Low.ToDouble(), insulin.High.ToDouble());
        var span = insulin.IsPoint ? Invariant($"{longest:0.##}") : Invariant($"{shortest:0.##} to {longest:0.##}");
        return (longest > 0, sensor > 0) switch
        {
            (true, true) => Invariant($" Insulin lags by {span} min, and the sensor by {sensor.ToDouble():0.##}."),
            (true, false) => $" Insulin lags by {span} min.",
            (false, true) => Invariant($" The sensor lags by {sensor.ToDouble():0.##} min."),
            _ => "",
        };
    }

    /// <summary>What stands between a controller and the pump, in a phrase each.</summary>
    public static IEnumerable<string> Dosing(Study study) => new[]
    {
        study.Device.Guard ? "behind the guard" : null,
        study.Device.DoseStep > 0 ? Invariant($"in dose steps of {study.Device.DoseStep.ToDouble()} U") : null,
    }.OfType<string>();

    /// <summary>Words to follow "the guard".</summary>
    public static string Describe(GuardFigures guard, GlucoseUnit unit)
    {
        var (cuts, lowest) = guard;
        var shadow = double.IsNaN(lowest)
            ? "lost its shadow, after which it gave no insulin"
            : $"its shadow's lowest was {Metric.Minimum.Format(lowest, unit)} {unit.Symbol()}";
        return Invariant($"cut {cuts.Cut:N0} of {cuts.Requests:N0} requests ({cuts.Percent:0.0}%), and {shadow}");
    }

    /// <summary>
    /// For a run of a protocol's meals and nothing else, unless it <paramref name="hasGaps"/> in its readings.
    /// </summary>
    public static void PrintLeftOut(Invocation run, Study study, bool hasGaps = false)
    {
        var hasDrift = study.Population.Uptake > 0 || study.Meals.Grazing > 0;
        string?[] absent =
        [
            hasDrift ? "no uptake" : null,
            hasDrift && study.Population.Padova is null ? "no grazing" : null,
            study.Population.SensitivitySpread > 0 ? "no shifts of sensitivity" : null,
            study.Device.MissedReadings && !hasGaps ? "no sensor outages" : null,
        ];
        if (absent.OfType<string>().ToList() is [_, ..] named)
        {
            run.Print($"This run has {Wording.List(named)}; gstc trial draws them.");
        }
    }
}

using Gstc.Model;

namespace Gstc.Trials;

/// <summary>The model of the body that a simulation runs.</summary>
public enum PlantKind
{
    /// <summary>The three-state minimal model.</summary>
    Bergman,

    /// <summary>
    /// The 13-state UVA/Padova model, with insulin and sensor under the skin. Only a guard's proof can cover it.
    /// </summary>
    UvaPadova,
}

/// <summary>The error on a simulated reading. On the UVA/Padova plant every sensor reads subcutaneous glucose, which lags plasma.</summary>
public enum SensorKind
{
    /// <summary>None.</summary>
    Perfect,

    /// <summary>Drawn afresh for each reading, uniformly within the study's <c>sensor_error</c> or <c>sensor_error_relative</c>, whichever is larger.</summary>
    Bounded,

    /// <summary>simglucose's model of a continuous glucose monitor: slow, skewed, unbounded noise, and readings from 39 to 600 mg/dL.</summary>
    Cgm,
}

/// <summary>What to simulate. The default is the study's own controller on its nominal patient for a day, with a perfect sensor.</summary>
public sealed record SimulationOptions
{
    /// <summary>
    /// The meals and duration. Null is one day with 40, 60 and 40 g at 07:00, 12:00 and 18:00, which on the study's
    /// own plant are scaled down if they would pass its bound on meals, and put off or left out to keep its spacing.
    /// </summary>
    public Protocol? Protocol { get; init; }

    /// <summary>The controller.</summary>
    public ControllerKind Controller { get; init; } = ControllerKind.Gstc;

    /// <summary>Another program to run in place of <see cref="Controller"/>, or null.</summary>
    public ControllerProgram? Program { get; init; }

    /// <summary>The baselines' settings; null is the default ones.</summary>
    public BaselineTuning? Tuning { get; init; }

    /// <summary>
    /// The plant. Null is UVA/Padova if there are <see cref="Patients"/>, and otherwise the study's own.
    /// </summary>
    public PlantKind? Plant { get; init; }

    /// <summary>
    /// The patients of the UVA/Padova plant. Null is the study's own, or <see cref="PadovaPatient.AverageAdult"/>.
    /// </summary>
    public IReadOnlyList<PadovaPatient>? Patients { get; init; }

    /// <summary>The sensor.</summary>
    public SensorKind Sensor { get; init; }

    /// <summary>With a patient's name, this decides the sensor's noise.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>Told what fraction of the UVA/Padova patients is done, from any thread.</summary>
    internal IProgress<double>? Progress { get; init; }
}

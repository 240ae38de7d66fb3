namespace Gstc.Model;

/// <summary>A patient's parameters from one minute on.</summary>
/// <param name="Minute">When they change.</param>
/// <param name="Patient">What they change to.</param>
public readonly record struct PatientChange(double Minute, Patient Patient);

/// <summary>Everything outside the controller that decides one run. It need not lie inside a study's assumptions.</summary>
/// <param name="Patient">The patient at minute 0.</param>
/// <param name="Duration">The length of the run, minutes.</param>
public sealed record Scenario(Patient Patient, double Duration)
{
    /// <summary>The state at minute 0; null is rest, with g = G_b and X = I = 0.</summary>
    public PatientState? Start { get; init; }

    /// <summary>Later values of the patient's parameters, in order of time.</summary>
    public IReadOnlyList<PatientChange> Changes { get; init; } = [];

    /// <summary>Meals. Their rates add to <see cref="Disturbance"/>.</summary>
    public IReadOnlyList<Meal> Meals { get; init; } = [];

    /// <summary>The part of D that is not from <see cref="Meals"/>, mg/dL/min.</summary>
    public Signal Disturbance { get; init; } = Signal.Zero;

    /// <summary>Reading minus glucose in a sampled loop, mg/dL.</summary>
    public Signal SensorError { get; init; } = Signal.Zero;

    /// <summary>Delivered minus commanded insulin in a sampled loop, mU/min. A pump never delivers less than 0.</summary>
    public Signal PumpError { get; init; } = Signal.Zero;

    /// <summary>X − X̂ in a continuous loop, 1/min.</summary>
    public Signal ActionEstimateError { get; init; } = Signal.Zero;

    /// <summary>I − Î in a continuous loop, mU/L.</summary>
    public Signal InsulinEstimateError { get; init; } = Signal.Zero;
}

namespace Gstc.Model;

/// <summary>The loop at one whole minute.</summary>
/// <param name="Minute">When.</param>
/// <param name="State">The patient's true state.</param>
/// <param name="Rate">The commanded rate from this minute on, mU/min.</param>
/// <param name="Disturbance">D, mg/dL/min.</param>
/// <param name="Stages">The stages of the latest decision, where the controller has them.</param>
public readonly record struct TrajectoryRow(
    double Minute, PatientState State, double Rate, double Disturbance, ControlStages? Stages)
{
    /// <summary>What the guard made of the latest request, where there is one.</summary>
    public GuardStages? Guard { get; init; }
}

/// <summary>How often a guard gave less than was asked for.</summary>
/// <param name="Cut">The requests that it cut.</param>
/// <param name="Requests">All that it was asked.</param>
public readonly record struct GuardCuts(long Cut, long Requests)
{
    /// <summary>The per cent that it cut; 0 if there were none.</summary>
    public double Percent => Requests > 0 ? 100.0 * Cut / Requests : 0;

    internal static GuardCuts Of(in GuardStages decision) => new(decision.WasCut ? 1 : 0, 1);

    internal GuardCuts And(GuardCuts other) => new(Cut + other.Cut, Requests + other.Requests);
}

/// <summary>The lowest and highest value of a quantity over a run, and when each came first. NaN, once seen, stays at both ends.</summary>
/// <param name="Min">The lowest value.</param>
/// <param name="MinMinute">When it came.</param>
/// <param name="Max">The highest value.</param>
/// <param name="MaxMinute">When it came.</param>
public readonly record struct Extremes(double Min, double MinMinute, double Max, double MaxMinute)
{
    internal static Extremes At(double minute, double value) => new(value, minute, value, minute);

    internal Extremes Including(double minute, double value) =>
        value < Min ? this with { Min = value, MinMinute = minute }
        : value > Max ? this with { Max = value, MaxMinute = minute }
        : double.IsNaN(value) && !double.IsNaN(Min) ? At(minute, value)
        : this;
}

/// <summary>One run of a closed loop. Its extremes cover every integration step, not only the rows.</summary>
public sealed class Trajectory
{
    internal Trajectory(IReadOnlyList<TrajectoryRow> rows, Extremes glucose, Extremes rate, Extremes? actionError, Extremes? insulinError, double totalInsulin) =>
        (Rows, Glucose, Rate, ActionError, InsulinError, TotalInsulin) = (rows, glucose, rate, actionError, insulinError, totalInsulin);

    /// <summary>A row for each whole minute from 0 to the end. A run ends early if glucose reaches zero.</summary>
    public IReadOnlyList<TrajectoryRow> Rows { get; }

    /// <summary>True glucose, mg/dL.</summary>
    public Extremes Glucose { get; }

    /// <summary>The commanded rate, mU/min.</summary>
    public Extremes Rate { get; }

    /// <summary>e_X, or null for a controller without stages.</summary>
    public Extremes? ActionError { get; }

    /// <summary>e_I, or null for a controller without stages.</summary>
    public Extremes? InsulinError { get; }

    /// <summary>The insulin delivered, mU.</summary>
    public double TotalInsulin { get; }

    /// <summary>How often the guard cut a request; none of none without a guard.</summary>
    public GuardCuts Cuts { get; internal init; }

    /// <summary>The unit of the study that it is a run of, which decides the bands that its glucose is counted in.</summary>
    internal GlucoseUnit GlucoseUnit { get; private init; }

    internal Trajectory InUnitOf(Study study) => new(Rows, Glucose, Rate, ActionError, InsulinError, TotalInsulin)
    {
        GlucoseUnit = study.GlucoseUnit,
        Cuts = Cuts,
    };
}

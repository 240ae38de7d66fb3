namespace Gstc.Trials;

/// <summary>The settings of the four baselines.</summary>
public sealed partial class BaselineTuning
{
    internal BaselineTuning(PidCbfTuning pidCbf, SlidingModeTuning slidingMode, MpcTuning linearMpc, MpcTuning nonlinearMpc) =>
        (PidCbf, SlidingMode, LinearMpc, NonlinearMpc) = (pidCbf, slidingMode, linearMpc, nonlinearMpc);

    /// <summary>The settings fitted to the paper's nominal patient and three-day protocol.</summary>
    public static BaselineTuning Default { get; } = new(new(0.2, 1e-4, 20, 20, 5, 40), new(30, 30, 0.05, 5, 40), new(0.5, 10, 5, 40), new(0.5, 10, 5, 40));

    internal PidCbfTuning PidCbf { get; }

    internal SlidingModeTuning SlidingMode { get; }

    internal MpcTuning LinearMpc { get; }

    internal MpcTuning NonlinearMpc { get; }
}

/// <summary>Gains in mU/min per mg/dL, per mg/dL·min and per mg/dL/min; times in minutes.</summary>
internal sealed record PidCbfTuning(double Proportional, double Integral, double Derivative, double BarrierTime, double FilterTime, double MealMemory);

/// <summary>1/λ in minutes, the switching gain in mU/min, the boundary layer in mg/dL/min²; times in minutes.</summary>
internal sealed record SlidingModeTuning(double SurfaceTime, double SwitchingGain, double BoundaryLayer, double FilterTime, double MealMemory);

/// <summary>Weights beside 1 for (mg/dL)² off target: of (mU/min)² off basal and of (mg/dL)² outside the limits. Times in minutes.</summary>
internal sealed record MpcTuning(double InsulinWeight, double LimitWeight, double FilterTime, double MealMemory);

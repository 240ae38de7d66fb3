using Gstc.Model;

namespace Gstc.Trials;

/// <summary>One number of a baseline's tuning: its key in a file, and the range in which a fit looks for it.</summary>
internal sealed record Setting(string Key, double Low, double High, string Meaning)
{
    private static readonly Setting FilterTime = new("filter_time", 1, 30, "min; time constant of the glucose and meal filter");
    private static readonly Setting MealMemory = new("meal_memory", 5, 300, "min; how slowly the estimated meal is expected to fade");

    /// <summary>Whether 0 is allowed, which switches a term off.</summary>
    public bool Optional { get; init; }

    /// <summary>A baseline's settings, in the order of its tuning record.</summary>
    public static Setting[] Of(ControllerKind kind) => kind switch
    {
        ControllerKind.PidCbf =>
        [
            new("proportional", 0.005, 5, "mU/min for each mg/dL above G_b") { Optional = true },
            new("integral", 1e-6, 1e-2, "mU/min for each mg/dL·min") { Optional = true },
            new("derivative", 0.2, 200, "mU/min for each mg/dL/min") { Optional = true },
            new("barrier_time", 2, 200, "min; glucose may near a limit no faster than this"),
            FilterTime,
            MealMemory,
        ],
        ControllerKind.SlidingMode =>
        [
            new("surface_time", 3, 200, "min; 1/λ"),
            new("switching_gain", 2, 500, "mU/min") { Optional = true },
            new("boundary_layer", 0.005, 5, "mg/dL/min²"),
            FilterTime,
            MealMemory,
        ],
        _ =>
        [
            new("insulin_weight", 0.001, 10, "on (u − basal)², beside 1 on (g − G_b)²"),
            new("limit_weight", 10, 10_000, "on the squared distance outside the limits"),
            FilterTime,
            MealMemory,
        ],
    };

    /// <summary>A file may go a thousand times beyond the range of the fit.</summary>
    public double Read(WrittenNumber number)
    {
        var (value, least, most) = (number.Value.ToDouble(), Optional ? 0 : Low / 1000, High * 1000);
        return number.Unit.Length == 0 && value >= least && value <= most
            ? value
            : throw new InputException(null, "the setting is out of range or has a unit", FormattableString.Invariant($"Give a bare number from {least:g3} to {most:g8}."));
    }
}

/// <summary>The values of <see cref="Setting.Of"/> for PID with its barrier filter.</summary>
internal sealed record PidCbfTuning(double Proportional, double Integral, double Derivative, double BarrierTime, double FilterTime, double MealMemory)
{
    public PidCbfTuning(double[] values)
        : this(values[0], values[1], values[2], values[3], values[4], values[5])
    {
    }
}

/// <summary>The values of <see cref="Setting.Of"/> for sliding mode.</summary>
internal sealed record SlidingModeTuning(double SurfaceTime, double SwitchingGain, double BoundaryLayer, double FilterTime, double MealMemory)
{
    public SlidingModeTuning(double[] values)
        : this(values[0], values[1], values[2], values[3], values[4])
    {
    }
}

/// <summary>The values of <see cref="Setting.Of"/> for either MPC.</summary>
internal sealed record MpcTuning(double InsulinWeight, double LimitWeight, double FilterTime, double MealMemory)
{
    public MpcTuning(double[] values)
        : this(values[0], values[1], values[2], values[3])
    {
    }
}

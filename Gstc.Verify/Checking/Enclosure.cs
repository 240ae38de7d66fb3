namespace Gstc.Verify.Checking;

/// <summary>Ranges that hold on every trajectory.</summary>
internal readonly record struct Enclosure
{
    private static readonly Interval Nowhere = new(double.PositiveInfinity, double.NegativeInfinity);

    public Enclosure()
    {
    }

    /// <summary>g, at and between samples, mg/dL.</summary>
    public Interval Glucose { get; init; } = Nowhere;

    /// <summary>u, mU/min.</summary>
    public Interval Command { get; init; } = Nowhere;

    /// <summary>e_X at the samples.</summary>
    public Interval ActionError { get; init; } = Nowhere;

    /// <summary>e_I at the samples.</summary>
    public Interval InsulinError { get; init; } = Nowhere;

    /// <summary>X̂. This and the next two are only for the Kalman filter.</summary>
    public Interval Estimate { get; init; } = Nowhere;

    /// <summary>A reading minus g.</summary>
    public Interval ReadingError { get; init; } = Nowhere;

    /// <summary>The next g, minus what the filter would predict if it knew the present one.</summary>
    public Interval Surprise { get; init; } = Nowhere;

    public bool KeepsFunnels => new Interval(-1, 1).Contains(ActionError.Hull(InsulinError));

    public Enclosure Hull(in Enclosure other) => new()
    {
        Glucose = Glucose.Hull(other.Glucose),
        Command = Command.Hull(other.Command),
        ActionError = ActionError.Hull(other.ActionError),
        InsulinError = InsulinError.Hull(other.InsulinError),
        Estimate = Estimate.Hull(other.Estimate),
        ReadingError = ReadingError.Hull(other.ReadingError),
        Surprise = Surprise.Hull(other.Surprise),
    };
}

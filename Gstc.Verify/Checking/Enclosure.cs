namespace Gstc.Verify.Checking;

/// <summary>Ranges that hold on every trajectory.</summary>
/// <param name="Glucose">g, at and between samples, mg/dL.</param>
/// <param name="Command">u, mU/min.</param>
/// <param name="ActionError">e_X at the samples.</param>
/// <param name="InsulinError">e_I at the samples.</param>
internal readonly record struct Enclosure(Interval Glucose, Interval Command, Interval ActionError, Interval InsulinError)
{
    private static readonly Interval Nowhere = new(double.PositiveInfinity, double.NegativeInfinity);

    public static Enclosure Empty => new(Nowhere, Nowhere, Nowhere, Nowhere);

    public bool KeepsFunnels => new Interval(-1, 1).Contains(ActionError.Hull(InsulinError));

    public Enclosure Hull(in Enclosure other) =>
        new(Glucose.Hull(other.Glucose), Command.Hull(other.Command), ActionError.Hull(other.ActionError), InsulinError.Hull(other.InsulinError));
}

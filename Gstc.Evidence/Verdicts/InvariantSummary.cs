using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>What an invariant that the checker accepted shows of a sampled loop, for every patient and all time.</summary>
public sealed class InvariantSummary
{
    internal InvariantSummary(ValueRange glucose, double maxRate, ValueRange actionError, ValueRange insulinError, int cells) =>
        (Glucose, MaxRate, ActionError, InsulinError, Cells) = (glucose, maxRate, actionError, insulinError, cells);

    /// <summary>True glucose, between samples too, mg/dL.</summary>
    public ValueRange Glucose { get; }

    /// <summary>No command is larger, mU/min.</summary>
    public double MaxRate { get; }

    /// <summary>e_X at every sample.</summary>
    public ValueRange ActionError { get; }

    /// <summary>e_I at every sample.</summary>
    public ValueRange InsulinError { get; }

    /// <summary>The number of cells in its table.</summary>
    public int Cells { get; }
}

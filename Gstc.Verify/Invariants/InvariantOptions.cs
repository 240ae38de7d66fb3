using Gstc.Model;

namespace Gstc.Verify.Invariants;

/// <summary>Limits on a search for an invariant. None of them changes a certificate that is found.</summary>
internal sealed record InvariantOptions
{
    public TimeSpan Timeout { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>No search starts that is forecast to take the count of boxes stepped past this. Unlike a time-out, it ends every run at the same point.</summary>
    public long MaxSteps { get; init; } = long.MaxValue;

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told what is being tried, in a few words.</summary>
    public IProgress<string>? Progress { get; init; }

    /// <summary>How many slabs are stepped at once. Tests and benchmarks try each width.</summary>
    public int Lanes { get; init; } = LaneWidth.Native;
}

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

    /// <summary>Uses no vector instructions, for tests and benchmarks.</summary>
    public bool Scalar { get; init; }
}

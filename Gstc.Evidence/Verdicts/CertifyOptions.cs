using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Evidence;

/// <summary>How a study is certified.</summary>
public sealed record CertifyOptions
{
    /// <summary>When to give up with <see cref="Verdict.Unknown"/>: five minutes unless set, and at most a week.</summary>
    public TimeSpan Timeout
    {
        get;
        init => field = value > TimeSpan.Zero && value <= TimeSpan.FromDays(7)
            ? value
            : throw new InputException("timeout", "the time-out is not above 0 and at most a week", "Give a time in that range.");
    } = TimeSpan.FromMinutes(5);

    /// <summary>The seed of the random tests. No proof depends on it.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>Is told what is going on, from any thread.</summary>
    public IProgress<string>? Progress { get; init; }

    /// <summary>About the most boxes that the proof may step. A proof that is found is the one that would be without this limit.</summary>
    internal long MaxSteps { get; init; } = long.MaxValue;

    /// <summary>An audit of the same study, for the result to carry.</summary>
    internal LogAudit? Audit { get; init; }
}

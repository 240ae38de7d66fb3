using Gstc.Properties;

namespace Gstc.Evidence;

/// <summary>How gains are searched for.</summary>
public sealed record TuneOptions
{
    /// <summary>When to give up: ten minutes unless set, and at most a week. A brief proof of the gains given may overrun it.</summary>
    public TimeSpan Timeout { get; init => field = new CertifyOptions { Timeout = value }.Timeout; } = TimeSpan.FromMinutes(10);

    /// <summary>The seed of the search.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>How much work each proof may take. It is counted in steps, so the result does not depend on the machine's speed.</summary>
    public SearchEffort Effort { get; init; }

    /// <summary>Is told what is going on, from any thread.</summary>
    public IProgress<string>? Progress { get; init; }
}

using Gstc.Model;

namespace Gstc.Verify;

/// <summary>Limits on the solver. Whatever reaches one is left undecided.</summary>
public sealed record SolverOptions
{
    /// <summary>The time for a whole call; two minutes unless set. <see cref="System.Threading.Timeout.InfiniteTimeSpan"/> sets none.</summary>
    public TimeSpan Timeout
    {
        get;
        init => field = value >= TimeSpan.Zero || value == System.Threading.Timeout.InfiniteTimeSpan
            ? value
            : throw new InputException("timeout", "the time-out is negative", "Give a positive time.");
    } = TimeSpan.FromMinutes(2);

    /// <summary>The work for one query, in Z3's resource units. Unlike time, it is counted alike on a busy and an idle machine.</summary>
    public int ResourceLimit
    {
        get;
        init => field = value > 0 ? value : throw new InputException("resource limit", "the limit is not above 0", "Give a positive limit.");
    } = 5_000_000;

    /// <summary>For work whose answer must not depend on the clock. The resource limit and cancellation still end it.</summary>
    internal static SolverOptions Untimed { get; } = new() { Timeout = System.Threading.Timeout.InfiniteTimeSpan };
}

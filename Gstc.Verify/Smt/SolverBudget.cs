using System.Diagnostics;

namespace Gstc.Verify;

/// <summary>The limits of one call, which all its solvers share. The clock starts when this is made.</summary>
internal sealed class SolverBudget(SolverOptions? options, CancellationToken cancellation)
{
    private readonly long started = Stopwatch.GetTimestamp();

    public SolverOptions Options { get; } = options ?? new();

    /// <exception cref="OperationCanceledException">The caller has cancelled.</exception>
    public bool IsSpent()
    {
        cancellation.ThrowIfCancellationRequested();
        return Options.Timeout != Timeout.InfiniteTimeSpan && Stopwatch.GetElapsedTime(started) >= Options.Timeout;
    }
}

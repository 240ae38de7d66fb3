using Gstc.Model;
using Gstc.Verify.Invariants;

namespace Gstc.Evidence;

/// <summary>Tells a time-out, which is a result, from the caller's cancellation, which is an exception.</summary>
internal static class Deadline
{
    /// <summary>Works until it is done, <paramref name="timeout"/> has passed or memory runs out.</summary>
    public static Cutoff Attempt(TimeSpan timeout, Action<CancellationToken> work, CancellationToken cancellation)
    {
        using var deadline = TimeLimit.Start(timeout, cancellation);
        return Attempt(deadline, work, cancellation);
    }

    /// <summary>The same for a <paramref name="deadline"/> that was set earlier.</summary>
    public static Cutoff Attempt(
        CancellationTokenSource deadline, Action<CancellationToken> work, CancellationToken cancellation)
    {
        try
        {
            work(deadline.Token);
            return Cutoff.None;
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            cancellation.ThrowIfCancellationRequested();
            return Cutoff.Time;
        }
        catch (Exception error) when (MemoryLimit.Caused(error))
        {
            cancellation.ThrowIfCancellationRequested();
            return Cutoff.Memory;
        }
    }
}

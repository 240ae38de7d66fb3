using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>Tells a time-out, which is a result, from the caller's cancellation, which is an exception.</summary>
internal static class Deadline
{
    /// <summary>False if <paramref name="timeout"/> ended the work.</summary>
    public static bool Run(TimeSpan timeout, Action<CancellationToken> work, CancellationToken cancellation)
    {
        using var deadline = TimeLimit.Start(timeout, cancellation);
        try
        {
            work(deadline.Token);
            return true;
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            cancellation.ThrowIfCancellationRequested();
            return false;
        }
    }
}

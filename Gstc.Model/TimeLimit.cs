namespace Gstc.Model;

/// <summary>Turns a time-out into a cancellation.</summary>
internal static class TimeLimit
{
    /// <summary>A timer cannot be relied on for less, so a shorter time-out is over at once.</summary>
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(15);

    /// <summary>Is cancelled after <paramref name="timeout"/>, which may be infinite, or with <paramref name="cancellation"/>.</summary>
    public static CancellationTokenSource Start(TimeSpan timeout, CancellationToken cancellation)
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (timeout < Tick && timeout != Timeout.InfiniteTimeSpan)
        {
            source.Cancel();
        }
        else
        {
            source.CancelAfter(timeout);
        }

        return source;
    }
}

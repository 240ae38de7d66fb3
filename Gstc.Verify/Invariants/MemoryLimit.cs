namespace Gstc.Verify.Invariants;

/// <summary>The memory that this process may use: the machine's, a container's, or the limit on the heap.</summary>
internal static class MemoryLimit
{
    /// <summary>Shares of it. The gap keeps a heap that is nearly full from being collected over and over.</summary>
    private const double WorthCollecting = 0.85, Full = 0.75;

    /// <summary>
    /// Work that grows calls this, so that it is the one to give up. At the limit itself any thread may be refused, or
    /// the system may kill the process.
    /// </summary>
    /// <exception cref="InsufficientMemoryException">The heap is nearly full.</exception>
    public static void RequireRoom()
    {
        var limit = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (GC.GetTotalMemory(forceFullCollection: false) > WorthCollecting * limit
            && GC.GetTotalMemory(forceFullCollection: true) > Full * limit)
        {
            throw new InsufficientMemoryException();
        }
    }

    /// <summary>Whether that is all that went wrong. A parallel loop may also tell of stopped workers.</summary>
    public static bool Caused(Exception error) => error switch
    {
        OutOfMemoryException => true,
        AggregateException { InnerExceptions: var all } =>
            all.Any(Caused) && all.All(each => each is OperationCanceledException || Caused(each)),
        _ => error.InnerException is { } inner && Caused(inner),
    };
}

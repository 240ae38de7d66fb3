using Gstc.Verify.Invariants;

namespace Gstc.Evidence;

/// <summary>One part of a certification, on a thread of its own so that the pool is left to its workers. It never outlives its <c>using</c>.</summary>
internal sealed class Job<T> : IDisposable
    where T : class
{
    private readonly CancellationTokenSource stop;
    private readonly Task<T?> task;

    public Job(Func<CancellationToken, T?> work, CancellationToken cancellation)
    {
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        task = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        T? Run()
        {
            try
            {
                return work(stop.Token);
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                return null;
            }
        }
    }

    /// <summary>Waits for it, and throws what it threw. Null if it was stopped.</summary>
    public T? Result => task.GetAwaiter().GetResult();

    /// <summary>As <see cref="Result"/>, but also null if it ran <see cref="OutOfMemory"/>.</summary>
    public T? ResultIfAny => OutOfMemory ? null : Result;

    /// <summary>Waits for it, and tells whether lack of memory ended it.</summary>
    public bool OutOfMemory => Task.WaitAny(task) == 0 && task.Exception is { } error && MemoryLimit.Caused(error);

    /// <summary>Ends when the work does.</summary>
    public Task Done => task;

    public void Stop() => stop.Cancel();

    public void Dispose()
    {
        Stop();
        Task.WaitAny(task);
        stop.Dispose();
    }
}

using System.Runtime.ExceptionServices;

namespace Gstc.Properties;

/// <summary>Shares out independent jobs. Results come back in the jobs' order, so they do not depend on the number of threads.</summary>
internal readonly record struct Workers(int Threads, CancellationToken Cancellation)
{
    public TResult[] Map<TJob, TResult>(IReadOnlyList<TJob> jobs, Func<TJob, TResult> work)
    {
        var (results, cancellation) = (new TResult[jobs.Count], Cancellation);
        var taken = -1;
        ExceptionDispatchInfo? failure = null;
        var others = new Task[Math.Max(0, Math.Min(Threads, jobs.Count) - 1)];
        for (var k = 0; k < others.Length; k++)
        {
            others[k] = Task.Run(Work, CancellationToken.None);
        }

        Work();
        Task.WaitAll(others, CancellationToken.None);

        // The caller sees what its controller threw, not an AggregateException.
        failure?.Throw();
        return results;

        void Work()
        {
            try
            {
                for (int k; Volatile.Read(ref failure) is null && (k = Interlocked.Increment(ref taken)) < results.Length;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    results[k] = work(jobs[k]);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }
    }
}

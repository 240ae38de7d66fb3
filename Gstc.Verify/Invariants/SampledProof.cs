using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>Why a search ended without a proof.</summary>
internal enum Obstacle
{
    /// <summary>It did not: there is a proof.</summary>
    None,

    Timeout,

    /// <summary><see cref="InvariantOptions.MaxSteps"/> was reached.</summary>
    Steps,

    /// <summary>The finest tables that fit in memory are still too wide.</summary>
    Resolution,

    /// <summary>The checker turned down what the search found.</summary>
    Rejected,
}

/// <summary>How a search for an invariant ended.</summary>
/// <param name="Obstacle">What stood in the way, if anything.</param>
/// <param name="Reached">The narrowest glucose range found, not checked; null if every bound ran away.</param>
/// <param name="Steps">How many boxes were stepped.</param>
internal sealed record InvariantResult(Obstacle Obstacle, Interval? Reached, long Steps)
{
    /// <summary>The checker's finding, if the search gave it something to check.</summary>
    public CheckResult? Check { get; init; }

    /// <summary>The certificate that the checker accepted, or null.</summary>
    public Certificate? Certificate { get; init; }

    /// <summary>The same certificate as a file.</summary>
    public byte[]? Bytes { get; init; }
}

/// <summary>Proves a sampled study: searches for an invariant and has the checker verify it.</summary>
internal static class SampledProof
{
    /// <exception cref="OperationCanceledException">The caller cancelled. A time-out is a result, not an exception.</exception>
    public static InvariantResult Prove(Study study, InvariantOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        using var deadline = TimeLimit.Start(options.Timeout, cancellation);
        var search = new Refinement(study, options, deadline.Token);
        try
        {
            if (search.Run() is not { } certificate)
            {
                return new(search.OutOfSteps ? Obstacle.Steps : Obstacle.Resolution, search.Reached, search.Steps);
            }

            // What is checked is what was read back from the file, so a bundle holds exactly what was accepted.
            options.Progress?.Report("invariant: checking");
            (var bytes, certificate) = ThroughFile(certificate, deadline.Token);
            var check = Checker.Check(study, certificate, options.Threads, deadline.Token);
            return check.Accepted
                ? new(Obstacle.None, search.Reached, search.Steps) { Check = check, Certificate = certificate, Bytes = bytes }
                : new(Obstacle.Rejected, search.Reached, search.Steps) { Check = check };
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return new(Obstacle.Timeout, search.Reached, search.Steps);
        }
    }

    /// <summary>
    /// The glucose range of one coarse search, unchecked, or null if its bounds ran away: a quick guide for choosing gains. Each
    /// level costs about five times the last and about halves the distance to the range that the finest would give.
    /// </summary>
    public static Interval? Estimate(Study study, double level, int threads = 1, CancellationToken cancellation = default) =>
        Closure.Search(study, study.Population, level, new() { Threads = threads }, cancellation) is { Invariant: not null } attempt ? attempt.Glucose : null;

    /// <summary>For a large one this takes seconds and cannot be stopped, so its thread may be left behind.</summary>
    private static (byte[] Bytes, Certificate Read) ThroughFile(Certificate certificate, CancellationToken cancellation)
    {
        var work = Task.Factory.StartNew(Run, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Task.WaitAny([work], cancellation);
        return work.GetAwaiter().GetResult();

        (byte[], Certificate) Run()
        {
            var bytes = CertificateFile.Write(certificate);
            return (bytes, CertificateFile.Read(bytes));
        }
    }
}

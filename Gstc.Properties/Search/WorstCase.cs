using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Looks for the runs inside a study's assumptions that come nearest to breaking its claims. It takes no seed, and always gives the same result.</summary>
public static class WorstCase
{
    /// <summary>Searches over patients, meals and errors. Pass a <see cref="Study"/> to search its own loop.</summary>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled.</exception>
    public static SearchResult Search(ClosedLoop loop, SearchOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(loop);
        options ??= new();
        var workers = loop.WorkersFor(options.Threads, cancellation);
        if (loop is ProgramLoop program)
        {
            var found = new ProgramSearch(program, options, workers).Run();
            Repeatability.Conclude(program, found.Counterexamples, cancellation);
            return found;
        }

        return loop is DeviceLoop device
            ? new DeviceSearch(device, SearchPlan.For(loop, options.Effort), options, workers).Run()
            : SearchResult.Of(loop, new WallSearch(loop, options.Effort).FromEveryFace(), options, workers);
    }

    /// <summary>
    /// Tries to refute a continuous <paramref name="study"/> from a <paramref name="point"/> where a boundary condition fails.
    /// Only the point's patient, start, and disturbance and estimation errors at minute 0 are used. It may lie on the
    /// boundary or beyond: it is moved inside the assumptions first.
    /// </summary>
    /// <exception cref="InputException">The study is sampled.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled.</exception>
    public static SearchResult SearchFrom(Study study, Scenario point, SearchOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(point);
        var loop = ClosedLoop.Of(study);
        InputException.Unless(study.IsContinuous, "device.sample_time", "a sampled loop starts at rest, not at a chosen point", "Use WorstCase.Search.");
        options ??= new();
        return SearchResult.Of(loop, new WallSearch(loop, options.Effort).From(point), options, loop.WorkersFor(options.Threads, cancellation));
    }
}

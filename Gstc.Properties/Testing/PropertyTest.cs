using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Tests a loop's claims on generated cases and with the worst-case search. Passing certifies nothing.</summary>
public static class PropertyTest
{
    /// <summary>Runs the test. Pass a <see cref="Study"/> to test its own loop.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled.</exception>
    public static PropertyResult Run(ClosedLoop loop, TestOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        var (cases, workers) = (new CaseStream(loop, options), loop.WorkersFor(options.Threads, cancellation));
        var tally = Simulate(loop, cases, workers);
        var settings = new SearchOptions { Effort = options.Effort, Claims = options.Claims, Threads = options.Threads };

        // The batch only points at suspects; the scalar simulator judges them.
        var generated = SearchResult.Of(loop, tally.Worst, settings, workers);
        var searched = options.Search ? WorstCase.Search(loop, settings, cancellation) : null;
        var ekf = loop is { Controller: null, Study: { Estimator: EkfEstimator, IsBergmanLaw: true } }
            ? EkfCalibration.Measure(loop.Study, options with { Cases = Math.Min(cases.Count, EkfCalibration.DefaultCases), Progress = null }, cancellation)
            : null;
        return new(loop, options, cases, tally, generated, searched, ekf);
    }

    internal static Tally Simulate(ClosedLoop loop, CaseStream cases, Workers workers)
    {
        var tally = new Tally();
        cases.Run(workers, () => ScenarioBatch.For(loop, cases.Clock), (batch, block) => Tally.Of(batch, block, loop.Limits, workers.Cancellation), tally.Add);
        return tally;
    }
}

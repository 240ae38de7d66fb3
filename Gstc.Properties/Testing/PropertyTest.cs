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
        if (loop is ProgramLoop program)
        {
            return RunProgram(new(loop.Study, program.Program, options.Progress), options, cancellation);
        }

        var (cases, workers) = (new CaseStream(loop, options), loop.WorkersFor(options.Threads, cancellation));
        var tally = Simulate(loop, cases, workers);
        var settings = options.ForSearch;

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

    private static PropertyResult RunProgram(ProgramLoop loop, TestOptions options, CancellationToken cancellation)
    {
        var cases = new CaseStream(loop, options with { Progress = null });
        var (workers, settings) = (loop.WorkersFor(options.Threads, cancellation), options.ForSearch);
        var search = options.Search ? new ProgramSearch(loop, settings, workers) : null;
        loop.Expect((cases.Count * cases.Clock.Duration) + (search?.Minutes ?? 0));
        var tally = Simulate(loop, cases, workers);
        var searched = search?.Run();

        // Shrinking is dear, so a claim that the search has broken is not given a second story.
        var unbroken = Enum.GetValues<Claim>().Where(claim => settings.Wants(claim) && searched?.For(claim) is null);
        var generated = SearchResult.Of(loop, tally.Worst, settings with { Claims = [.. unbroken] }, workers);
        var warnings = Repeatability.Conclude(
            loop, [.. searched?.Counterexamples ?? [], .. generated.Counterexamples], cancellation);
        options.Progress?.Report(1);
        return new(loop, options, cases, tally, generated, searched, ekf: null) { Warnings = warnings };
    }
}

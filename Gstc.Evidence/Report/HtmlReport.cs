namespace Gstc.Evidence.Report;

/// <summary>A bundle's <c>report.html</c>. The templates have the prose and the layout, and the sections have the figures as text.</summary>
internal static class HtmlReport
{
    /// <summary>The page. It depends on the result and the provenance alone.</summary>
    /// <exception cref="ContradictionException">A patient of the Monte Carlo trial does what the proof rules out.</exception>
    public static string Render(Certification result, Provenance provenance, CancellationToken cancellation = default)
    {
        var page = new Page("head", "summary", "context", "trace", "model", "proof", "runs", "tests", "trial", "limits", "record", "foot");
        var running = Task.Run(() => TrialSection.Of(result, cancellation), cancellation);
        var files = new FileIndex(provenance);
        var (proof, runs) = (new ProofSection(result, files), new RunsSection(result, files));
        var trial = running.GetAwaiter().GetResult();
        return page.Render(new
        {
            overview = new Overview(result),
            trace = new Traceability(result, files),
            model = new ModelSection(result.Study),
            proof,
            runs,
            tests = new TestSection(result),
            trial,
            sections = 9,
            record = new RecordSection(provenance, result.Seed, Commands(result.Seed, trial)),
        });
    }

    private static IEnumerable<string> Commands(ulong seed, TrialSection? trial)
    {
        yield return FormattableString.Invariant($"gstc certify {Manifest.Study} --seed {seed} --out ../again");
        if (trial is not null)
        {
            yield return FormattableString.Invariant($"gstc trial {Manifest.Study} --seed {seed} --size {trial.Size}");
        }
    }
}

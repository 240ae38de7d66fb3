namespace Gstc.Evidence.Report;

/// <summary>A bundle's <c>report.html</c>. The templates have the prose and the layout, and the sections have the figures as text.</summary>
internal static class HtmlReport
{
    /// <summary>The page. It depends on the result and the provenance alone.</summary>
    /// <exception cref="ContradictionException">A patient of the Monte Carlo trial does what the proof rules out.</exception>
    public static string Render(IResult result, Provenance provenance, CancellationToken cancellation = default)
    {
        var page = new Page([.. Parts(result)]);
        var (population, cohort) = (result as Certification, result as CohortCertification);
        var running = Task.Run(() => population is null ? null : TrialSection.Of(population, cancellation), cancellation);
        var comparing = Task.Run(() => TimeInRange.Of(result, cancellation), cancellation);
        var files = new FileIndex(provenance);
        var exhibit = cohort is null ? Exhibit.Of(population!, cancellation) : Exhibit.Of(cohort, cancellation);
        var funnels = cohort is null ? FunnelNote.Of(population!, cancellation) : FunnelNote.Of(cohort, cancellation);
        var proof = new ProofSection(result, exhibit, files);
        var runs = new RunsSection(result, exhibit, files, cancellation);
        var trial = running.GetAwaiter().GetResult();
        return page.Render(new
        {
            overview = new Overview(result),
            funnels,
            days = comparing.GetAwaiter().GetResult(),
            trace = new Traceability(result, files),
            model = new ModelSection(result),
            fit = result.Study.Evidence.Fit is { } record ? new FitSection(result, record) : null,
            audit = population?.Audit is { } audit ? new AuditSection(audit) : null,
            proof,
            runs,
            tests = population is null ? null : new TestSection(population),
            trial,
            cohort = cohort is null ? null : new PatientsSection(cohort),
            record = new RecordSection(provenance, population?.Seed, Commands(population?.Seed, trial)),
        });
    }

    private static IEnumerable<(string Name, string? Title)> Parts(IResult result)
    {
        (string, string?)[] ofGains = result.Study.HasGains ? [("aside", "Not part of the verdict")] : [];
        (string, string?)[] ofScope = result.Scope == BundleScope.Cohort
            ? [("patients", "Each patient")]
            : [("tests", "What the tests covered"), ("trial", "Monte Carlo trial"), .. ofGains];
        (string, string?)[] ofFit = result.Study.Evidence.Fit is null ? [] : [("fit", "Does the model suit this person?")];
        (string, string?)[] ofAudit =
            result is Certification { Audit: not null } ? [("audit", "Does the log contradict the study?")] : [];
        return
        [
            ("head", null),
            ("summary", null),
            ("context", "Question, context and risk"),
            ("trace", "From hazard to evidence"),
            ("model", "Model and controller"),
            .. ofFit,
            .. ofAudit,
            ("proof", "Proof"),
            ("runs", result.Verdict == Verdict.Refuted ? "Counterexample" : "Worst trajectories"),
            .. ofScope,
            ("limits", "What is not shown"),
            ("record", "Checking it again"),
            ("foot", null),
        ];
    }

    /// <summary>A cohort takes no seed.</summary>
    private static IEnumerable<string> Commands(ulong? seed, TrialSection? trial)
    {
        var how = seed is null ? $"--cohort {Manifest.Table}" : FormattableString.Invariant($"--seed {seed}");
        yield return $"gstc certify {Manifest.Study} {how} --out ../again";
        if (trial is not null)
        {
            yield return FormattableString.Invariant($"gstc trial {Manifest.Study} {how} --size {trial.Size}");
        }
    }
}

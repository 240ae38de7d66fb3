using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify;

namespace Gstc.Evidence;

/// <summary>Decides a study: tries to prove its claims and, at the same time, to break them.</summary>
public static class Certifier
{
    /// <summary>Certifies or refutes <paramref name="study"/>. Unless the time-out ends it, the result depends on the study and the seed alone.</summary>
    /// <exception cref="SolverUnavailableException">Z3 cannot be loaded.</exception>
    /// <exception cref="ContradictionException">A proof and a trajectory contradict each other.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled. A time-out gives <see cref="Verdict.Unknown"/> instead.</exception>
    public static Certification Certify(Study study, CertifyOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        options ??= new();
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(options.Timeout);
        options.Progress?.Report("proving and testing");

        using var conditions = new Job<ConditionReport>(stop => Conditions.Prove(study, new() { Timeout = options.Timeout }, stop), cancellation);
        using var tests = new Job<PropertyResult>(stop => PropertyTest.Run(study, new() { Seed = options.Seed }, stop), deadline.Token);
        var findings = new Findings(study) { Conditions = conditions.Result }.With(tests.Result);
        findings = SearchFromFailingFaces(findings, deadline.Token);
        if (findings.Verdict == Verdict.Unknown)
        {
            options.Progress?.Report("searching harder for a counterexample");
            using var search = SearchThoroughly(study, deadline.Token);
            findings = findings.With(search.Result);
        }

        cancellation.ThrowIfCancellationRequested();
        return new(findings, options);
    }

    private static Job<SearchResult> SearchThoroughly(Study study, CancellationToken deadline) =>
        new(stop => WorstCase.Search(study, new() { Effort = SearchEffort.Thorough }, stop), deadline);

    /// <summary>A failed condition refutes nothing, but the point where it fails is a good place to start a trajectory.</summary>
    private static Findings SearchFromFailingFaces(Findings findings, CancellationToken deadline)
    {
        foreach (var point in findings.Conditions?.Boundary.Select(face => face.Point).OfType<FacePoint>() ?? [])
        {
            Claim[] open = [.. Enum.GetValues<Claim>().Where(claim => findings.Judge(claim).Verdict == Verdict.Unknown)];
            if (open.Length > 0)
            {
                using var search = new Job<SearchResult>(stop => WorstCase.SearchFrom(findings.Study, point.ToScenario(1), new() { Claims = open }, stop), deadline);
                findings = findings.With(search.Result);
            }
        }

        return findings;
    }
}

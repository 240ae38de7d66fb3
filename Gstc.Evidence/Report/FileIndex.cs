using Gstc.Model;
using Gstc.Verify;

namespace Gstc.Evidence.Report;

/// <summary>Finds the files behind a piece of evidence. It names only files that the bundle has, so no link is dead.</summary>
internal sealed class FileIndex(Provenance provenance)
{
    private readonly HashSet<string> names = [.. provenance.Files.Select(file => file.Name)];

    public string[] Among(params IEnumerable<string> wanted) => [.. wanted.Where(names.Contains)];

    /// <summary>The queries that decided the conditions, without their twins.</summary>
    public string[] Of(params IEnumerable<ConditionResult> conditions) => Among(conditions
        .SelectMany(condition => condition.Queries)
        .Where(query => !query.Name.EndsWith(".twin", StringComparison.Ordinal))
        .Select(query => Manifest.Query(query.Name)));

    public string[] CounterexampleTo(Claim claim, Certification result) => Among(Manifest.Counterexample(claim, result.Counterexample?.Claim == claim));
}

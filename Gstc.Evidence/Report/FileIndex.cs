using Gstc.Model;
using Gstc.Verify;

namespace Gstc.Evidence.Report;

/// <summary>Finds the files behind a piece of evidence. It names only files that the bundle has, so no link is dead.</summary>
internal sealed class FileIndex(Provenance provenance)
{
    private readonly HashSet<string> names = [.. provenance.Files.Select(file => file.Name)];

    public FileLink[] Among(string name) => names.Contains(name) ? [new(name, name)] : [];

    /// <summary>For each condition its first query, labelled with a pattern where it took several.</summary>
    public FileLink[] Of(params IEnumerable<ConditionResult> conditions) =>
    [
        .. from condition in conditions
           let proofs = condition.Queries.Where(query => !query.Name.EndsWith(".twin", StringComparison.Ordinal)).ToList()
           from first in proofs.Take(1).SelectMany(query => Among(Manifest.Query(query.Name)))
           select proofs.Count > 1 ? first with { Label = Manifest.Query(condition.Id + "*") } : first,
    ];

    public FileLink[] CounterexampleTo(Claim claim, Certification result) => Among(Manifest.Counterexample(claim, result.Counterexample?.Claim == claim));
}

/// <summary>A file of the bundle and the text of a link to it.</summary>
internal sealed record FileLink(string Name, string Label);

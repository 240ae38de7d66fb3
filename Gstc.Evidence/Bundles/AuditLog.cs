namespace Gstc.Evidence;

/// <summary>What an audit has verified, what it has found wrong and what it has passed over, a sentence each.</summary>
internal sealed class AuditLog(CancellationToken cancellation)
{
    public List<string> Confirmed { get; } = [];

    public List<string> NotCompared { get; } = [];

    public List<string> Problems { get; } = [];

    /// <summary>Notes the <paramref name="failures"/> or, if there are none, the <paramref name="success"/>. True if there are none.</summary>
    public bool Step(string success, IEnumerable<string> failures)
    {
        cancellation.ThrowIfCancellationRequested();
        var found = failures.ToList();
        Problems.AddRange(found);
        Confirmed.AddRange(found.Count == 0 ? [success] : []);
        return found.Count == 0;
    }
}

using System.Collections.Concurrent;
using Gstc.Verify;

namespace Gstc.Evidence.Tests;

/// <summary>Certifications and bundles that many tests share, each made once.</summary>
internal static class Results
{
    private static readonly ConcurrentDictionary<string, Lazy<Certification>> Certifications = new();
    private static readonly ConcurrentDictionary<string, Lazy<SortedDictionary<string, byte[]>>> Bundles = new();

    public static Certification Of(string example, params (string Old, string New)[] edits) =>
        Certifications.GetOrAdd(EditedExample.Text(example, edits), text => new(() => Certifier.Certify(Study.Parse(text)))).Value;

    public static Certification TimedOut => Certifications.GetOrAdd(
        "", _ => new(() => Certifier.Certify(EditedExample.Load("population-30pct"), new() { Timeout = TimeSpan.FromMilliseconds(1) }))).Value;

    /// <summary>The conditions alone, with no search and no invariant: enough for what a result says of its study.</summary>
    public static Certification Unproved(Study study) => new(new Findings(study) { Conditions = Conditions.Prove(study) }, new());

    /// <summary>The files of an example's bundle, by name.</summary>
    public static SortedDictionary<string, byte[]> Files(string example) =>
        Bundles.GetOrAdd(example, _ => new(() => Bundle.Files(Of(example), DateTimeOffset.UnixEpoch))).Value;
}

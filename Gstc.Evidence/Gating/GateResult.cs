namespace Gstc.Evidence;

/// <summary>How each of several studies fared.</summary>
public sealed class GateResult
{
    private static readonly GateOutcome[] WorstFirst = [GateOutcome.ToolFailed, GateOutcome.BadInput, GateOutcome.Failed, GateOutcome.Unknown, GateOutcome.Passed];

    internal GateResult(IReadOnlyList<GateEntry> entries) => Entries = entries;

    /// <summary>The studies, in the order given.</summary>
    public IReadOnlyList<GateEntry> Entries { get; }

    /// <summary>The results in the baseline that none of the studies was held against.</summary>
    public IReadOnlyList<string> LeftOut { get; internal init; } = [];

    /// <summary>The worst of their outcomes, and of those left out. From worst to best: tool failed, bad input, failed, unknown, passed.</summary>
    public GateOutcome Outcome => WorstFirst.First(outcome => Entries.Any(entry => entry.Outcome == outcome) || (outcome == GateOutcome.Failed && FailsForLeftOut));

    internal GateOptions Options { get; init; } = new();

    internal bool FailsForLeftOut => Options.StrictBaseline && LeftOut.Count > 0;

    /// <summary>Such as "2 certified; 1 refuted".</summary>
    internal string Tally => string.Join(
        "; ", Entries.Select(entry => entry.Label).Concat(LeftOut.Select(_ => "of the baseline left out")).CountBy(label => label).Select(count => $"{count.Value} {count.Key}"));

    /// <summary>Each note once, however many studies it is about.</summary>
    internal IEnumerable<string> Notes => Entries
        .SelectMany(entry => entry is { Error: null, Result: { } result } ? Advice.Notes(result) : [])
        .CountBy(note => note)
        .Select(count => count.Value == Entries.Count ? count.Key : $"{count.Key} That concerns {count.Value} of the {Entries.Count} studies.");

    /// <summary>A run that ended with <paramref name="error"/> and has no result.</summary>
    internal static GateResult Of(Exception error) => new([new GateEntry("gstc certify") { Error = error }]);

    internal static string Describe(string leftOut) => $"The study of the baseline {leftOut} was left out, so nothing was compared with it.";

    /// <summary>JUnit XML with a test case for each study, or for each patient of a cohort.</summary>
    public string ToJUnit() => JUnitXml.Of(this);

    /// <summary>A summary in Markdown, for a CI job's page or a pull request.</summary>
    public string ToMarkdown() => MarkdownSummary.Of(this);
}

namespace Gstc.Evidence;

/// <summary>How each of several studies fared.</summary>
public sealed class GateResult
{
    private static readonly GateOutcome[] WorstFirst = [GateOutcome.ToolFailed, GateOutcome.BadInput, GateOutcome.Failed, GateOutcome.Unknown, GateOutcome.Passed];

    internal GateResult(IReadOnlyList<GateEntry> entries) => Entries = entries;

    /// <summary>The studies, in the order given.</summary>
    public IReadOnlyList<GateEntry> Entries { get; }

    /// <summary>The worst of their outcomes. From worst to best: tool failed, bad input, failed, unknown, passed.</summary>
    public GateOutcome Outcome => WorstFirst.First(outcome => Entries.Any(entry => entry.Outcome == outcome));

    /// <summary>Such as "2 certified; 1 refuted".</summary>
    internal string Tally => string.Join("; ", Entries.CountBy(entry => entry.Label).Select(count => $"{count.Value} {count.Key}"));

    /// <summary>JUnit XML with a test case for each study.</summary>
    public string ToJUnit() => JUnitXml.Of(this);

    /// <summary>A summary in Markdown, for a CI job's page or a pull request.</summary>
    public string ToMarkdown() => MarkdownSummary.Of(this);
}

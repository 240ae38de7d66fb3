namespace Gstc.Evidence;

/// <summary>The gate's result as a table, followed by the reasons and warnings of each study that has any.</summary>
internal static class MarkdownSummary
{
    public static string Of(GateResult result)
    {
        List<string> lines =
        [
            $"## gstc certify: {result.Tally}",
            "",
            "| Study | File | Outcome | Safe range | Proved | Witnessed |",
            "|---|---|---|---|---|---|",
            .. result.Entries.Select(Row),
        ];
        lines.AddRange(result.Notes.SelectMany(note => new[] { "", "Note: " + Text(note) }));
        foreach (var entry in result.Entries)
        {
            lines.AddRange(Notes(entry.File, [.. entry.Reasons, .. entry.Warnings.Select(warning => "Warning: " + warning)]));
        }

        lines.AddRange(Notes("Left out", [.. result.LeftOut.Select(file => (result.FailsForLeftOut ? "" : "Warning: ") + GateResult.Describe(file))]));
        return string.Join('\n', [.. lines, "", Summary.NotForTherapy, ""]);
    }

    private static string[] Notes(string heading, string[] notes) => notes.Length == 0 ? [] : ["", $"### {Text(heading)}", "", .. notes.Select(note => "- " + Text(note))];

    private static string Row(GateEntry entry)
    {
        var result = entry.Result;
        var whom = entry.CohortCertification is { } cohort ? $" (a cohort only, of {CohortText.Tally(cohort)})" : "";
        string[] cells =
        [
            Text(result?.Study.Name ?? ""),
            Text(entry.File),
            (entry.Outcome == GateOutcome.Passed ? entry.Label : $"**{entry.Label}**") + whom,
            result is null ? "" : Wording.SafeRangeOf(result.Study),
            Range(result?.ProvedGlucose),
            Range(result?.WitnessedGlucose),
        ];
        return $"| {string.Join(" | ", cells)} |";

        string Range(ValueRange? glucose) => glucose is not { } range ? ""
            : result!.Study.HasUpperLimit ? Wording.Proved(range, result.Study.GlucoseUnit)
            : $"down to {Wording.Bottom(range, result.Study.GlucoseUnit)}";
    }

    /// <summary>Escapes what could become markup, HTML, a link, a formula or the end of a cell.</summary>
    private static string Text(string text) => string.Concat(Wording.OneLine(text).Select(c => c switch
    {
        '<' => "&lt;",
        '>' => "&gt;",
        '&' => "&amp;",
        _ => @"\`*_[]|#~$!@".Contains(c, StringComparison.Ordinal) ? $"\\{c}" : $"{c}",
    })).Replace("://", @"\://", StringComparison.Ordinal);
}

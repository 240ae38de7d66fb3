using Gstc.Trials;

namespace Gstc.Evidence.Report;

/// <summary>The audit that a bundle carries.</summary>
internal sealed class AuditSection(LogAudit audit)
{
    private const int MostListed = 20;

    /// <summary>The answer to "Does the log contradict the study?"</summary>
    public string Answer => audit.Passes ? "Not beyond the allowance, which confirms nothing" : "Yes";

    public string Finding => $"{AuditText.Finding(audit)} {AuditText.Remedy(audit)} {AuditText.Episodes(audit)}";

    public string Limit => $"{AuditText.Limit} {AuditText.Strength(audit.Study)} {AuditText.NoDoses}";

    public int Unlisted => Math.Max(0, audit.Episodes.Count - MostListed);

    /// <summary>Each starts with its day, counted from the log's first row.</summary>
    public string[][] Episodes =>
    [
        .. from episode in AuditText.Worst(audit, MostListed)
           select (string[])[
               FormattableString.Invariant($"{episode.Start / 1440:F2}"),
               .. AuditText.Figures(episode, audit.Study.GlucoseUnit)],
    ];

    public string Plot => audit.ToSvg();
}

namespace Gstc.Model;

/// <summary>The parts of a log in which no dose can well be missing.</summary>
internal static class LogStretches
{
    /// <summary>So many minutes without any row may hide a meal or a bolus, so a run starts afresh.</summary>
    public const double Silence = 180;

    /// <summary>
    /// What was taken before a stretch still acts for about so many minutes, in which readings do not count.
    /// </summary>
    public const double WarmUp = 180;

    /// <summary>Each row of each has a basal rate.</summary>
    public static IEnumerable<List<LogRow>> Of(IEnumerable<LogRow> rows)
    {
        List<LogRow> stretch = [];
        foreach (var row in rows)
        {
            if (stretch.Count > 0 && (row.Basal is null || row.Minute - stretch[^1].Minute > Silence))
            {
                yield return stretch;
                stretch = [];
            }

            if (row.Basal is not null)
            {
                stretch.Add(row);
            }
        }

        if (stretch.Count > 0)
        {
            yield return stretch;
        }
    }
}

using System.Globalization;
using Gstc.Evidence;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Benchmarks;

/// <summary>A study from the first two thirds of each log's time, certified, and audited on the last third.</summary>
internal static class HeldOutLogs
{
    public static void Run(string[] logs, TextWriter output)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        output.WriteLine("| Log | U a day | `uptake` | Verdict | Contradicted, % | Episodes | With a low |");
        output.WriteLine("|---|--:|--:|---|--:|--:|--:|");
        foreach (var path in logs)
        {
            var rows = PumpLog.Load(path).Rows;
            var isEarly = rows.ToLookup(row => row.Minute < rows[^1].Minute * 2 / 3);
            var made = new DoseStudy([.. isEarly[true]], GlucoseUnit.MgPerDl, isf: null, default);
            var study = made.Audit.Study;
            var audit = new LogAudit(study, [.. isEarly[false]], LogAudit.UsualAllowance, default);
            output.WriteLine(
                $"| {Path.GetFileNameWithoutExtension(path)} | {made.Doses.Daily:F0} | {study.Population.Uptake} "
                + $"| {Certifier.Certify(study).Verdict.Id()} | {audit.Contradicted:F2} | {audit.Episodes.Count} "
                + $"| {audit.Episodes.Count(episode => episode.IsLow)} |");
        }
    }
}

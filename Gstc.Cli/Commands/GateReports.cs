using System.Globalization;
using Gstc.Evidence;
using Gstc.Model;

namespace Gstc.Cli;

/// <summary>The files that <c>gstc certify</c> writes for CI. None may go on telling of an earlier run. Null stands for one that was not asked for.</summary>
internal sealed record GateReports(string? JUnit, string? Markdown, string? Csv)
{
    private static readonly string CsvHeader = string.Join(',', CohortCertification.CsvColumns);

    public void Write(GateResult result)
    {
        Save(JUnit, result.ToJUnit);
        Save(Markdown, result.ToMarkdown);
        if (result.Entries[0].CohortCertification is { } cohort)
        {
            Save(Csv, cohort.ToCsv);
        }
        else if (Holds(Csv, CsvHeader))
        {
            Save(Csv, () => ErrorTable(result.Entries[0].Error?.Message));
        }
    }

    /// <summary>Those that gstc wrote before. They are the only ones that may be replaced before the arguments are known to be sound.</summary>
    public GateReports Earlier() => new(
        Holds(JUnit, "<testsuites name=\"gstc certify\"") ? JUnit : null, Holds(Markdown, "## gstc certify:") ? Markdown : null, Holds(Csv, CsvHeader) ? Csv : null);

    private static void Save(string? path, Func<string> text)
    {
        if (path is not null)
        {
            AtomicFile.Write(path, text());
        }
    }

    /// <summary>Whether one of the first two lines of a file starts with <paramref name="opening"/>. A pipe or a device has no length, and is not read.</summary>
    private static bool Holds(string? path, string opening) =>
        File.Exists(path) && !path.StartsWith("/dev/", StringComparison.Ordinal) && new FileInfo(RealPath.Of(path)) is { Exists: true, Length: > 0 }
        && File.ReadLines(path).Take(2).Any(line => line.StartsWith(opening, StringComparison.Ordinal));

    private static string ErrorTable(string? message)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        text.WriteLine(CsvHeader);
        new CsvWriter(text).Row([.. CohortCertification.CsvColumns.Select(column => (CsvCell)(column switch { "verdict" => "error", "evidence" => message, _ => null }))]);
        return text.ToString();
    }
}

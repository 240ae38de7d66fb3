using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Gstc.Evidence;

/// <summary>The gate's result in the format that CI servers show as tests. An unknown is a failure, never a skip: it must not look like a pass.</summary>
internal static class JUnitXml
{
    public static string Of(GateResult result)
    {
        var errors = result.Entries.Count(entry => entry.Error is not null);
        XAttribute[] totals =
        [
            new("name", "gstc certify"),
            new("tests", result.Entries.Count),
            new("failures", result.Entries.Count(entry => entry.Outcome != GateOutcome.Passed) - errors),
            new("errors", errors),
            Time(result.Entries.Sum(entry => entry.Elapsed.TotalSeconds)),
        ];
        return Document(totals, result.Entries.Select(Case));
    }

    public static string Of(CohortCertification result) => Document(
        [new("name", "gstc certify"), new("tests", result.Patients.Count), new("failures", result.Patients.Count - result.Count(Verdict.Certified)), new("errors", 0)],
        result.Patients.Select(patient => new XElement(
            "testcase",
            new XAttribute("classname", Text(result.Cohort.Study.Name)),
            new XAttribute("name", Text(patient.Id)),
            patient.Verdict == Verdict.Certified ? null : new XElement(
                "failure", new XAttribute("type", patient.Verdict.Id()), new XAttribute("message", Text($"{patient.Verdict.Id()}: {CohortText.Basis(result, patient)}"))))));

    private static string Document(XAttribute[] totals, IEnumerable<XElement> cases) =>
        $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{new XElement("testsuites", totals, new XElement("testsuite", totals, cases))}\n".ReplaceLineEndings("\n");

    private static XElement Case(GateEntry entry) => new(
        "testcase",
        new XAttribute("classname", Text(entry.File)),
        new XAttribute("name", Text(string.IsNullOrWhiteSpace(entry.Certification?.Study.Name) ? entry.File : entry.Certification.Study.Name)),
        new XAttribute("file", Text(entry.File)),
        Time(entry.Elapsed.TotalSeconds),
        entry.Outcome == GateOutcome.Passed ? null : new XElement(
            entry.Error is null ? "failure" : "error",
            new XAttribute("type", entry.Label),
            new XAttribute("message", Text($"{entry.Label}: {entry.Reasons.FirstOrDefault()}")),
            Lines(entry.Reasons)),
        entry.Certification is not { } certification ? null : new XElement(
            "system-out", Lines([.. Summary.Lines(certification), .. certification.Warnings.Select(warning => "Warning: " + warning)])));

    private static XAttribute Time(double seconds) => new("time", seconds.ToString("F3", CultureInfo.InvariantCulture));

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines.Select(Text));

    /// <summary>XML 1.0 cannot hold some characters even when they are escaped.</summary>
    private static string Text(string text) =>
        string.Concat(Wording.OneLine(text).EnumerateRunes().Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : "\uFFFD"));
}

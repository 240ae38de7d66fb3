using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Gstc.Evidence;

/// <summary>The gate's result in the format that CI servers show as tests. An unknown is a failure, never a skip: it must not look like a pass.</summary>
internal static class JUnitXml
{
    public static string Of(GateResult result)
    {
        XElement[] cases = [.. result.Entries.SelectMany(Cases), .. result.FailsForLeftOut ? result.LeftOut.Select(LeftOut) : []];
        XAttribute[] totals =
        [
            new("name", "gstc certify"),
            new("tests", cases.Length),
            new("failures", cases.Elements("failure").Count()),
            new("errors", cases.Elements("error").Count()),
            Time(result.Entries.Sum(entry => entry.Elapsed.TotalSeconds)),
        ];
        string[] warnings =
        [
            .. result.Entries.SelectMany(entry => entry.Warnings.Select(warning => $"Warning: {entry.File}: {warning}")),
            .. result.LeftOut.Select(file => $"Warning: {GateResult.Describe(file)}"),
        ];
        string[] notes = [.. result.Notes.Select(note => $"Note: {note}")];
        var suite = new XElement(
            "testsuite",
            totals,
            cases,
            notes.Length == 0 ? null : new XElement("system-out", Lines(notes)),
            warnings.Length == 0 ? null : new XElement("system-err", Lines(warnings)));
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{new XElement("testsuites", totals, suite)}\n".ReplaceLineEndings("\n");
    }

    /// <summary>A cohort has a case for each patient, and one for the study only if something fails that is no patient's verdict.</summary>
    private static IEnumerable<XElement> Cases(GateEntry entry) => entry.CohortCertification is { } cohort
        ? [.. cohort.Patients.Select(patient => Case(cohort, patient)), .. entry.Error is not null || entry.FailsBaseline ? [Case(entry)] : Array.Empty<XElement>()]
        : [Case(entry)];

    private static XElement Case(GateEntry entry) => new(
        "testcase",
        new XAttribute("classname", Text(entry.File)),
        new XAttribute("name", Text(string.IsNullOrWhiteSpace(entry.Result?.Study.Name) ? entry.File : entry.Result.Study.Name)),
        new XAttribute("file", Text(entry.File)),
        Time(entry.Elapsed.TotalSeconds),
        entry.Outcome == GateOutcome.Passed ? null : Fault(entry.Error is null ? "failure" : "error", entry.Label, [.. entry.Reasons]),
        entry.Result is null ? null : new XElement(
            "system-out",
            Lines([.. Paragraph.Join(Summary.Paragraphs(entry.Result)).Split('\n'), .. entry.Warnings.Select(warning => "Warning: " + warning), Summary.NotForTherapy])));

    private static XElement Case(CohortCertification result, PatientResult patient) => new(
        "testcase",
        new XAttribute("classname", Text(result.Cohort.Study.Name)),
        new XAttribute("name", Text(patient.Id)),
        patient.Verdict == Verdict.Certified ? null : Fault("failure", patient.Verdict.Id(), [CohortText.Basis(result, patient)]));

    private static XElement LeftOut(string baseline) => new(
        "testcase", new XAttribute("classname", Text(baseline)), new XAttribute("name", Text(baseline)), Fault("failure", "left out", [GateResult.Describe(baseline)]));

    private static XElement Fault(string kind, string label, string[] reasons) =>
        new(kind, new XAttribute("type", label), new XAttribute("message", Text($"{label}: {reasons.FirstOrDefault()}")), Lines(reasons));

    private static XAttribute Time(double seconds) => new("time", seconds.ToString("F3", CultureInfo.InvariantCulture));

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines.Select(Text));

    /// <summary>XML 1.0 cannot hold some characters even when they are escaped.</summary>
    private static string Text(string text) =>
        string.Concat(Wording.OneLine(text).EnumerateRunes().Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : "\uFFFD"));
}

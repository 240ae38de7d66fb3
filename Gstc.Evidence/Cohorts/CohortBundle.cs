using System.Text;
using System.Text.RegularExpressions;
using Gstc.Evidence.Report;
using Gstc.Verify;
using static System.FormattableString;

namespace Gstc.Evidence;

/// <summary>The files of a cohort's bundle. They are named by number, because an id can be any text.</summary>
internal static partial class CohortBundle
{
    public const string Table = "cohort.csv";
    public const string Verdicts = "verdicts.csv";
    public const string Invariants = "invariants";
    public const string Counterexamples = "counterexamples";

    public static string InvariantOf(int groupNumber) => Invariant($"{Invariants}/{groupNumber}.bin");

    public static string CounterexampleOf(int row) => Invariant($"{Counterexamples}/{row + 1}.json");

    public static bool Owns(string name) => name is Table or Verdicts || Numbered().IsMatch(name);

    public static string Hash(Cohort cohort) => Manifest.Hash(Encoding.UTF8.GetBytes(cohort.Text));

    /// <summary>The file behind a patient's verdict, if there is one.</summary>
    public static string? EvidenceOf(CohortCertification result, PatientResult patient) =>
        patient.Counterexample is not null ? CounterexampleOf(patient.Row)
        : patient.GroupNumber is { } number && result.Groups[number - 1].Invariant is not null ? InvariantOf(number)
        : null;

    public static SortedDictionary<string, byte[]> Files(CohortCertification result, DateTimeOffset date)
    {
        var files = new SortedDictionary<string, byte[]>(StringComparer.Ordinal);
        foreach (var patient in result.Patients)
        {
            if (EvidenceOf(result, patient) is { } name)
            {
                files[name] = patient.Counterexample is { } found ? Encoding.UTF8.GetBytes(found.ToJson()) : result.Groups[patient.GroupNumber!.Value - 1].Invariant!;
            }
        }

        var study = result.Cohort.Study;
        foreach (var (name, text) in new[] { (Manifest.Study, study.Source), (Table, result.Cohort.Text), (Verdicts, result.ToCsv()), (Manifest.Result, result.ToJson()) })
        {
            files.Add(name, Encoding.UTF8.GetBytes(text));
        }

        return Bundle.Seal(files, date, study.IsContinuous && result.Groups.Count > 0 ? Z3Library.Version : "was not used", provenance => CohortReport.Render(result, provenance));
    }

    [GeneratedRegex($@"^({Invariants}/[0-9]+\.bin|{Counterexamples}/[0-9]+\.json)\z")]
    private static partial Regex Numbered();
}

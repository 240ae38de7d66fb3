using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Evidence;

/// <summary>
/// Reads a table whose patients each get a study of their own: behind a guard, which is built for one patient, and on
/// the UVA/Padova model, which has no intervals that could hold several.
/// </summary>
internal static class OwnStudies
{
    /// <summary>Every table of the UVA/Padova model has this column, and no other table has.</summary>
    private const string PadovaColumn = "u2ss";

    /// <summary>The patients of a table like simglucose's.</summary>
    /// <exception cref="InputException">The text is no such table.</exception>
    public static (string[] Ids, Study[] Studies, string[] Warnings) OfPadova(string text, Study study, string? file)
    {
        IReadOnlyList<PadovaPatient> patients;
        try
        {
            patients = PadovaPatient.Parse(text, file);
        }
        catch (InputException) when (!IsPadova(text))
        {
            throw new InputException(
                null,
                "the study is of the UVA/Padova model, "
                    + $"but this table lacks that model's columns, such as {PadovaColumn}",
                "Give a table like simglucose's vpatient_params.csv, or a study of the Bergman model.",
                file);
        }

        return (
            [.. patients.Select(patient => patient.Name)],
            [.. patients.Select(patient => Placed(() => patient.In(study), new(patient.Name, 0, null), file))],
            [.. PadovaPatient.WarningsOf(patients).Distinct()]);
    }

    /// <summary>
    /// A guard that knew its patient exactly would be unrealistic, so each gets the study's relative spreads
    /// about their row.
    /// </summary>
    /// <exception cref="InputException">The spreads take a value beyond a study's limits.</exception>
    public static Study About(CohortRow row, Study study, string? file) =>
        Placed(() => Study.Parse(PatientStudy.Write(study, study.HasGains, row.Id, row.Population!)), row, file);

    /// <summary>
    /// Reads a table of the Bergman or the Medtronic model, and tells one of the UVA/Padova model for what it is.
    /// </summary>
    /// <exception cref="InputException">The text is no such table.</exception>
    public static CohortTable Table(string text, Study study, string? file, IReadOnlySet<string>? storedIds)
    {
        try
        {
            return CohortReader.Parse(text, study, file, storedIds);
        }
        catch (InputException) when (IsPadova(text))
        {
            throw new InputException(
                null,
                "this is a table of the UVA/Padova model, but the study is of the Bergman model",
                "Use a study with population.model = \"uva-padova\".",
                file);
        }
    }

    private static bool IsPadova(string text) => text.Contains(PadovaColumn, StringComparison.OrdinalIgnoreCase);

    private static Study Placed(Func<Study> make, CohortRow row, string? file)
    {
        try
        {
            return make();
        }
        catch (InputException error)
        {
            throw row.Failed(error, file).Fault!.At(error.Key, file, row.Line > 0 ? row.Line : null);
        }
    }
}

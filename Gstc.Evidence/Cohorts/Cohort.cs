using Gstc.Model;
using Gstc.Verify;

namespace Gstc.Evidence;

/// <summary>
/// Named patients on one study's device: a table with an id and any of the population's parameters a row, the rest from the study;
/// or with all the parameters of the Medtronic Virtual Patient.
/// The gains and the estimator's model stay the study's for every patient.
/// </summary>
/// <remarks>
/// Behind a guard, each patient has a guard of their own, for the study's relative spreads about their row.
/// A study of the UVA/Padova model takes a table like simglucose's.
/// </remarks>
public sealed class Cohort
{
    internal const int MaxBytes = 64 * TextFile.Megabyte;

    private readonly Population[] populations;

    /// <summary>Null where all patients share the study's device.</summary>
    private readonly Study[]? ownStudies;

    private Cohort(string text, Study study, string? fileName, IReadOnlySet<string>? storedIds = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(study);
        (Study, Text) = (study, text);
        if (study.Population.Padova is not null)
        {
            (Ids, ownStudies, Warnings) = OwnStudies.OfPadova(text, study, fileName);
            populations = Array.ConvertAll(ownStudies, own => own.Population);
            return;
        }

        var table = OwnStudies.Table(text, study, fileName, storedIds);
        (Ids, Warnings, IsMedtronic) = ([.. table.Rows.Select(row => row.Id)], table.Warnings, table.IsMedtronic);
        ownStudies = study.Device.Guard ? [.. table.Rows.Select(row => OwnStudies.About(row, study, fileName))] : null;
        populations = [.. ownStudies?.Select(own => own.Population)
            ?? table.Patients.Select(row => AtDeviceVolume(row, fileName))];
    }

    /// <summary>The study that gives the device, the meals, the claims and whatever a row leaves out.</summary>
    public Study Study { get; }

    /// <summary>The patients' ids, in the order of the rows.</summary>
    public IReadOnlyList<string> Ids { get; }

    /// <summary>What was passed over or rescaled in the table, a sentence each. They do not name the file.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Whether the table is in the terms of the Medtronic Virtual Patient.</summary>
    internal bool IsMedtronic { get; }

    /// <summary>The table as it was read.</summary>
    internal string Text { get; }

    /// <summary>The parameters of the patient in a row, counted from 0.</summary>
    internal Population this[int row] => populations[row];

    /// <summary>Reads a CSV file of patients.</summary>
    /// <exception cref="InputException">The file cannot be read or is not a valid cohort.</exception>
    public static Cohort Load(string path, Study study) => new(TextFile.Read(path, MaxBytes), study, path);

    /// <summary>Reads the text of a CSV file of patients. Errors name <paramref name="fileName"/>.</summary>
    /// <exception cref="InputException">The text is not a valid cohort.</exception>
    public static Cohort Parse(string text, Study study, string? fileName = null) => new(text, study, fileName);

    /// <summary>
    /// Certifies or refutes each patient. It takes no seed: unless the time-out ends it, the result depends on the
    /// study and the rows alone.
    /// </summary>
    /// <exception cref="SolverUnavailableException">
    /// The study is continuous or guarded, and Z3 cannot be loaded.
    /// </exception>
    /// <exception cref="ContradictionException">A proof and a trajectory contradict each other.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled. A time-out leaves patients unknown instead.</exception>
    public CohortCertification Certify(CertifyOptions? options = null, CancellationToken cancellation = default) =>
        new CohortSearch(this, options ?? new()).Run(cancellation);

    /// <summary>Reads a bundle's copy of a table. A row counts as a patient if it is one of the <paramref name="listed"/>, or if <see cref="Parse"/> would be in doubt.</summary>
    /// <exception cref="InputException">The text is not a valid cohort.</exception>
    internal static Cohort ParseStored(string text, Study study, string fileName, IEnumerable<string> listed) => new(text, study, fileName, listed.ToHashSet());

    /// <summary>
    /// The study's device on the smallest box that holds the patients in <paramref name="rows"/>. A proof of it is a proof for each of them:
    /// D may be anything from minus the uptake to a ceiling that falls as the glucose volume grows, so the least volume and the greatest uptake allow all of theirs.
    /// </summary>
    /// <exception cref="InputException">They differ in V, which is no interval, or have their own studies.</exception>
    internal Study Covering(IReadOnlyList<int> rows)
    {
        if (ownStudies is not null)
        {
            InputException.Unless(
                rows.Count == 1, "group", "each patient has a study of their own", "No proof covers several.");
            return ownStudies[rows[0]];
        }

        Population[] patients = [.. rows.Select(row => populations[row])];
        InputException.Unless(patients.All(patient => patient.V == patients[0].V), "v", "patients of one group differ in it", "No proof covers such a group.");
        return Study.OnPatients(patients[0].WithIntervals([.. Parameter.All.Select(parameter => parameter.Over(patients))]) with
        {
            GlucoseVolume = patients.Min(patient => patient.GlucoseVolume),
            Uptake = patients.Max(patient => patient.Uptake),
        });
    }

    /// <summary>
    /// A device assumes the study's V. With J = I·V'/V, a patient of volume V' has J' = −n·(J + I_b·V'/V) + u/V and X' = −P2·X + P3·(V/V')·J:
    /// exactly the glucose of a patient of volume V with those P3 and I_b. A continuous loop estimates I itself, so it keeps V'.
    /// </summary>
    private Population AtDeviceVolume((string Id, Population Population) row, string? fileName)
    {
        var (p, volume) = (row.Population, Study.Population.V);
        if (Study.IsContinuous || p.V == volume)
        {
            return p;
        }

        try
        {
            return p.AtVolume(volume);
        }
        catch (InputException)
        {
            throw new InputException("v", $"the volume of {InputException.Quote(row.Id)} is too far from the study's", "Check its value and unit.", fileName);
        }
    }
}

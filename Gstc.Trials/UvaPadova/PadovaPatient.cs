using Gstc.Model;

namespace Gstc.Trials;

/// <summary>One virtual patient of the 13-state UVA/Padova model.</summary>
public sealed class PadovaPatient
{
    internal PadovaPatient(string name, PadovaModel model, PadovaState start) => Subject = new(name, model, start);

    internal PadovaPatient(PadovaSubject subject) => Subject = subject;

    /// <summary>The rounded means of simglucose's ten adults, at rest at 143 mg/dL.</summary>
    public static PadovaPatient AverageAdult { get; } = new(Gstc.Model.AverageAdult.Subject);

    /// <summary>The name, such as <c>adult#001</c>.</summary>
    public string Name => Subject.Name;

    /// <summary>The part of the name before <c>#</c>, which is the age group in simglucose's file; <c>other</c> without one.</summary>
    public string Group => Name.IndexOf('#') is > 0 and var end ? Name[..end] : "other";

    /// <summary>Body weight, kg.</summary>
    public double BodyWeight => Model.BW;

    /// <summary>The insulin rate that holds this patient at rest, mU/min.</summary>
    public double BasalRate => Subject.BasalRate;

    internal PadovaSubject Subject { get; }

    internal PadovaModel Model => Subject.Model;

    internal PadovaState Start => Subject.Start;

    /// <summary>What was passed over in this patient's file. All its patients share the one list.</summary>
    internal IReadOnlyList<string> FileWarnings { get; init; } = [];

    /// <summary>The cells of this patient's row that are not read and disagree with those that are.</summary>
    internal IReadOnlyList<string> RowWarnings { get; init; } = [];

    /// <summary>The patients in a file laid out like simglucose's <c>vpatient_params.csv</c>, one a row.</summary>
    /// <exception cref="InputException">It cannot be read, a column is missing, or a value is out of range.</exception>
    public static IReadOnlyList<PadovaPatient> Load(string path) => PadovaFile.Read(CsvTable.Load(path, PadovaFile.Layout));

    /// <summary>As <see cref="Load"/>, from the text of such a file. Errors name <paramref name="fileName"/>.</summary>
    public static IReadOnlyList<PadovaPatient> Parse(string text, string? fileName = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        return PadovaFile.Read(CsvTable.Parse(text, fileName, PadovaFile.Layout));
    }

    /// <summary>A study of the UVA/Padova model with this patient in place of its own.</summary>
    /// <exception cref="InputException">The study is of the Bergman model.</exception>
    public Study In(Study study)
    {
        ArgumentNullException.ThrowIfNull(study);
        InputException.Unless(
            study.Population.Padova is not null,
            "population.model",
            "UVA/Padova patients need a study of their own model, and this one is of the Bergman model",
            "Set it to \"uva-padova\", or leave the patients out.");
        return Subject == study.Population.Padova ? study : study.With(study.Population.With(Subject));
    }

    /// <summary>A UVA/Padova study's own patient, and for any other the average adult.</summary>
    internal static PadovaPatient Of(Study study) => study.Population.Padova is { } own ? new(own) : AverageAdult;

    /// <summary>What was passed over in the files and rows of these <paramref name="patients"/>.</summary>
    internal static IEnumerable<string> WarningsOf(IReadOnlyList<PadovaPatient> patients) => patients
        .Select(patient => patient.FileWarnings)
        .Distinct()
        .SelectMany(warnings => warnings)
        .Concat(patients.SelectMany(patient => patient.RowWarnings));

    /// <summary>
    /// The study as this patient's controller sees it. Only the insulin volume V changes, so that the assumed basal rate n·I_b·V
    /// is the patient's. Gains and pump limit stay, and doses scale with the patient's need for insulin.
    /// </summary>
    /// <remarks>A guard vouches for the patients of its own study, so a guarded Bergman study stays as it is.</remarks>
    internal Study Fit(Study study)
    {
        if (study.Population.Model == PatientModel.UvaPadova || study.Device.Guard)
        {
            return study.Population.Padova is null ? study : In(study);
        }

        var (assumed, p) = (study.AssumedPatient, study.Population);
        var volume = BasalRate / (assumed.N * assumed.IB);
        InputException.Unless(
            volume >= Quantity.Volume.Min.ToDouble() && volume <= Quantity.Volume.Max.ToDouble(),
            "population.i_b",
            FormattableString.Invariant($"no insulin volume V makes n·I_b·V the basal rate of {InputException.Quote(Name)}, {BasalRate:0.###} mU/min"),
            "Give the study a usual basal insulin, such as 15, and check the patient's u2ss and BW.");
        return study.With(p.With(v: volume));
    }
}

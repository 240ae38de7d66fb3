using Gstc.Model;

namespace Gstc.Trials;

/// <summary>Says why no proof covers a run on the UVA/Padova plant.</summary>
internal static class Uncovered
{
    /// <summary>Null for a guarded study of that model, whose proof does.</summary>
    public static string? OnPadova(Study study) => (study.Population.Model, study.Device.Guard) switch
    {
        (PatientModel.UvaPadova, true) => null,
        (PatientModel.UvaPadova, false) =>
            "No proof covers the UVA/Padova plant without a guard, so this study can only be refuted.",
        (_, true) => "No proof covers this run: the guard keeps the study's own Bergman shadow, which does not bound a "
            + "UVA/Padova patient. For one that does, set population.model = \"uva-padova\".",
        _ => "No proof covers the UVA/Padova plant: a study's verdict is about the Bergman model alone.",
    };

    /// <summary>The same for a run on the study's own plant, whichever that is.</summary>
    public static string? OnOwnPlant(Study study) => study.Population.Padova is null ? null : OnPadova(study);
}

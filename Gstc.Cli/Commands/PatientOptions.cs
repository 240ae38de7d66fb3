using System.CommandLine;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Cli;

/// <summary><c>--patients</c> and <c>--patient</c>, which choose UVA/Padova patients from a table.</summary>
internal sealed class PatientOptions
{
    public Option<string?> Table { get; } = SharedOptions.Path(
        "--patients",
        "UVA/Padova patients, as in simglucose's vpatient_params.csv. Default: the study's own, or one average adult.",
        "CSV");

    public Option<string?> Name { get; } =
        SharedOptions.Parsed<string?>(
            "--patient", "NAME", "Run only this one of --patients.", null, "a name", text => (true, text));

    public void Check(Invocation run) => InputException.Unless(
        !run.Has(Name) || run.Has(Table),
        Name.Name,
        "it picks a row of --patients, which is not given",
        "Add --patients CSV.");

    /// <summary>The patients in the table, or only the named one; null without a table.</summary>
    public IReadOnlyList<PadovaPatient>? Load(Invocation run)
    {
        if (run.Input(Table) is not { } path)
        {
            return null;
        }

        var all = PadovaPatient.Load(path);
        return run.Get(Name) is not { } name ? all
            : all.FirstOrDefault(each => each.Name == name) is { } named ? [named]
            : throw new InputException(
                Name.Name, $"no patient is named {InputException.Quote(name)}", $"Give {NamesOf(all)}.", path);
    }

    /// <summary>
    /// The one patient of <paramref name="what"/>, such as "a log". Its error has this <paramref name="key"/>.
    /// </summary>
    public static PadovaPatient? Only(IReadOnlyList<PadovaPatient>? patients, string key, string what) =>
        patients is not { Count: > 1 } ? patients?[0] : throw new InputException(
            key, $"{what} is of one patient, and --patients has several", $"Add --patient with {NamesOf(patients)}.");

    /// <summary>
    /// As <see cref="NextSteps.Certify"/>. Each patient of a table has a guard of their own to prove.
    /// </summary>
    public string Certify(Invocation run, string reason, Study study, string path) =>
        study.Population.Padova is not null && run.Input(Table) is { } table
            ? $"{NextSteps.Certify(reason, path)} --cohort {Shell.Quote(table)}"
            : NextSteps.Certify(reason, path);

    private static string NamesOf(IReadOnlyList<PadovaPatient> all)
    {
        const int Listed = 3;
        var names = all.Take(Listed).Select(each => InputException.Quote(each.Name));
        var others = FormattableString.Invariant($"another of the file's {all.Count} names");
        return Spelling.OneOf(all.Count > Listed ? names.Append(others) : names);
    }
}

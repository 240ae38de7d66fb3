namespace Gstc.Model;

public sealed partial class Study
{
    private string? source;

    /// <summary>The text that was read, comments and all, or else <see cref="ToToml"/>.</summary>
    internal string Source => source ?? ToToml();

    /// <summary>Reads a study file.</summary>
    /// <exception cref="InputException">The file cannot be read or is not a valid study.</exception>
    public static Study Load(string path) => Parse(TextFile.Read(path, TomlSyntax.MaxBytes), path);

    /// <summary>Reads the text of a study file. Errors name <paramref name="fileName"/>.</summary>
    /// <exception cref="InputException">The text is not a valid study.</exception>
    public static Study Parse(string text, string? fileName = null)
    {
        var study = new StudyReader(text, fileName).Read();
        study.source = text;
        return study;
    }

    /// <summary>The text of a file that <see cref="Parse"/> reads as exactly this study.</summary>
    public string ToToml() => new StudyWriter(GlucoseUnit).Write(this);

    /// <summary>As <see cref="Load"/>, for a file whose <c>[controller]</c> may be missing or incomplete.</summary>
    internal static (Study Study, bool HasGains) LoadForTuning(string path) => ParseForTuning(TextFile.Read(path, TomlSyntax.MaxBytes), path);

    /// <summary>Without gains the study gets placeholders, valid for any study and tuned for none, and so does its <see cref="Source"/>.</summary>
    internal static (Study Study, bool HasGains) ParseForTuning(string text, string? fileName = null)
    {
        var reader = new StudyReader(text, fileName);
        if (reader.HasGains || reader.IsGuarded)
        {
            return (Parse(text, fileName), reader.HasGains);
        }

        // Read from the text as it is, so that an error names the line that the user sees.
        var study = reader.Read(standIn: new(0.015, 80, Funnel.Constant(0.01), Funnel.Constant(60)));
        study.source = ControllerTable.Rewrite(text, study.Gains);
        return (study, false);
    }
}

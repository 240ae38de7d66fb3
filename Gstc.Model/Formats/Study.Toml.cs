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
        var study = new StudyReader(text, fileName).Read(needsGains: true);
        study.source = text;
        return study;
    }

    /// <summary>The text of a file that <see cref="Parse"/> reads as exactly this study.</summary>
    public string ToToml() => new StudyWriter(GlucoseUnit).Write(this);
}

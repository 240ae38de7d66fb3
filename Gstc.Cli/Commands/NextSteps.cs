using Gstc.Evidence;

namespace Gstc.Cli;

/// <summary>How a screen ends: with what to do next.</summary>
internal static class NextSteps
{
    public const string Plot = "Add --plot FILE.svg to see the curves.";

    /// <summary>Null stands for a file that was not asked for.</summary>
    public static void PrintWritten(this Invocation run, params string?[] paths)
    {
        Paragraph[] written = [.. paths.OfType<string>().Select(path => new Paragraph("Wrote ", path))];
        run.Print(written.Length > 0 ? ["", .. written] : []);
    }

    /// <summary>Null stands for a step that does not apply.</summary>
    public static void PrintNext(this Invocation run, params IEnumerable<string?> steps)
    {
        run.PrintHeading("What to do next");
        run.Print(Paragraph.Bullets(steps.OfType<string>()));
        run.Print();
        run.Print(Summary.NotForTherapy);
    }

    /// <summary>After runs that are only a sample.</summary>
    public static string Certify(string reason, string study) => $"{reason} To prove or refute the study: gstc certify {Shell.Quote(study)}";

    public static string Tune(string study) => $"Search for gains that certify: gstc tune {Shell.Quote(study)} --out tuned.toml";

    public static string TuneCohort(string study, string table) =>
        $"Search for gains for each patient: gstc tune {Shell.Quote(study)} --cohort {Shell.Quote(table)} --out tuned";
}

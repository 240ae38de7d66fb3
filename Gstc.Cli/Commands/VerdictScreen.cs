using Gstc.Evidence;

namespace Gstc.Cli;

/// <summary>Prints a result that begins with its verdict.</summary>
internal static class VerdictScreen
{
    /// <summary>Prints the first of the <paramref name="paragraphs"/> in the verdict's colour, and returns its exit code.</summary>
    public static int PrintVerdict(this Invocation run, Verdict verdict, IEnumerable<Paragraph> paragraphs)
    {
        var (tone, exitCode) = verdict switch
        {
            Verdict.Certified => (Tone.Good, ExitCode.Passed),
            Verdict.Refuted => (Tone.Bad, ExitCode.Broken),
            _ => (Tone.Caution, ExitCode.Unknown),
        };
        foreach (var (index, paragraph) in paragraphs.Index())
        {
            run.Print(paragraph, index == 0 ? tone : Tone.Plain);
        }

        return exitCode;
    }
}

using System.Text.Json;

namespace Gstc.Cli.Tests;

/// <summary>One run of the command line inside the test process.</summary>
internal sealed record GstcRun(int ExitCode, string Out, string Error)
{
    /// <summary>Standard output, which must be exactly one JSON document.</summary>
    public JsonElement Json => JsonDocument.Parse(Out).RootElement;

    /// <summary>Standard output with each run of spaces and line ends as one space, so that a sentence is found wherever it wraps.</summary>
    public string Prose => string.Join(' ', Out.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).Where(word => word != "\\"));

    public static GstcRun Of(params string[] arguments) => Of(CancellationToken.None, arguments);

    public static GstcRun Of(CancellationToken cancellation, params string[] arguments) => Run(arguments, null, cancellation);

    /// <summary>On a terminal of this width, and not into a log.</summary>
    public static GstcRun At(int width, params string[] arguments) => Run(arguments, width, CancellationToken.None);

    /// <summary>Asserts the exit code, showing all output if it is another.</summary>
    public GstcRun Exits(int expected)
    {
        Assert.True(ExitCode == expected, $"Exit code {ExitCode}, not {expected}.\n{Out}\n{Error}");
        return this;
    }

    private static GstcRun Run(string[] arguments, int? width, CancellationToken cancellation)
    {
        var (output, error) = (new StringWriter { NewLine = "\n" }, new StringWriter { NewLine = "\n" });
        var terminal = new Terminal(output, error) { Width = width ?? 80, ErrorWidth = width };
        var exitCode = CommandLine.Run(arguments, terminal, grace: TimeSpan.FromMinutes(10), cancellation);
        return new(exitCode, output.ToString(), error.ToString());
    }
}

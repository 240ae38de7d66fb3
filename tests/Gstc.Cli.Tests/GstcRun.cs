using System.Text.Json;

namespace Gstc.Cli.Tests;

/// <summary>One run of the command line inside the test process.</summary>
internal sealed record GstcRun(int ExitCode, string Out, string Error)
{
    /// <summary>Standard output, which must be exactly one JSON document.</summary>
    public JsonElement Json => JsonDocument.Parse(Out).RootElement;

    public static GstcRun Of(params string[] arguments) => Of(CancellationToken.None, arguments);

    public static GstcRun Of(CancellationToken cancellation, params string[] arguments)
    {
        var (output, error) = (new StringWriter { NewLine = "\n" }, new StringWriter { NewLine = "\n" });
        var exitCode = CommandLine.Run(arguments, new Terminal(output, error), cancellation);
        return new(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>Asserts the exit code, showing all output if it is another.</summary>
    public GstcRun Exits(int expected)
    {
        Assert.True(ExitCode == expected, $"Exit code {ExitCode}, not {expected}.\n{Out}\n{Error}");
        return this;
    }
}

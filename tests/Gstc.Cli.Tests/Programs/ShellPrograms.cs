namespace Gstc.Cli.Tests;

/// <summary>Controllers written in sh, and a directory for what they leave.</summary>
public abstract class ShellPrograms : IDisposable
{
    protected ShellPrograms() => Skip.If(OperatingSystem.IsWindows(), "It needs sh.");

    private protected TemporaryDirectory Temporary { get; } = new();

    public void Dispose() => Temporary.Dispose();

    /// <summary>Does this at each step, with $minute, $reading and $given.</summary>
    protected static string Answering(string step, string start = ":") =>
        $"while read -r word minute reading given; do if [ $word = start ]; then {start}; else {step}; fi; done";

    /// <summary>The command runs in the directory. A busy machine must not pass for a silent program.</summary>
    private protected GstcRun Exec(string command, params string[] arguments) =>
        GstcRun.Of([.. arguments, "--exec", Here(command), "--exec-timeout", "120"]);

    protected string Here(string command) => $"cd '{Temporary.Root}'; {command}";

    protected static string Example(string name) => Repository.ExamplePath(name);
}

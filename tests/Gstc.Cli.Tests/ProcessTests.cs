using System.Diagnostics;

namespace Gstc.Cli.Tests;

/// <summary>What only a process of its own shows: signals and the environment.</summary>
public sealed class ProcessTests : IDisposable
{
    private const string Endless = "dotnet \"$GSTC\" test slow.toml --cases 1000000000 --json";

    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [SkippableFact]
    public async Task Ctrl_C_stops_a_shell_loop_after_the_command_has_cleaned_up()
    {
        var (_, output) = await Signal("INT", $"for k in 1 2; do {Endless}; echo went on; exit; done");
        Assert.Contains("interrupted", output);
        Assert.DoesNotContain("went on", output);
    }

    [SkippableFact]
    public async Task The_process_dies_by_SIGTERM_after_it_has_cleaned_up()
    {
        var (exitCode, output) = await Signal("TERM", $"exec {Endless}");
        Assert.Contains("interrupted", output);
        Assert.Equal(128 + 15, exitCode);
    }

    [SkippableTheory]
    [InlineData("COLUMNS=50", 50)]
    [InlineData("COLUMNS=wide", 80)]
    [InlineData("-u COLUMNS", 80)]
    public void Redirected_output_is_as_wide_as_COLUMNS_says_or_80(string setting, int width)
    {
        using var shell = Start($"env {setting} dotnet \"$GSTC\" --help");
        Assert.InRange(shell.StandardOutput.ReadToEnd().Split('\n').Max(line => line.Length), width - 10, width);
    }

    /// <summary>Signals the script's whole process group, as a terminal does, once a warning shows that the command is at work.</summary>
    private async Task<(int ExitCode, string Output)> Signal(string name, string script)
    {
        temporary.Write("slow.toml", EditedExample.Text("nominal-70g", ("sample_time = 5", "sample_time = 15"), ("\"observer\"", "\"ekf\"")));
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var shell = Start(script);
        try
        {
            Assert.StartsWith("warning:", await shell.StandardError.ReadLineAsync(patience.Token));
            using var kill = Start($"kill -{name} -- -{shell.Id}");
            var output = await shell.StandardOutput.ReadToEndAsync(patience.Token);
            await shell.WaitForExitAsync(patience.Token);
            return (shell.ExitCode, output);
        }
        finally
        {
            shell.Kill(entireProcessTree: true);
        }
    }

    /// <summary>In a process group of its own, and not deaf to Ctrl-C as a background job's children are.</summary>
    private Process Start(string script)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It needs setsid and GNU env.");
        return Process.Start(new ProcessStartInfo("setsid", ["env", "--default-signal=INT", "bash", "-c", script])
        {
            WorkingDirectory = temporary.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["GSTC"] = typeof(CommandLine).Assembly.Location },
        });
    }
}

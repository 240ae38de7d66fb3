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
    public async Task SIGTERM_gives_130_after_the_command_has_cleaned_up()
    {
        var (exitCode, output) = await Signal("TERM", $"exec {Endless}");
        Assert.Contains("interrupted", output);
        Assert.Equal(130, exitCode);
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

    [SkippableFact]
    public void Without_Z3_what_needs_no_solver_is_still_decided_and_checked()
    {
        var (sampled, refuted, continuous) = (Repository.ExamplePath("nominal-70g"), Repository.ExamplePath("too-weak"), Repository.ExamplePath("funnels-40g"));
        var guarded = Repository.ExamplePath("guarded-subject-1");
        temporary.Write("table.csv", "id,g_b\na,110");
        GstcRun.Of("certify", sampled, refuted, continuous, guarded, "--out", temporary["with"]).Exits(1);
        (string Arguments, int ExitCode)[] runs =
        [
            ($"certify '{sampled}' --out without", 0), ($"certify '{continuous}'", 4), ("check with/nominal-70g with/too-weak without", 0), ("check with/funnels-40g", 4),
            ($"certify '{guarded}'", 4), ($"certify '{guarded}' --cohort table.csv", 4),
            ("check with/guarded-subject-1", 4),
        ];
        foreach (var (arguments, exitCode) in runs)
        {
            using var shell = Start($"GSTC_Z3_LIBRARY=missing.so dotnet \"$GSTC\" {arguments} 2>&1");
            Assert.Contains("Z3", shell.StandardOutput.ReadToEnd());
            shell.WaitForExit();
            Assert.Equal((arguments, exitCode), (arguments, shell.ExitCode));
        }

        GstcRun.Of("check", temporary["without"]).Exits(0);
    }

    [SkippableFact]
    public void A_heap_that_is_too_small_gives_unknown_with_a_remedy()
    {
        temporary.Write("table.csv", "id,g_b\na,110\nb,120");
        var command = $"certify '{Repository.ExamplePath("subject-1")}' --cohort table.csv";
        using var shell = Start($"DOTNET_GCHeapHardLimit=0x1800000 dotnet \"$GSTC\" {command} 2>&1");
        Assert.Contains("Give gstc more memory", shell.StandardOutput.ReadToEnd());
        shell.WaitForExit();
        Assert.Equal(ExitCode.Unknown, shell.ExitCode);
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

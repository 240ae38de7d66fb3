using System.Diagnostics;

namespace Gstc.Cli.Tests;

/// <summary>Nothing that a command started outlives gstc.</summary>
public sealed class ProgramCleanUpTests : ShellPrograms
{
    /// <summary>Deaf to signals, with a grandchild whose parent has gone. Both note their numbers.</summary>
    private const string Stubborn = "trap '' INT TERM HUP PIPE; (sleep 600 & echo $! >> ids); echo $$ >> ids; ";

    private const string Hang = "echo > ready; exec sleep 600";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [SkippableTheory]
    [InlineData("echo 20", 0)]
    [InlineData("echo none", 3)]
    public void After_success_and_failure(string step, int exitCode)
    {
        Exec(Wrapped($"{Answering(step)}; {Hang}"), "simulate", Example("subject-1")).Exits(exitCode);
        AssertAllEnd();
    }

    /// <summary>GNU's timeout moves to a process group of its own.</summary>
    [SkippableFact]
    public async Task After_cancellation_which_is_not_the_fault_of_the_program()
    {
        using var stop = new CancellationTokenSource();
        var command = Wrapped(Hang).Replace("sh wrapper", "timeout 600 sh wrapper");
        string[] arguments = ["test", Example("subject-1"), "--exec", Here(command), "--exec-timeout", "600"];
        var run = Task.Run(() => GstcRun.Of(stop.Token, arguments));
        WaitUntil(() => File.Exists(Temporary["ready"]));
        stop.Cancel();

        Assert.Equal("error: interrupted\n", (await run).Exits(130).Error.Split("%\n")[^1]);
        AssertAllEnd();
    }

    /// <summary>The signals go to gstc's whole group, as a terminal's do.</summary>
    [SkippableTheory]
    [InlineData("INT")]
    [InlineData("INT TERM INT")]
    [InlineData("KILL")]
    public void After_signals(string signals)
    {
        string[] gstc = ["dotnet", typeof(CommandLine).Assembly.Location, "simulate", Example("subject-1")];
        string[] exec = ["--exec", Here(Wrapped(Hang)), "--exec-timeout", "600"];
        using var process = Process.Start(
            new ProcessStartInfo("setsid", ["env", "--default-signal=INT", .. gstc, .. exec])
            {
                RedirectStandardError = true,
            });
        WaitUntil(() => File.Exists(Temporary["ready"]));
        using var kill = Process.Start("sh", ["-c", $"for s in {signals}; do kill -s $s -- -{process.Id}; done 2>&-"]);

        Assert.True(process.WaitForExit(Patience));
        var error = process.StandardError.ReadToEnd();
        Assert.True(error == "error: interrupted\n" || (error == "" && signals != "INT"), error);
        AssertAllEnd();
    }

    private static void WaitUntil(Func<bool> condition) => Assert.True(SpinWait.SpinUntil(condition, Patience));

    /// <summary>A zombie has ended, and only waits for its parent to ask.</summary>
    private static bool HasEnded(string id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/stat").Contains(") Z ");
        }
        catch (IOException)
        {
            return true;
        }
    }

    private string Wrapped(string script)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It needs /proc, setsid and GNU's tools.");
        Temporary.Write("wrapper", Stubborn + script);
        return "sh wrapper; exit";
    }

    private void AssertAllEnd()
    {
        var ids = File.ReadAllLines(Temporary["ids"]);
        Assert.True(ids.Length >= 2);
        WaitUntil(() => ids.All(HasEnded));
    }
}

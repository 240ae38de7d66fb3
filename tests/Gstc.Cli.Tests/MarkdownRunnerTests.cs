using System.Diagnostics;

namespace Gstc.Cli.Tests;

/// <summary>The script that holds the docs to their commands must itself fail when they lie.</summary>
public class MarkdownRunnerTests
{
    [SkippableTheory]
    [InlineData("```sh\nmkdir a\ncd a\n```\ntext\n```sh\ntest -d ../a\n```", null)]
    [InlineData("```sh\nsh -c \\\n  'exit 2' # exit 2: unknown\n```", null)]
    [InlineData("<!-- ci: write a -->\n```toml\n$x\n```\n<!-- ci: append a -->\n```\ny\n```\n```sh\ncat a\n```\n<!-- ci: output -->\n```\n$x\ny\n```", null)]
    [InlineData("```sh\necho 'low   (73.3) high'\n```\n<!-- ci: output -->\n```\nlow (...) high\n```", null)]
    [InlineData("```sh\ntrue\nfalse\n```", "page.md:1: exit code 1, not 0")]
    [InlineData("```sh\nfalse | cat\n```", "exit code 1, not 0")]
    [InlineData("```sh\ntrue # exit 1\n```", "exit code 0, not 1")]
    [InlineData("<!-- ci: skip -->\n```sh\ntrue\n```\n1. Then:\n   ```sh\n   false\n   ```", "page.md:6: exit code 1")]
    [InlineData("```sh\necho 7303\n```\n<!-- ci: output -->\n```\n73.3\n```", "did not print: 73.3")]
    [InlineData("<!-- ci: skip -->\n```sh\nfalse\n```", "no command to run")]
    [InlineData("<!-- ci: skipp -->\n```sh\ntrue\n```", "is none of")]
    [InlineData("```sh\ntrue", "never closed")]
    public void APagePassesOnlyIfItsCommandsDoAsItSays(string page, string complaint)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The script needs bash and GNU sed.");
        using var folder = new TemporaryDirectory();
        folder.Write("page.md", page + "\n");
        using var run = Process.Start(new ProcessStartInfo("bash", [Repository.PathOf(".ci", "markdown"), "page.md"])
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        var error = run.StandardError.ReadToEnd();
        run.WaitForExit();

        Assert.Equal(complaint is null ? 0 : 1, run.ExitCode);
        Assert.Contains(complaint ?? "", error);
    }
}

using System.Text.RegularExpressions;

namespace Gstc.Cli.Tests;

public sealed class FrameTests : IDisposable
{
    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Theory]
    [InlineData("frobnicate", "frobnicate")]
    [InlineData("Required argument", "certify")]
    [InlineData("There is no option --outt", "certify", "a.toml", "--outt", "x")]
    [InlineData("--timeout takes a number of seconds", "certify", "a.toml", "--timeout", "NaN")]
    [InlineData("--timeout takes a number of seconds", "certify", "a.toml", "--timeout", "0")]
    [InlineData("--seed takes a whole number", "certify", "a.toml", "--seed", "1.5")]
    [InlineData("--out takes a path", "certify", "a.toml", "--out", "")]
    [InlineData("there is no such file", "certify", "no-such-study.toml")]
    [InlineData("there is no such directory", "check", "no-such-bundle")]
    public void Bad_usage_exits_3_and_under_json_still_gives_one_document(string message, params string[] arguments)
    {
        var run = GstcRun.Of(arguments).Exits(3);
        Assert.Contains(message, run.Error);
        Assert.Empty(run.Out);
        Assert.Contains(message, GstcRun.Of([.. arguments, "--json"]).Exits(3).Json.GetProperty("error").GetProperty("message").GetString());
    }

    [Fact]
    public void Help_exits_0_when_asked_for_and_3_when_no_command_is_given()
    {
        Assert.Contains("not for therapy", GstcRun.Of("--help").Exits(0).Out);
        Assert.Contains("certify", GstcRun.Of().Exits(3).Error);
        Assert.Matches(@"^\d+\.\d+", GstcRun.Of("--version").Exits(0).Out);
    }

    [Fact]
    public void The_manual_has_every_command_and_option()
    {
        var manual = File.ReadAllText(Repository.PathOf("docs", "commands.md"));
        var commands = Regex.Matches(GstcRun.Of("--help").Out.Split("Commands:")[1], @"^  (\w+)", RegexOptions.Multiline).Select(match => match.Groups[1].Value).ToList();
        Assert.Contains("certify", commands);
        Assert.All(commands, command =>
        {
            Assert.Contains($"gstc {command}", manual);
            Assert.All(Regex.Matches(GstcRun.Of(command, "--help").Out, @"--[a-z-]+"), option => Assert.Contains(option.Value, manual));
        });
    }

    [Fact]
    public void A_failure_of_the_tool_exits_4_and_only_a_defect_shows_its_stack()
    {
        Assert.Equal((4, "No space left"), (Failure.Of(new IOException("No space left")).Code, Failure.Of(new IOException("No space left")).Message));
        Assert.Equal(4, Failure.Of(new Evidence.ContradictionException("they differ")).Code);

        var error = new StringWriter();
        var defect = Failure.Of(new AggregateException(Record.Exception(() => int.Parse("x"))));
        Assert.Equal(4, defect.Report(new(null, new(TextWriter.Null, error), json: false, CancellationToken.None)));
        Assert.Contains("FormatException", error.ToString());
    }

    [Fact]
    public void An_interrupted_run_exits_130_and_writes_nothing()
    {
        GstcRun.Of(new CancellationToken(true), "certify", Repository.ExamplePath("nominal-70g"), "--out", temporary["out"], "--junit", temporary["junit.xml"]).Exits(130);
        Assert.Empty(Directory.GetFileSystemEntries(temporary.Root));
    }

    [Fact]
    public void Init_writes_a_study_and_never_overwrites()
    {
        Assert.Contains("gstc certify", GstcRun.Of("init", temporary["new/a.toml"]).Exits(0).Out);
        Assert.Equal(50, Study.Load(temporary["new/a.toml"]).Meals.MaxCarbs);

        Assert.Contains("exists already", GstcRun.Of("init", temporary.Write("b.toml", "mine")).Exits(3).Error);
        Assert.Equal("mine", File.ReadAllText(temporary["b.toml"]));
        GstcRun.Of("init", temporary["b.toml/c.toml"]).Exits(3);
    }

    [Theory]
    [InlineData(true, "\r\e[Kone\r\e[Ktwo\r\e[Kthree\r\e[K")]
    [InlineData(false, "two\n")]
    public void Progress_is_redrawn_on_a_terminal_and_sparse_in_a_log(bool animation, string expected)
    {
        var (error, clock) = (new StringWriter { NewLine = "\n" }, new Clock());
        using (var progress = new ProgressLine(new(TextWriter.Null, error, Animation: animation), clock))
        {
            progress.Report("one");
            clock.Seconds = 11;
            progress.Report("two");
            progress.Report("three");
        }

        Assert.Equal(expected, error.ToString());
    }

    private sealed class Clock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}

namespace Gstc.Cli.Tests;

public sealed class FrameTests : IDisposable
{
    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Theory]
    [InlineData("There is no command \"frobnicate\". The commands are init,", "frobnicate")]
    [InlineData("There is no command \"certfy\". Did you mean certify? See", "certfy", "a.toml", "--out", "x")]
    [InlineData("Did you mean test?", "tets")]
    [InlineData("Did you mean check?", "chek")]
    [InlineData("Did you mean --out?", "test", "a.toml", "--output", "x")]
    [InlineData("Did you mean trial?", "trail")]
    [InlineData("Did you mean simulate?", "sim")]
    [InlineData("Did you mean --help?", "help")]
    [InlineData("There is no option --case. Did you mean --cases? See", "test", "a.toml", "--case", "10")]
    [InlineData("There is no option --timout. Did you mean --timeout?", "tune", "--timout=5", "a.toml")]
    [InlineData("Did you mean --json?", "init", "-json")]
    [InlineData("There is no option --banana. See", "test", "a.toml", "--banana")]
    [InlineData("Did you mean thorough?", "tune", "a.toml", "--effort", "thorogh")]
    [InlineData("Did you mean uva-padova?", "simulate", "a.toml", "--plant", "padova")]
    [InlineData("Did you mean combined?", "trial", "a.toml", "--scenario", "combine")]
    [InlineData("takes one STUDY, and was also given \"b.toml\"", "test", "a.toml", "b.toml")]
    [InlineData("--size takes a whole number from 1 to 100000000", "trial", "a.toml", "--size", "2000000000")]
    [InlineData("--seed takes a whole number", "test", "a.toml", "--seed", "-1")]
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
        Assert.Contains("not for therapy", GstcRun.Of("--help").Exits(0).Prose);
        Assert.Contains("certify", GstcRun.Of().Exits(3).Error);
        Assert.Matches(@"^\d+\.\d+", GstcRun.Of("--version").Exits(0).Out);
    }

    [Theory]
    [InlineData("trial", Trials.TrialOptions.MaxSize)]
    [InlineData("test", Properties.TestOptions.MaxCases)]
    public void Help_states_the_limit_on_a_count(string command, int limit) => Assert.Contains($"from 1 to {limit}.", GstcRun.Of(command, "--help").Prose);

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
        Assert.Equal(60, Study.Load(temporary["new/a.toml"]).Meals.MaxCarbs);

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

    [Theory]
    [InlineData(0.25, 80, "25%, about 60 s left")]
    [InlineData(0.1, 80, "10%, about 3 min left")]
    [InlineData(0.001, 40, "0%, about 5.6 h left")]
    [InlineData(0.00001, 40, "0%, about 23 days left")]
    [InlineData(0, 80, "] 0%")]
    public void Progress_gives_the_time_left_and_fits_the_terminal(double done, int width, string expected)
    {
        var (error, clock) = (new StringWriter(), new Clock());
        using var progress = new ProgressLine(new(TextWriter.Null, error, Animation: true) { ErrorWidth = width }, clock);
        clock.Seconds = 20;
        progress.Report(done);
        Assert.EndsWith(expected, error.ToString());
        progress.Report(string.Join(' ', Enumerable.Repeat("working", 20)));
        Assert.All(error.ToString().Split("\r\e[K"), line => Assert.True(line.Length < width));
    }

    private sealed class Clock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}

namespace Gstc.Cli.Tests;

/// <summary>Programs that do not keep to the lines.</summary>
public sealed class ProgramFaultTests : ShellPrograms
{
    /// <summary>It counts the steps of all its runs.</summary>
    private const string Counting = "n=$((n + 1)); echo 144.0$n";

    public static TheoryData<string, string> Faults => new()
    {
        { "./absent", "was not found" },
        { "echo one >&2; echo two >&2; echo >&2; exit 7", "exit code 7 before it answered \"step 0 120 " },
        { "echo one >&2; echo two >&2; echo >&2; exit 7", "standard error was \"two\"" },
        { @"printf '\033[2Jred' >&2", @"""\u001B[2Jred""" },
        { "head -c 3000000 /dev/zero >&2; printf '\\nlast' >&2", "standard error was \"last\"" },
        { Answering("[ $minute = 100 ] && exit; echo 1"), "before it answered \"step 100 " },
        { Answering("echo nan"), "\"nan\", which is no finite number" },
        { Answering("echo 1e999"), "no finite number" },
        { Answering("echo"), "\"\", which is no finite number" },
        { Answering("echo 1,5"), "no finite number" },
        { Answering("echo 1.5 U/h"), "no finite number" },
        { "cat /dev/zero", "a line that does not end" },
        { "yes 1", "more lines than it was sent steps" },
        { Answering("echo 1; echo 1"), "more lines than it was sent steps" },
        { Answering("echo 1", start: "echo 1"), "more lines than it was sent steps" },

        // Always one answer behind, and never two at once.
        { Answering("echo ${last:-1}; last=2") + "; echo $last", "more lines than it was sent steps" },
    };

    [SkippableTheory]
    [MemberData(nameof(Faults))]
    public void A_fault_is_bad_input_and_nothing_is_written(string command, string problem)
    {
        var run = Exec(command, "simulate", Example("subject-1"), "--csv", Temporary["out/run.csv"]).Exits(3);
        Assert.Contains(problem, run.Error);
        Assert.Empty(run.Out);
        Assert.Empty(Directory.GetFiles(Temporary.Root, "*", SearchOption.AllDirectories));
    }

    [SkippableTheory]
    [InlineData("test")]
    [InlineData("trial")]
    public void A_fault_on_any_thread_is_bad_input(string command)
    {
        var error = Exec("echo why >&2", command, Example("subject-1"), "--json").Exits(3).Json.GetProperty("error");
        Assert.Contains("\"why\"", error.GetProperty("message").GetString());
    }

    [SkippableTheory]
    [InlineData("simulate")]
    [InlineData("trial")]
    public void A_rate_that_makes_the_body_diverge_is_named_as_the_cause(string command) => Assert.Contains(
        "rates outside 0 to pump_max", Exec(Answering("echo 1e300"), command, Example("subject-1")).Exits(3).Error);

    [SkippableFact]
    public void Silence_ends_at_the_time_limit_with_a_hint()
    {
        var run = GstcRun.Of(
            "simulate", Example("subject-1"), "--exec", "printf 1; sleep 600", "--exec-timeout", "0.2");
        Assert.Matches("within 0.2 s.*flush.*--exec-timeout", run.Exits(3).Error);
    }

    [SkippableFact]
    public void Words_of_farewell_are_no_fault() =>
        Exec(Answering("echo 20") + "; echo bye; exit 1", "simulate", Example("subject-1")).Exits(0);

    [SkippableFact]
    public void One_that_does_not_forget_gives_no_counterexample()
    {
        var saved = Temporary["found.json"];
        var run = Exec(
            Answering(Counting), "test", Example("subject-1"), "--cases", "2", "--no-search", "--out", saved);
        Assert.Contains("so no counterexample would replay", run.Exits(3).Error);
        Assert.False(File.Exists(saved));
    }

    /// <summary>No run of it breaks twice, so without the check the test would pass.</summary>
    [SkippableFact]
    public void A_violation_that_does_not_come_again_is_no_pass()
    {
        var study = Temporary.Write("wide.toml", EditedExample.Text("subject-1", ("[70, 270]", "[10, inf]")));
        var once = Answering("if [ $minute = 1000 ] && mkdir once; then echo 145; else echo 20; fi");
        Assert.Contains("would replay", Exec(once, "test", study, "--cases", "1", "--no-search").Exits(3).Error);
    }

    [SkippableTheory]
    [InlineData("test --cases 2 --no-search")]
    [InlineData("trial --size 130")]
    public void Where_nothing_breaks_one_that_does_not_forget_is_warned_of(string line)
    {
        var words = line.Split(' ');
        var protocol = Temporary.Write("brief.toml", "format = 1\nduration = 10");
        string[] brief = words[0] == "trial" ? ["--protocol", protocol] : [];
        var program = Answering("n=$((n + 1)); echo 1.$n");
        var run = Exec(program, [words[0], Example("guarded-subject-1"), .. words[1..], .. brief, "--json"]).Exits(0);
        Assert.Contains("forget everything at start", run.Json.GetProperty("warnings")[0].GetString());
    }
}

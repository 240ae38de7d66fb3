using Gstc.Properties;

namespace Gstc.Cli.Tests;

/// <summary>Tests of a program, and their counterexamples.</summary>
public sealed class ProgramSearchTests : ShellPrograms
{
    /// <summary>The study has other gains than the program, so its own worst runs are a poor guide.</summary>
    [SkippableFact]
    public void The_search_comes_near_the_worst_case_of_the_same_controller_within_on_any_number_of_threads()
    {
        using var device = new ExportedDevice(EditedExample.Text("too-aggressive"));
        using var program = new ControllerProgram(device.Compile("cc", "-std=c99"));
        var study = device.Study.With(gains: Study.Load(Example("too-weak")).Gains);
        var loop = ClosedLoop.OfProgram(study, program);
        var options = new SearchOptions { Effort = SearchEffort.Quick, Threads = 1 };

        var (alone, shared) = (WorstCase.Search(loop, options), WorstCase.Search(loop, options with { Threads = 3 }));

        var within = WorstCase.Search(device.Study, options).Lowest.Glucose;
        Assert.InRange(alone.Lowest.Glucose, within - 1, within + 3);
        Assert.Equal(Limit.GlucoseLow, alone.For(Claim.Glucose).Limit);
        Assert.Equal(alone.For(Claim.Glucose).ToJson(), shared.For(Claim.Glucose).ToJson());
        Assert.Equal((alone.Lowest.Glucose, alone.Highest.Glucose), (shared.Lowest.Glucose, shared.Highest.Glucose));
    }

    [SkippableFact]
    public void A_counterexample_replays_with_the_command_and_never_holds_it()
    {
        var (saved, overdose) = (Temporary["found.json"], "KEY=hush; " + Answering("echo 100"));
        var test = Exec(overdose, "test", Example("population-50g"), "--cases", "2", "--no-search", "--out", saved);
        var again = Exec(overdose, "replay", saved, "--json").Exits(1);

        Assert.Contains("--exec COMMAND", test.Exits(1).Prose);
        Assert.DoesNotContain("hush", test.Out + test.Error + again.Out + File.ReadAllText(saved));
        Assert.Equal(Counterexample.Load(saved).Value, again.Json.GetProperty("value").GetDouble());
        Assert.Contains("Add --exec COMMAND", GstcRun.Of("replay", saved).Exits(3).Error);
        Assert.Contains("the program of the time", Exec(Answering("echo 16"), "replay", saved).Exits(0).Prose);
        Assert.Contains("shows nothing", Exec(Answering("n=$((n + 1)); echo 1.$n"), "replay", saved).Exits(3).Error);
    }

    [SkippableFact]
    public void A_rate_above_the_limit_breaks_the_pump_claim()
    {
        var study = Study.Load(Example("population-50g"));
        using var program = new ControllerProgram(Answering("echo 145"));
        var options = new TestOptions { Cases = 1, Duration = 60, Search = false, Claims = [Claim.Pump] };
        Assert.Equal(145, PropertyTest.Run(ClosedLoop.OfProgram(study, program), options).Failure.Value);
    }

    [SkippableTheory]
    [InlineData("guarded-subject-1")]
    [InlineData("guarded-uva-padova")]
    public void Behind_the_guard_an_overdose_comes_near_the_limit_and_breaks_nothing(string name)
    {
        using var program = new ControllerProgram(Answering("echo 1000"));
        var progress = new Fractions();
        var options = new TestOptions { Cases = 1, Effort = SearchEffort.Quick, Threads = 1, Progress = progress };

        var result = PropertyTest.Run(ClosedLoop.OfProgram(Study.Load(Example(name)), program), options);

        Assert.True(result.Passed);
        Assert.Empty(result.Warnings);
        Assert.InRange(result.Searched.Lowest.Glucose, 70, 73);
        Assert.Contains(progress, fraction => fraction is > 0.4 and < 0.6);
        Assert.Equal(1, progress[^1]);
    }

    private sealed class Fractions : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}

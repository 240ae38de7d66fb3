using System.Globalization;
using Gstc.Properties;
using Gstc.Trials;

namespace Gstc.Cli.Tests;

/// <summary>What a program is told, and what becomes of its answers.</summary>
public sealed class ProgramLineTests : ShellPrograms
{
    [SkippableTheory]
    [InlineData("subject-1", "", "30.5", 30.5)]
    [InlineData("subject-1", "dose_step = 0.05", "37", 30)]
    [InlineData("subject-1", "", "-4", 0)]
    [InlineData("subject-1", "", "2e2", 200)]
    [InlineData("guarded-subject-1", "", "1000", 144)]
    [InlineData("guarded-uva-padova", "", "1000", 144)]
    public void It_is_told_the_rate_that_was_given(string name, string device, string answer, double first)
    {
        var study = Study.Parse(EditedExample.Text(name, ("[device]", $"[device]\n{device}")));
        using var program = new ControllerProgram(Here($"tee lines | {Answering($"echo {answer}")}"));
        var result = Simulation.Run(study, new() { Program = program, Protocol = new(240, []) });
        var (run, lines) = (result.Runs[0], Lines());
        var steps = lines[1..];

        Assert.Equal([5, 144, run.BasalRate], lines[0]);
        Assert.Equal(Enumerable.Range(0, 49).Select(k => 5.0 * k), steps.Select(step => step[0]));
        Assert.Equal(run.Readings, steps.Select(step => step[1]));
        Assert.Equal(run.BasalRate, steps[0][2]);
        Assert.Equal(first, steps[1][2]);
        Assert.All(steps[1..], step => Assert.Equal(Math.Max(0, run.Rate[(int)step[0] - 5]), step[2]));
        Assert.Equal(study.Device.Guard, run.Cuts != default);
        Assert.Equal(first is 0 or 200, result.Warnings.Any(warning => warning.Contains("outside 0 to pump_max")));
    }

    [SkippableFact]
    public void Numbers_are_the_same_in_any_culture_and_tell_nothing_of_the_hidden_patient()
    {
        var study = Study.Parse(EditedExample.Text("population-50g", ("sample_time = 5", "sample_time = 2.5")));
        var hidden = study.Population.Nominal with { IB = 15.5 };
        var outage = new Scenario(hidden, 5) { Outages = Signal.Steps([new(2, 1), new(4, 0)]) };
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        var usual = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = commas;
        try
        {
            using var program = new ControllerProgram(
                Here(Answering(@"echo $minute $reading $given >> steps; printf ' 1.25 \r\n'", "echo $given > basal")));
            Assert.Equal(1.25, ClosedLoop.OfProgram(study, program).Run(outage).Rate.Max);
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }

        Assert.Equal("2.5 nan 1.25", File.ReadAllLines(Temporary["steps"])[1]);
        Assert.Equal(study.Population.Nominal.BasalRate, Number(File.ReadAllText(Temporary["basal"])));
    }

    [SkippableFact]
    public void Each_patient_of_a_table_starts_on_their_own_basal_rate()
    {
        var table = Temporary.Write("patients.csv", PadovaTable.Of("a", "b", "c"));
        var basal = Answering("echo $given", start: "echo $given >> basal");
        var result = Exec(basal, "simulate", Example("guarded-subject-1"), "--patients", table, "--json").Exits(0).Json;

        Assert.Equal("exec", result.GetProperty("controller").GetString());
        Assert.Equal(
            PadovaPatient.Load(table).Select(patient => patient.BasalRate).Order(),
            File.ReadAllLines(Temporary["basal"]).Select(Number).Distinct().Order());
    }

    [SkippableFact]
    public void A_trial_reuses_a_process_for_each_thread_and_gives_the_figures_of_the_same_controller_within()
    {
        var study = Study.Load(Example("guarded-subject-1"));
        var options = new TrialOptions { Size = 6, Protocol = new(240, [new(30, 40)]), Threads = 2 };
        using var program = new ControllerProgram(Here($"echo >> started; {Answering("echo 144")}"));

        var (within, outside) = (Trial.Run(study, options), Trial.Run(study, options with { Program = program }));

        Assert.Equal(within.ToJson().Replace("\"greedy\"", "\"exec\""), outside.ToJson());
        Assert.InRange(File.ReadAllLines(Temporary["started"]).Length, 1, 2);
    }

    [SkippableTheory]
    [InlineData("test --controller smc", "--controller: it does not go with --exec")]
    [InlineData("replay --controller gstc", "--controller: it does not go with --exec")]
    [InlineData("simulate --controller gstc", "--controller: it does not go with --exec")]
    [InlineData("trial --controller basal", "--controller: it does not go with --exec")]
    [InlineData("simulate --log log.csv", "--log: it does not go with --exec")]
    [InlineData("test --stress", "--stress: ")]
    [InlineData("test device.py", "Put the whole command of --exec in quotes")]
    public void What_does_not_go_with_it_is_refused_before_it_starts(string line, string problem)
    {
        var words = line.Split(' ');
        var run = Exec("echo > started", [words[0], Example("subject-1"), .. words[1..]]);
        Assert.Contains(problem, run.Exits(3).Error);
        Assert.False(File.Exists(Temporary["started"]));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private double[][] Lines() =>
        [.. File.ReadAllLines(Temporary["lines"]).Select(line => line.Split(' ')[1..].Select(Number).ToArray())];
}

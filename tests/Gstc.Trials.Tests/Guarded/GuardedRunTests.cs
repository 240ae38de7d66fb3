using System.Text.Json;
using static Gstc.Trials.Tests.GuardedStudy;

namespace Gstc.Trials.Tests;

/// <summary>Which plant a study runs on, what is drawn, and what is said of the guard.</summary>
public class GuardedRunTests
{
    private static readonly IReadOnlyList<PadovaPatient> Table = PadovaPatient.Parse(PadovaTable.Of("light", "heavy"));

    [Fact]
    public void A_UVA_Padova_study_runs_its_own_patient_everywhere()
    {
        var study = Table[1].In(Padova);

        var run = Simulation.Run(study, new() { Protocol = Lunch });

        Assert.Equal((PlantKind.UvaPadova, "heavy", 125), (run.Plant, run.Runs[0].Name, run.Runs[0].Glucose[0]));
        Assert.Equal(
            run.Runs[0].Glucose, Simulation.Run(Padova, new() { Protocol = Lunch, Patients = Table }).Runs[1].Glucose);
        Assert.Equal("heavy", SimulatedLog.Run(study, new() { Days = 1 }).Patient.Name);
        Assert.Equal("heavy", Trial.Run(study, new() { Size = 1, Protocol = Lunch }).Worst.PadovaPatient.Name);
        Assert.Equal(
            "plant",
            Assert.Throws<InputException>(() => Simulation.Run(study, new() { Plant = PlantKind.Bergman })).Key);
        Assert.Equal(
            "scenario",
            Assert.Throws<InputException>(() => Trial.Run(study, new() { Scenario = TrialScenario.Combined })).Key);
    }

    [Fact]
    public void A_warning_says_why_the_guards_proof_does_not_cover_a_run()
    {
        var feast = new Protocol(360, [new(30, 200), new(60, 200)]);
        var wide = Padova.With(device: Padova.Device.With(sensorError: 100));

        Assert.Empty(Warnings(Padova, SensorKind.Bounded));
        Assert.Empty(Warnings(Bergman, SensorKind.Bounded));
        Assert.Empty(Simulation.Run(wide, new() { Protocol = Lunch, Sensor = SensorKind.Cgm }).Warnings);
        Assert.Empty(Trial.Run(Bergman, new() { Size = 1, Protocol = feast }).Warnings);
        Assert.All([Padova, Bergman], study =>
            Assert.Contains("passed the study's sensor_error", Assert.Single(Warnings(study, SensorKind.Cgm))));
        Assert.Contains("own Bergman shadow", Warnings(Bergman, SensorKind.Perfect, PlantKind.UvaPadova)[^1]);
        Assert.Contains(
            "without a guard", Assert.Single(Warnings(Padova.Overdosing().Dosing(guard: false), SensorKind.Cgm)));

        IReadOnlyList<string> Warnings(Study study, SensorKind sensor, PlantKind? plant = null) =>
            Simulation.Run(study, new() { Protocol = feast, Sensor = sensor, Plant = plant }).Warnings;
    }

    [Fact]
    public void A_trial_draws_rows_shifts_uptake_and_outages()
    {
        var study = Padova.With(Population.UvaPadova(0.1, 0.05)).Dosing(missed: true);
        var design = new TrialDesign(study, new() { Patients = Table });

        var drawn = Enumerable.Range(0, 200).Select(design.Draw).ToList();

        Assert.InRange(drawn.Count(each => each.OwnStudy.Population.Padova.Name == "light"), 70, 130);
        AssertFills(drawn.Select(each => each.Patient.UptakeShift), -0.1, 0.1);
        AssertFills(drawn.Select(each => each.Patient.LiverShift), -0.1, 0.1);
        AssertFills(drawn.Select(each => each.Disturbance), -0.05, 0);
        AssertFills(
            drawn.SelectMany(each => each.Outages.Knots.Chunk(2)).Select(gap => gap[1].Minute - gap[0].Minute),
            15,
            120);
        Assert.All(drawn, each => Assert.Equal([1, 0, 1, 0], each.Outages.Knots.Select(knot => knot.Value)));
        Assert.Null(new TrialDesign(Padova, new()).Draw(0).Outages);

        static void AssertFills(IEnumerable<double> values, double low, double high)
        {
            Assert.InRange(values.Min(), low, low + ((high - low) / 20));
            Assert.InRange(values.Max(), high - ((high - low) / 20), high);
        }
    }

    [Fact]
    public void A_trials_worst_patient_can_be_run_again()
    {
        var study = Padova.Dosing(missed: true);

        var trial = Trial.Run(study, new() { Size = 3, Protocol = Lunch, Patients = Table });

        var again = Controllers.Run(trial.Worst.PadovaPatient.In(study), trial.Worst.Scenario, trial.Controller);
        var json = JsonDocument.Parse(trial.ToJson()).RootElement;
        Assert.Equal(trial.Worst.Glucose, again.Rows.Select(row => row.State.Glucose));
        Assert.Equal((ControllerKind.Greedy, 3 * 73), (trial.Controller, trial.Cuts.Requests));
        Assert.Equal(trial.Cuts.Cut, json.GetProperty("guard").GetProperty("cuts").GetInt64());
        Assert.Equal(
            ["uptake_shift", "liver_shift"],
            json.GetProperty("worst").GetProperty("parameters").EnumerateObject().Select(each => each.Name));
        Assert.Contains("cut by the guard", trial.ToSvg());
    }

    [Theory]
    [InlineData(PatientModel.Bergman, false, "greedy")]
    [InlineData(PatientModel.UvaPadova, true, "gstc-ekf gstc-observer greedy")]
    public void A_comparison_puts_each_controller_behind_the_guard(PatientModel model, bool hasGains, string first)
    {
        var study = hasGains ? On(model).Overdosing() : On(model);

        var result = ControllerComparison.Run(study, new() { Protocol = Lunch, MeasureTime = false });

        var own = result.Runs.Where(run => run.PatientNumber == 1).ToList();
        var greedy = result.Runs.Where(run => run.Controller == ControllerKind.Greedy).ToList();
        Assert.Equal($"{first} pid-cbf smc lmpc nmpc basal", string.Join(' ', own.Select(run => run.Id)));
        Assert.All(result.Runs, run => Assert.Equal(73, run.Trajectory.Cuts.Requests));
        Assert.All(own, run => Assert.True(run.Metrics[Metric.Minimum] >= 70));
        Assert.True(greedy[1].Metrics[Metric.Minimum] < 70, "The guard does not know of Patient 2.");
        Assert.Contains(ComparisonResult.BeyondGuard, result.Warnings);
    }

    [Theory]
    [InlineData(PatientModel.Bergman)]
    [InlineData(PatientModel.UvaPadova)]
    public void The_files_of_a_simulation_agree_on_the_cuts_and_the_shadow(PatientModel model)
    {
        var result = Simulation.Run(On(model), new() { Protocol = Lunch });
        var csv = new StringWriter();

        result.WriteCsv(csv);

        var lines = csv.ToString().TrimEnd().Split('\n');
        var samples = lines.Skip(1).Where((_, minute) => minute % 5 == 0).Select(line => line.Split(',')).ToList();
        var guard = JsonDocument.Parse(result.ToJson()).RootElement.GetProperty("all").GetProperty("guard");
        Assert.EndsWith(",e_i,request,shadow,cut", lines[0]);
        Assert.Equal(samples.Count(cells => cells[3] != "144"), guard.GetProperty("cuts").GetInt32());
        Assert.All(samples, cells => Assert.Equal(("144", cells[3] == "144" ? "0" : "1"), (cells[^3], cells[^1])));
        Assert.All(samples, cells => Assert.InRange(Number(cells[^2]), 70, Number(cells[2])));
        Assert.Equal(samples.Min(cells => Number(cells[^2])), guard.GetProperty("lowest_shadow").GetDouble(), 1e-5);
        Assert.All(["s shadow", "Cut by the guard"], label => Assert.Contains(label, result.ToSvg()));

        static double Number(string cell) => double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture);
    }
}

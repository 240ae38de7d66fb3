using static Gstc.Trials.Tests.GuardedStudy;

namespace Gstc.Trials.Tests;

/// <summary>Every controller is behind the guard and on the steps, once, however it is run.</summary>
public class DeviceTests
{
    public static IEnumerable<object[]> EveryLoop =>
        from kind in Enum.GetValues<ControllerKind>()
        from model in Enum.GetValues<PatientModel>()
        select new object[] { kind, model };

    public static TheoryData<ControllerKind> Counting => [ControllerKind.Gstc, .. BaselineTuning.Kinds];

    [Theory]
    [MemberData(nameof(EveryLoop))]
    public void A_simulation_is_the_simulators_run_on_the_device(ControllerKind kind, PatientModel model)
    {
        var study = On(model).Overdosing().Dosing(step: 0.05);

        var run = Simulation.Run(study, new() { Controller = kind, Protocol = Lunch }).Runs[0];

        var plain = Controllers.Run(study, Lunch.For(study.Population.Nominal), kind);
        Assert.Equal(73, run.Cuts.Requests);
        Assert.Equal(plain.Cuts, run.Cuts);
        Assert.All(run.Rate, rate => Assert.Equal(0, rate % 10));
        Assert.Equal(plain.Rows.Select(row => row.Rate), run.Rate);
        Assert.Equal(
            plain.Rows.Select(row => row.Guard.Value.Shadow),
            run.Guard.Select(each => each.Shadow),
            (a, b) => Math.Abs(a - b) < 0.01);
        Assert.True(run.Glucose.Min() >= 70);
    }

    [Theory]
    [InlineData(PatientModel.Bergman)]
    [InlineData(PatientModel.UvaPadova)]
    public void A_callers_controller_is_guarded_once_whoever_wraps_it(PatientModel model)
    {
        var study = On(model);
        var options = new SimulationOptions { Protocol = Lunch };
        var own = Simulation.Run(study, options);

        var bare = Simulation.RunWith(study, _ => new Timetable(_ => 1000), options).Runs[0];
        var wrapped = Simulation.RunWith(study, seen => Guard.Around(seen, new Timetable(_ => 1000)), options).Runs[0];
        var created = Simulation.RunWith(study, seen => Controllers.Create(seen, ControllerKind.Gstc), options).Runs[0];

        Assert.Equal("greedy", own.Controller);
        Assert.InRange(own.Runs[0].Cuts.Percent, 50, 100);
        Assert.All([bare, wrapped, created], run => Assert.Equal(own.Runs[0].Cuts, run.Cuts));
        Assert.All([bare, wrapped, created], run => Assert.Equal(own.Runs[0].Rate, run.Rate));
    }

    /// <summary>Told that nothing was given, it must expect higher glucose, and so ask for more.</summary>
    [Theory]
    [MemberData(nameof(Counting))]
    public void A_controller_counts_the_insulin_that_was_given(ControllerKind kind)
    {
        var controller = Controllers.Create(PaperStudy.Observer, kind);
        var first = controller.Step(controller.Initial, 0, 88);

        var starved = controller.Given(controller.Initial, 88, first, 0);

        Assert.Equal(first.Next, controller.Given(controller.Initial, 88, first, first.Rate));
        Assert.True(controller.Step(starved, 5, 82).Rate > controller.Step(first.Next, 5, 82).Rate);
    }

    [Fact]
    public void The_PIDs_integral_waits_while_the_guard_withholds_insulin()
    {
        var pid = new PidCbfController(PaperStudy.Observer.Dosing(step: 0.05), BaselineTuning.Default.PidCbf);
        var asked = pid.Step(pid.Initial, 0, 88);

        Assert.True(asked.Next.Integral > 0);
        Assert.Equal(0, pid.Given(pid.Initial, 88, asked, 0).Integral);
        Assert.Equal(asked.Next.Integral, pid.Given(pid.Initial, 88, asked, asked.Rate - 9).Integral);
    }

    [Theory]
    [InlineData(PatientModel.Bergman)]
    [InlineData(PatientModel.UvaPadova)]
    public void The_guard_reads_the_display(PatientModel model)
    {
        var study = On(model);
        var feast = new Protocol(240, [new(0, 900)]);

        var run = Simulation.Run(
            study, new() { Protocol = feast, Sensor = SensorKind.Cgm, Controller = ControllerKind.Basal }).Runs[0];

        var guard = Guard.Around(study, new BasalController(study));
        var state = guard.Initial;
        Assert.Contains(CgmNoise.Ceiling, run.Readings);
        foreach (var (sample, reading) in run.Readings.Index())
        {
            var decision = guard.Step(state, 5 * sample, reading);
            Assert.Equal(decision.Guard, run.Guard[5 * sample]);
            state = decision.Next;
        }
    }

    [Theory]
    [MemberData(nameof(Counting))]
    public void Lanes_keep_to_steps_and_outages_as_the_simulator_does(ControllerKind kind)
    {
        foreach (var study in new[] { PaperStudy.Subject.Dosing(step: 0.05), PaperStudy.Subject.Dosing(missed: true) })
        {
            var options = new TrialOptions { Controller = kind, Protocol = new(720, [new(30, 60), new(400, 60)]) };
            var design = new TrialDesign(study, options);
            VirtualPatient[] patients = [design.Draw(0), design.Draw(1)];
            var lanes = TrialBatch.For(study, options, design);

            var plain = new ScalarBatch(study, options, 720).Run(patients, default);

            Assert.IsNotType<ScalarBatch>(lanes);
            Assert.All(lanes.Run(patients, default).Zip(plain), pair =>
                Assert.Equal(pair.Second.Glucose, pair.First.Glucose, (a, b) => Math.Abs(a - b) < 0.05));
        }
    }

    [Fact]
    public void The_greedy_controller_without_a_guard_overdoses_with_a_warning()
    {
        const ControllerKind Greedy = ControllerKind.Greedy;
        var padova = Padova.Overdosing().Dosing(guard: false);

        var day = Simulation.Run(padova, new() { Controller = Greedy });
        var trials = new[] { padova, PaperStudy.Subject }
            .Select(study => Trial.Run(study, new() { Controller = Greedy, Size = 2 }))
            .ToList();

        Assert.Equal(1, day.All.Failures);
        Assert.All(trials, trial => Assert.Equal(2, trial.Violations));
        Assert.All(trials.Select(trial => trial.Warnings).Append(day.Warnings), warnings =>
            Assert.Contains(warnings, warning => warning.Contains("no guard to cut")));
    }
}

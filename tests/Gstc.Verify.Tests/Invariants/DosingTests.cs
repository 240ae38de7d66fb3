using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;
using Gstc.Verify.Tuning;

namespace Gstc.Verify.Tests.Invariants;

/// <summary>Dose steps and missed readings, where drawn steps and runs would seldom look.</summary>
public class DosingTests
{
    private static readonly Study Plain = Study.Load(Repository.ExamplePath("population-50g"));

    [Theory]
    [InlineData("0.05", "5", 144)]
    [InlineData("0.025", "7", 144)]
    [InlineData("0.0001", "240", 100_000)]
    [InlineData("10", "0.01", 144)]
    public void No_dose_at_the_edge_of_a_step_is_narrowed_away(string step, string sampleTime, int pumpMax)
    {
        var device = new Device(Exact.Parse(sampleTime), pumpMax) { DoseStep = Exact.Parse(step) };
        var (commands, steps) = (CommandsOf(device), DoseSteps.Of(device));
        var random = new SeededRandom(1);
        for (var draw = 0; draw < 20_000; draw++)
        {
            var whole = Math.Round(random.Uniform(0, pumpMax / steps.Rate));
            var offset = random.Next(2) * random.Uniform(-2, 2) * DoseSteps.Leeway;
            var given = steps.Down(Math.Clamp((whole + offset) * steps.Rate, 0, pumpMax));

            var narrowed = commands.InWholeSteps((Interval)given);

            Assert.Equal((given, given), (narrowed.Lo.Value, narrowed.Hi.Value));
        }
    }

    [Fact]
    public void Commands_are_narrowed_to_the_steps_among_them()
    {
        var commands = CommandsOf(new(5, 144) { DoseStep = 0.05 });
        var wide = commands.InWholeSteps(new Interval(11, 39));
        var between = commands.InWholeSteps(new Interval(11, 19));

        Assert.Equal(20, wide.Lo.Value, 1e-6);
        Assert.Equal(30, wide.Hi.Value, 1e-6);
        Assert.True(between.Lo.Value > between.Hi.Value);
    }

    [Fact]
    public void The_funnels_errors_cover_a_missed_reading_at_high_glucose()
    {
        var study = Unread(Plain);
        var bounds = new CommandBounds(study);
        var missed = new ControlLaw(study).Evaluate(0, double.NaN, new(0.012, 40));

        var errors = bounds.Errors(new(200, 210), 0.012, 40, bounds.WidthsOver(0, null));

        Assert.True(errors.ActionError.Contains(missed.ActionError));
        Assert.True(errors.InsulinError.Contains(missed.InsulinError));
        Assert.False(errors.KeepsFunnels);
    }

    [Fact]
    public void A_filter_s_nudges_after_an_outage_pass_the_bounds_without_one_and_keep_to_their_own()
    {
        var filter = new EkfEstimator(processX: 2e-6, processI: 0.02);
        var read = Study.Load(Repository.ExamplePath("kalman-filter")).With(estimator: filter).WithoutUpperLimit();
        var study = Unread(read);
        var invariant = Closure.Search(study, study.Population, 0, new(), default).Invariant;
        var loop = Checker.Check(study, invariant).Proved.Value;
        var runs = Enumerable.Range(0, 20).Select(k => RandomLoops.DrawScenario(study, new(k), 1500, 10 + (10 * k)));

        var seen = NudgeWatcher.Over(study, runs);

        Assert.True(invariant.Nudges.Contains(seen));
        Assert.False(FilterBounds.NudgesOf(read, Interval.Of(read.Population.GB), loop).Value.Contains(seen));
        Assert.False(FilterForecast.DriftsUnread(study));
    }

    [Fact]
    public void A_filter_whose_prediction_is_unstable_with_the_pump_off_has_no_proof_without_readings()
    {
        var read = Plain.With(estimator: new EkfEstimator(model: new(sG: 0.004))).WithoutUpperLimit();
        var invariant = Closure.Search(read, read.Population, 0, new(), default).Invariant;
        var loop = Checker.Check(read, invariant).Proved.Value;

        Assert.Null(FilterBounds.NudgesOf(Unread(read), Interval.Of(read.Population.GB), loop));
        Assert.Null(SampledProof.Prove(Unread(read)).Certificate);
        Assert.True(FilterForecast.DriftsUnread(Unread(read)));
    }

    [Fact]
    public void A_rehearsal_expects_a_higher_top_where_readings_may_be_missed()
    {
        var study = Study.Load(Repository.ExamplePath("subject-1"));

        Assert.True(Rehearsal.Of(Unread(study), default).High < Rehearsal.Of(study, default).High - 50);
    }

    private static Study Unread(Study study) => study.With(device: study.Device with { MissedReadings = true });

    private static Commands<Real> CommandsOf(Device device)
    {
        var bounds = new CommandBounds(Plain.With(device: device));
        return new(bounds.Device, bounds.Steps, bounds.CommandRounding.Hi, bounds.WidthsOver(0, null), 0, 0);
    }
}

using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;

namespace Gstc.Verify.Tests.Invariants;

/// <summary>
/// Holds the checker's step against an integrator. Each box is the least around one to three states, so that the enclosure is tight,
/// its cuts have room, and any fault shows.
/// </summary>
public class StepTests
{
    private static readonly Dictionary<string, Func<Premises, Premises>> Faults = new()
    {
        ["sensor error ignored"] = p => p with { Sensing = new(p.Sensing.Lag, 0, p.Sensing.RelativeError) },
        ["relative sensor error ignored"] = p => p with { Sensing = new(p.Sensing.Lag, p.Sensing.Error, 0) },
        ["a quicker sensor"] = p => p with { Sensing = new(p.Sensing.Lag == 0 ? 0 : p.Sensing.Lag * 0.9, p.Sensing.Error, p.Sensing.RelativeError) },
        ["uptake ignored"] = p => p with { Uptake = 0 },
        ["the insulin lag at one end"] = p => p.InsulinLag == 0 ? p : p with { Action = p.Action with { OfGap = p.Action.OfGap.Hi } },
        ["X lagged as A is"] = p => p.InsulinLag == 0 ? p : p with { Upstream = p.Action },
        ["a rebate too large for X"] = p => p.InsulinLag == 0 ? p : p with { Sensitivity = p.Sensitivity with { Upstream = Times(1.2, p.Sensitivity.Upstream) } },
        ["pump error ignored"] = p => p with { PumpError = 0 },
        ["S_G at one end"] = p => p with { Plant = p.Plant with { SG = p.Plant.SG.Lo } },
        ["G_b at one end"] = p => p with { Plant = p.Plant with { GB = p.Plant.GB.Hi } },
        ["I_b at one end"] = p => p with { Plant = p.Plant with { IB = p.Plant.IB.Hi } },
        ["P2 at one end"] = p => p with { Action = p.Action with { OfUpstream = p.Action.OfUpstream.Hi } },
        ["P3 at one end"] = p => p with { Action = p.Action with { OfInsulin = p.Action.OfInsulin.Lo } },
        ["n at one end"] = p => p with { Insulin = Flow.Insulin(Flow.At(p.SampleTime), p.Plant.N.Hi) },
        ["A held between samples"] = p => p with { Means = [.. p.Means.Select(_ => new ActionFlow(1, 1, 0, 0))] },
        ["a substep left out"] = p => p with { Means = [.. p.Means.Skip(p.Means.Length > 1 ? 1 : 0)] },
        ["an Euler observer"] = p => p with { Observer = p.Observer with { Transition = p.Observer.Transition with { XW = 0 } } },
        ["a weaker pump"] = p => p with { Controller = p.Controller with { Device = p.Controller.Device with { PumpMax = p.Controller.Device.PumpMax * 0.9 } } },
        ["steps ignored"] = p => p with { Controller = p.Controller with { Steps = default } },
        ["every other step"] = p =>
            p with { Controller = p.Controller with { Steps = new(2 * p.Controller.Steps.Rate) } },
        ["missed readings ignored"] = p => p with { Controller = p.Controller with { MissesReadings = false } },
        ["a rebate too large for glucose"] = p => p with { Sensitivity = p.Sensitivity with { Direct = Times(1.5, p.Sensitivity.Direct) } },
        ["a rebate too large for I"] = p => p with { Sensitivity = p.Sensitivity with { Insulin = 1.3 * p.Sensitivity.Insulin } },
        ["a rebate too large for A"] = p => p with { Sensitivity = p.Sensitivity with { Action = Times(1.1, p.Sensitivity.Action) } },
        ["a rebate earned too soon"] = p => p with { Sensitivity = p.Sensitivity with { Earned = [.. p.Means.Select(_ => 1.0)] } },
        ["the nudge to X ignored"] = p => p with { Nudges = p.Nudges with { Action = 0 } },
        ["the nudge to I ignored"] = p => p with { Nudges = p.Nudges with { Insulin = 0 } },
    };

    private static readonly Lazy<StepTrial>[] Trials = [.. Enumerable.Range(0, 1500).Select(seed => new Lazy<StepTrial>(() => new(seed)))];

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Fact]
    public void Every_integrated_step_lies_in_a_successor()
    {
        Assert.Empty(Escapes(premises => premises).Take(3));
        Assert.True(Trials.Count(trial => trial.Value.WasRefused) < Trials.Length / 10);
    }

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void A_fault_in_the_checker_lets_a_step_escape(string fault) => Assert.NotEmpty(Escapes(Faults[fault]).Take(1));

    [Fact]
    public void A_ceiling_that_is_two_percent_low_lets_a_step_escape() => Assert.Contains(Trials, trial => trial.Value.Escapes(p => p, ceiling => ceiling with { Mean = 0.98 * ceiling.Mean }));

    [Fact]
    public void A_sensor_that_sees_no_meal_lets_a_step_escape() => Assert.Contains(Trials, trial => trial.Value.Escapes(p => p, ceiling => ceiling with { Most = 0 }));

    [Fact]
    public void A_peak_between_samples_is_enclosed()
    {
        var study = Study.Load(Repository.ExamplePath("nominal-70g")).With(device: new(15, 144));
        var start = new LoopState(172, 172, 0.005, 0.005, 100, new(0.005, 100));
        var command = new ObserverController(study).Step(start.Estimate, 0, start.S).Rate;
        var (end, glucose) = start.After(new(study.Population.Nominal, 15) { Disturbance = Signal.Steps([new(0, 4.292)]) }, study.Absorption, command, 0);
        var premises = new Premises(study, study.Population, 12, default);
        var grid = new Layout(study, study.Population, 3, default).Grid;
        var step = new Step<Real>(premises, grid.Shape, 1, premises.Controller.WidthsOver(0, null), new StepTrial.Collector());

        Assert.True(step.From(LoopState.Around([start], premises, grid.Shape), new MealClock(study, study.Population, premises).AtAnyTime(), new(grid)));

        Assert.InRange(glucose.Hi - Math.Max(start.G, end.G), 0.2, 20);
        Assert.InRange(step.Seen.Glucose.Hi, glucose.Hi, glucose.Hi + 0.5);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(1e300)]
    public void A_step_is_refused_if_anything_that_it_assumes_is_no_ordinary_number(double odd)
    {
        var study = Study.Load(Repository.ExamplePath("subject-1"));
        var sound = new Premises(study, study.Population, 1, default);
        var grid = new Layout(study, study.Population, 0, default).Grid;
        var (ceiling, widths) = (new Ceiling(1, 1, 0), sound.Controller.WidthsOver(0, null));
        Ceiling[] ceilings = [ceiling with { Mean = odd }, ceiling with { Most = odd }, ceiling with { Surge = odd }];
        Premises[] premises =
        [
            sound with { Uptake = odd },
            sound with { PumpError = Interval.PlusOrMinus(odd) },
            sound with { Plant = sound.Plant with { GB = odd } },
            sound with { Nudges = new(Interval.PlusOrMinus(odd), 0) },
            sound with { Action = sound.Action with { OfInsulin = odd } },
            sound with { Upstream = sound.Upstream with { OfInflow = odd } },
        ];

        Assert.True(Steps(sound, ceiling, widths));
        Assert.All(ceilings, each => Assert.False(Steps(sound, each, widths)));
        Assert.All(premises, each => Assert.False(Steps(each, ceiling, widths)));
        Assert.Throws<InvalidDataException>(() => Steps(sound, ceiling, widths with { X = double.NaN }));
        Assert.Throws<InvalidDataException>(() => Steps(sound with { Sensing = new(sound.Sensing.Lag, double.NaN, 0) }, ceiling, widths));
        Assert.Throws<InvalidDataException>(() => Steps(sound with { Shear = -1e-9 }, ceiling, widths));

        bool Steps(Premises assumed, Ceiling most, Widths rho) => new Step<Real>(assumed, grid.Shape, 1, rho, new StepTrial.Collector())
            .From(LoopState.Around([new(120, 120, 0, 0, 0, default)], sound, grid.Shape), [most], new(grid));
    }

    private static Slope Times(double factor, Slope slope) => new(factor * slope.Insulin, factor * slope.Upstream, factor * slope.Action);

    private static IEnumerable<int> Escapes(Func<Premises, Premises> fault) => Enumerable.Range(0, Trials.Length).Where(seed => Trials[seed].Value.Escapes(fault));
}

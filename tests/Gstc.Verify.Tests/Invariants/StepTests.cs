using Gstc.Verify.Checking;

namespace Gstc.Verify.Tests.Invariants;

/// <summary>Holds the checker's step against the simulator from single states, where the enclosure is so tight that any fault shows.</summary>
public class StepTests
{
    private static readonly Dictionary<string, Func<Premises, Premises>> Faults = new()
    {
        ["sensor error ignored"] = p => p with { SensorError = 0 },
        ["pump error ignored"] = p => p with { PumpError = 0 },
        ["meals 2% smaller"] = p => p with { Meal = p.Meal * 0.98 },
        ["meals never absent"] = p => p with { Meal = p.Meal.Hi },
        ["S_G at one end"] = p => p with { Plant = p.Plant with { SG = p.Plant.SG.Lo } },
        ["G_b at one end"] = p => p with { Plant = p.Plant with { GB = p.Plant.GB.Hi } },
        ["I_b at one end"] = p => p with { Plant = p.Plant with { IB = p.Plant.IB.Hi } },
        ["P2 at one end"] = p => p with { Sample = Flow.Over(p.SampleTime, p.Plant with { P2 = p.Plant.P2.Lo }) },
        ["P3 at one end"] = p => p with { Sample = Flow.Over(p.SampleTime, p.Plant with { P3 = p.Plant.P3.Lo }) },
        ["n at one end"] = p => p with { Sample = Flow.Over(p.SampleTime, p.Plant with { N = p.Plant.N.Hi }) },
        ["X held between samples"] = p => p with { Means = [.. p.Means.Select(_ => new MeanAction(1, 0, 0))] },
        ["a substep left out"] = p => p with { Means = p.Means[1..] },
        ["an Euler observer"] = p => p with { Observer = p.Observer with { Transition = p.Observer.Transition with { XW = 0 } } },
        ["a weaker pump"] = p => p with { Law = p.Law with { PumpMax = p.Law.PumpMax * 0.9 } },
        ["slabs off by one"] = p => p with { References = [0, .. p.References[..^1]] },
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Fact]
    public void Every_simulated_step_lies_in_a_successor() => Assert.Empty(Escapes(premises => premises).Take(1));

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void A_fault_in_the_checker_lets_a_simulated_step_escape(string fault) => Assert.NotEmpty(Escapes(Faults[fault]).Take(1));

    [Fact]
    public void A_peak_between_samples_is_enclosed()
    {
        var study = Study.Load(Repository.ExamplePath("nominal-70g")).With(device: new(15, 144));
        var start = new PatientState(165, 0.005, 100);
        var scenario = new Scenario(study.Population.Nominal, 15) { Start = start, Disturbance = Signal.Steps([new(0, 4.292)]) };
        var run = Simulator.Run(study, scenario, new Recorder(study, new(start.Action, start.Insulin), 0), 16);
        var premises = new Premises(study, study.Population, 64, 12);

        var enclosure = new Step(premises, premises.Widths(study.Gains, 0, null)).From(BoxOf(premises, start, new(start.Action, start.Insulin)), []);

        Assert.InRange(run.Glucose.MaxMinute, 1, 14);
        Assert.InRange(enclosure.Glucose.Hi, run.Glucose.Max, run.Glucose.Max + 0.5);
    }

    internal static Box<Interval> BoxOf(Premises premises, PatientState state, Estimate estimate) => new(
        estimate.Action - ((Interval)premises.Shear * estimate.Insulin),
        estimate.Insulin,
        (Interval)state.Action - estimate.Action,
        (Interval)state.Insulin - estimate.Insulin,
        state.Glucose);

    /// <summary>Whether a simulated state is in a box, give or take the simulator's own error.</summary>
    internal static bool Holds(in Box<Interval> box, in Box<Interval> state) =>
        Near(box.Drift, state.Drift, 1e-15) && Near(box.Insulin, state.Insulin, 0) && Near(box.ActionError, state.ActionError, 1e-10)
        && Near(box.InsulinError, state.InsulinError, 1e-6) && Near(box.Glucose, state.Glucose, 1e-6);

    private static bool Near(Interval range, Interval value, double tolerance) => range.Lo - tolerance <= value.Lo && value.Hi <= range.Hi + tolerance;

    private static IEnumerable<string> Escapes(Func<Premises, Premises> fault)
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new SeededRandom(seed);
            var study = RandomLoops.DrawStudy(random);
            var sampleTime = study.Device.SampleTime.ToDouble();
            if (sampleTime % 1 != 0)
            {
                continue;
            }

            var premises = new Premises(study, study.Population, 8 + random.Next(200), (int)Math.Ceiling(sampleTime / random.Uniform(0.3, 3)));
            var faulty = fault(premises);
            for (var trial = 0; trial < 60; trial++)
            {
                // X below −S_G makes glucose unstable, which the step must cope with.
                var estimate = new Estimate(random.Uniform(-0.008, 0.02), random.Uniform(-8, 90));
                var state = new PatientState(random.Uniform(50, 220), estimate.Action + random.Uniform(-0.003, 0.003), estimate.Insulin + random.Uniform(-3, 3));
                var sample = random.Next(3) * random.Next(30);
                var successors = new List<Box<Interval>>();
                var enclosure = new Step(faulty, premises.Widths(study.Gains, sample, sample)).From(BoxOf(premises, state, estimate), successors);

                var device = new Recorder(study, estimate, sample * sampleTime);
                var run = Simulator.Run(study, RandomLoops.DrawScenario(study, random, sampleTime, trial % 2 == 0 ? 1000 : 1) with { Start = state }, device, 4);

                var (next, stages) = (BoxOf(premises, run.Rows[^1].State, device.Steps[1].Estimate), device.Steps[0]);
                if (!(successors.Any(box => Holds(box, next)) && Near(enclosure.Glucose, new(run.Glucose.Min, run.Glucose.Max), 1e-6)
                    && enclosure.Command.Contains(stages.Rate) && Near(enclosure.ActionError, stages.ActionError, 0) && Near(enclosure.InsulinError, stages.InsulinError, 0)))
                {
                    yield return $"study {seed}, trial {trial}";
                }
            }
        }
    }

    /// <summary>The shipped controller, taken up in mid-run.</summary>
    private sealed class Recorder(Study study, Estimate start, double since) : IController<Estimate>
    {
        private readonly ObserverController device = new(study);

        public List<ControlStages> Steps { get; } = [];

        public Estimate Initial => start;

        public Decision<Estimate> Step(Estimate state, double minute, double reading)
        {
            var decision = device.Step(state, since + minute, reading);
            Steps.Add(decision.Stages.Value);
            return decision;
        }
    }
}

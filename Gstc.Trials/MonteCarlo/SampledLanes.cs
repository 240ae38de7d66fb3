using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>Makes the batch for a sampled controller: the plant runs in lanes, and the controller steps for each lane in turn.</summary>
internal sealed class SampledLanes(Study study, TrialDesign design) : IControllerUse<Batch>
{
    /// <summary>Enough for four steps to the plant's shortest time constant, with X as high as the full pump rate can drive it.</summary>
    public static double StepsPerMinute(Study study, Patient highest)
    {
        var population = study.Population;
        var slowest = 0.7 * (population.P2.Low * population.N.Low).ToDouble();
        var action = highest.P3 * (study.Device.PumpMax + study.Device.PumpError).ToDouble() / (highest.V * slowest);
        return Math.Ceiling(4 * Math.Max(highest.SG + action, Math.Max(highest.P2, highest.N)));
    }

    public Batch With<TState>(IController<TState> controller) =>
        new Loop<TState>(controller, (int)Controllers.SampleTime(study), design, (int)StepsPerMinute(study, design.Highest));

    private sealed class Loop<TState>(IController<TState> controller, int sampleTime, TrialDesign design, int steps) : LaneBatch(design, steps)
    {
        private readonly TState[] memory = new TState[Lanes.Count];
        private readonly double[] commands = new double[Lanes.Count], deliveries = new double[Lanes.Count];
        private Lanes delivered;

        protected override void Act(int minute, in State<Lanes> state)
        {
            var (sample, since) = Math.DivRem(minute, sampleTime);
            if (since > 0)
            {
                return;
            }

            for (var lane = 0; lane < Lanes.Count; lane++)
            {
                var (sensor, pump) = (Patients[lane].SensorErrors, Patients[lane].PumpErrors);
                (commands[lane], memory[lane]) = controller.Step(
                    minute == 0 ? controller.Initial : memory[lane], minute, state.G[lane] + (sensor.Length > 0 ? sensor[sample] : 0));
                deliveries[lane] = pump.Length > 0 ? Math.Max(0, commands[lane] + pump[sample]) : commands[lane];
            }

            Commanded(new(Vector512.Create(commands)));
            delivered = new(Vector512.Create(deliveries));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override Lanes Advance(in Bergman<Lanes> plant, int minute, ref State<Lanes> state)
        {
            for (var k = 0; k < Steps; k++)
            {
                var (start, middle, end) = Absorb();
                var flow = new HeldRate<Lanes>(plant, start, middle, end, delivered);
                state = RungeKutta.Step<Lanes, HeldRate<Lanes>>(ref flow, state, StepLength);
            }

            return delivered;
        }
    }
}

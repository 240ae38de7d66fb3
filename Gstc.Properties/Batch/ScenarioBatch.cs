using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>A controller for one run that is shown the true state before each reading. That is for measuring an estimator, never for control.</summary>
internal interface IProbe : IDoser<Real>
{
    PatientState Truth { set; }
}

/// <summary>
/// Simulates scenarios side by side, in the lanes of a vector. The lanes share a clock, so all but the start of a meal must fall on a
/// tick of the <see cref="Timetable"/>, and a scenario has few peak times, as generated ones do. One instance serves one thread.
/// </summary>
internal abstract class ScenarioBatch
{
    /// <summary>A batch for scenarios on <paramref name="clock"/>, by default in as many <paramref name="lanes"/> as the processor has.</summary>
    public static ScenarioBatch For(ClosedLoop loop, Timetable clock, int? lanes = null)
    {
        var steps = loop.StepsPerSample;
        InputException.Unless(
            steps * clock.Ticks * clock.SamplesPerTick < 2e8,
            loop.Assumptions.IsIdeal ? "controller.funnel_i" : "duration",
            "the loop is too stiff to simulate for this long",
            "Widen the funnels or shorten the cases.");
        if (!loop.Study.IsBergmanLaw || loop is ProgramLoop)
        {
            return new OneByOne(loop);
        }

        var plan = new BatchPlan(loop, clock, (long)steps, loop.Assumptions.SampleTime / steps);
        return loop is DeviceLoop ? Bodies.Run(loop.Study, plan, lanes ?? LaneWidth.Native) : LaneWidth.Run(plan, lanes ?? LaneWidth.Native);
    }

    /// <summary>The reach of each of the <paramref name="scenarios"/>. <paramref name="probes"/>, one for each, stand in for a device's controller.</summary>
    public abstract Reach[] Run(Scenario[] scenarios, CancellationToken cancellation, IProbe[]? probes = null);

    /// <summary>Lanes have no gut, and would gain nothing where a guard or a program does most of the work.</summary>
    private sealed class OneByOne(ClosedLoop loop) : ScenarioBatch
    {
        public override Reach[] Run(Scenario[] scenarios, CancellationToken cancellation, IProbe[]? probes = null) =>
            Array.ConvertAll(scenarios, scenario => Reach.Of(loop.Simulate(scenario, 1, cancellation)));
    }

    /// <summary>A sample has so many <paramref name="Steps"/>, each of <paramref name="Step"/> minutes.</summary>
    private sealed record BatchPlan(ClosedLoop Loop, Timetable Clock, long Steps, double Step) : IBodyLaneWork<ScenarioBatch>, ILaneWork<ScenarioBatch>
    {
        public ScenarioBatch Run<T, TBody>(TBody vacant)
            where T : struct, ILanes<T>
            where TBody : struct, IPatientBody<T> => new DeviceBatch<T, TBody>(this, (DeviceLoop)Loop, vacant);

        public ScenarioBatch Run<T>()
            where T : struct, ILanes<T> => new IdealBatch<T>(this, new(new(Loop.Study)));
    }

    private abstract class LaneBatch<T, TBody>(BatchPlan plan, TBody vacant) : ScenarioBatch
        where T : struct, ILanes<T>
        where TBody : struct, IPatientBody<T>
    {
        private readonly InputLanes<T> inputs = new(plan.Clock, plan.Loop.Assumptions.Absorption, plan.Steps, plan.Step);

        protected Timetable Clock => plan.Clock;

        public override Reach[] Run(Scenario[] scenarios, CancellationToken cancellation, IProbe[]? probes = null)
        {
            var reaches = new Reach[scenarios.Length];
            for (var first = 0; first < scenarios.Length; first += T.Count)
            {
                var count = Math.Min(T.Count, scenarios.Length - first);
                inputs.Load(scenarios.AsSpan(first, count));
                var body = vacant;
                var world = new TickWorld<T, TBody>(inputs, plan.Steps, plan.Step, ref body);
                RunLanes(ref body, ref world, count, probes?[first..(first + count)], cancellation);
                for (var lane = 0; lane < count; lane++)
                {
                    reaches[first + lane] = world.Reach[lane];
                }
            }

            return reaches;
        }

        protected abstract void RunLanes(ref TBody body, ref TickWorld<T, TBody> world, int lanes, IProbe[]? probes, CancellationToken cancellation);
    }

    private sealed class DeviceBatch<T, TBody>(BatchPlan plan, DeviceLoop device, TBody vacant) : LaneBatch<T, TBody>(plan, vacant)
        where T : struct, ILanes<T>
        where TBody : struct, IPatientBody<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void RunLanes(ref TBody body, ref TickWorld<T, TBody> world, int lanes, IProbe[]? probes, CancellationToken cancellation)
        {
            var doser = probes is null ? device.Dosers.Start<T>(lanes) : new DoserLanes<T>(probes);
            var loop = device.Assumptions.Sampling;
            var sample = 0L;
            for (var tick = 0; tick <= Clock.Ticks; tick++)
            {
                cancellation.ThrowIfCancellationRequested();
                world.Begin(tick, ref body);
                var isLast = tick == Clock.Ticks;
                world.Steps = isLast ? 0 : world.Steps;
                for (var left = isLast ? 1 : Clock.SamplesPerTick; left > 0; left--)
                {
                    for (var lane = 0; lane < probes?.Length; lane++)
                    {
                        probes[lane].Truth = body.StateOf(lane);
                    }

                    loop.Sample<T, TBody, IDoser<T>, TickWorld<T, TBody>>(sample++, ref body, ref doser, ref world);
                }
            }
        }
    }

    private sealed class IdealBatch<T>(BatchPlan plan, ContinuousLoop<T> loop) : LaneBatch<T, BergmanBody<T>>(plan, default)
        where T : struct, ILanes<T>
    {
        protected override void RunLanes(ref BergmanBody<T> body, ref TickWorld<T, BergmanBody<T>> world, int lanes, IProbe[]? probes, CancellationToken cancellation)
        {
            for (var tick = 0; tick < Clock.Ticks; tick++)
            {
                cancellation.ThrowIfCancellationRequested();
                world.Begin(tick, ref body);
                loop.Stretch(ref body, ref world);
            }
        }
    }
}

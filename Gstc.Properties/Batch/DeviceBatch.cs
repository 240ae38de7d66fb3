using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Eight sampled loops.</summary>
internal sealed class DeviceBatch<TDevice>(ClosedLoop loop, Timetable clock, TDevice prototype) : Batch(loop, clock)
    where TDevice : struct, IDeviceLanes
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override ReachLanes Run(CancellationToken cancellation)
    {
        var (device, body, meals) = (prototype, Inputs.Start, new MealLanes(Step));
        var reach = new ReachLanes(body.G);
        device.Reset();
        for (var (tick, sample) = (0, 0L); tick <= Clock.Ticks; tick++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (tick >= Inputs.NextChange)
            {
                Inputs.ChangePatients(tick);
            }

            ref readonly var now = ref Inputs[tick];
            meals.Begin(now);
            for (var k = 0L; k < Clock.SamplesPerTick; k++)
            {
                var decision = device.Act(Allowed.MinuteOf(sample++), body, body.G + now.FirstError);
                reach.Decision(decision);
                if (tick == Clock.Ticks)
                {
                    break;
                }

                // As in the scalar loop, a pump delivers nothing for a command that is negative or no finite number.
                var asked = (decision.Rate + now.SecondError).Value;
                Hold(Inputs.Plant, new(asked & Vector512.GreaterThan(asked, Vector512<double>.Zero) & Vector512.IsFinite(asked)), ref body, ref meals, ref reach);
            }
        }

        return reach;
    }

    // On its own, so that the compiler inlines the whole integrator into it and keeps the state in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Hold(in Bergman<Lanes> plant, Lanes delivered, ref State<Lanes> body, ref MealLanes meals, ref ReachLanes reach)
    {
        var (state, step) = (body, (Lanes)Step);
        var flow = new Flow { Plant = plant, Delivered = delivered, End = meals.Now };
        for (var k = Steps; k > 0; k--)
        {
            flow.Start = flow.End;
            flow.Middle = meals.Advance();
            flow.End = meals.Advance();
            state = RungeKutta.Step(ref flow, state, step);
            reach.Glucose(state.G);
        }

        body = state;
    }

    private struct Flow : IFlow<Lanes>
    {
        public Bergman<Lanes> Plant;
        public Lanes Start, Middle, End, Delivered;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly State<Lanes> Rate(int node, in State<Lanes> state) => Plant.Rate(state, node == 0 ? Start : node == 1 ? Middle : End, Delivered);
    }
}

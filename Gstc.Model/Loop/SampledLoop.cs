using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>A study's sampled loop, over any number type, body and controller. This is its only statement outside the proof.</summary>
internal sealed class SampledLoop(Study study)
{
    private readonly double sampleTime = study.ControlInterval;

    /// <summary>Snapped to a whole minute where rounding alone keeps it off one.</summary>
    [MethodImpl(AggressiveInlining)]
    public double MinuteOf(long sample)
    {
        var minute = sample * sampleTime;
        var whole = Math.Round(minute);
        return Math.Abs(minute - whole) < 1e-9 ? whole : minute;
    }

    /// <summary>Sample number <paramref name="sample"/>: the sensor reads, the controller decides, and the pump holds its rate until the next.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Sample<T, TBody, TDoser, TWorld>(long sample, ref TBody body, ref TDoser doser, ref TWorld world)
        where T : struct, ILanes<T>
        where TBody : IBody<T>
        where TDoser : IDoser<T>
        where TWorld : ISampledWorld<T, TBody>
    {
        var reading = Sensor.Read(body.Sensed, world.SensorError, world.RelativeSensorError);
        var stages = doser.Decide(MinuteOf(sample), reading);
        world.Decided(stages);
        Hold(stages.Rate, ref body, ref world);
    }

    /// <summary>The part of a sample that follows the decision.</summary>
    /// <remarks>On its own, so that the compiler inlines the whole integrator into it, and compiled in full at once, as a search is soon over.</remarks>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Hold<T, TBody, TWorld>(T command, ref TBody body, ref TWorld world)
        where T : struct, ILanes<T>
        where TBody : IBody<T>
        where TWorld : ISampledWorld<T, TBody>
    {
        do
        {
            var asked = command + world.PumpError;
            var held = Pump.Deliver(asked);
            var stride = world.Stride;

            // A copy stays in registers from step to step.
            var moving = body;
            for (var left = world.Steps; left > 0; left--)
            {
                var insulin = new Nodes<T>(held);
                if (world.PumpDrift is { } drift)
                {
                    insulin = new(Pump.Deliver(asked + drift.Start), Pump.Deliver(asked + drift.Middle), Pump.Deliver(asked + drift.End));
                }

                moving.Step(world.NextFood(), insulin, stride);
                world.Stepped(moving.Glucose, insulin.Middle);
            }

            body = moving;
        }
        while (world.NextStretch(ref body));
    }
}

using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>The loop at the start of a slot, with the lowest and highest glucose of the slot before.</summary>
internal struct Node<TState>
{
    public State<Real> Body;
    public TState Memory;
    public double Lowest, Highest;

    /// <summary>Whether the slot before had a rate outside the pump's range, or an error outside a funnel.</summary>
    public bool BrokePump, LeftFunnel;

    /// <summary>Larger is worse, for the end of the range that <paramref name="high"/> picks.</summary>
    public readonly double Score(bool high) => high ? Highest : -Lowest;
}

/// <summary>Advances a loop by one slot under one move, in steps that are coarse because they only have to guide the search.</summary>
internal sealed class Stepper<TState>
{
    private readonly IController<TState> controller;
    private readonly Assumptions allowed;
    private readonly Bergman<Real>[] plants = new Bergman<Real>[Moves.CornerBits + 1];
    private readonly Extent pump;
    private readonly int steps;
    private readonly double step;

    public Stepper(ClosedLoop loop, IController<TState> controller, SearchPlan plan)
    {
        (this.controller, allowed, Moves) = (controller, loop.Assumptions, new(loop.Assumptions, plan.SlotMinutes));
        for (var corner = 0; corner < plants.Length; corner++)
        {
            plants[corner] = allowed.Patients.Corner(corner).Plant;
        }

        steps = HeldInputs.CoarseSteps(allowed);
        step = allowed.SampleTime / steps;
        pump = new(-2 * Limits.Margin * loop.Limits.PumpMax, (1 + (2 * Limits.Margin)) * loop.Limits.PumpMax);
    }

    public Moves Moves { get; }

    public Node<TState> Start(int move)
    {
        var glucose = plants[move & Moves.CornerBits].GB.Value;
        return new() { Body = new(glucose, 0, 0), Memory = controller.Initial, Lowest = glucose, Highest = glucose };
    }

    // Compiled in full at once: a search is over before the runtime would have promoted it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(ref Node<TState> node, int slot, int move)
    {
        var disturbance = allowed.Disturbance.End((move & Moves.Meal) != 0);
        var (sensorError, pumpError) = (allowed.SensorError.End((move & Moves.Sensor) != 0), allowed.PumpError.End((move & Moves.Pump) != 0));
        var (body, lowest, highest) = (node.Body, double.PositiveInfinity, double.NegativeInfinity);
        (node.BrokePump, node.LeftFunnel) = (false, false);
        for (var sample = 0; sample < Moves.SamplesPerSlot; sample++)
        {
            var decision = controller.Step(node.Memory, allowed.MinuteOf(((long)slot * Moves.SamplesPerSlot) + sample), body.G.Value + sensorError);
            node.Memory = decision.Next;
            node.BrokePump |= !pump.Contains(decision.Rate);
            node.LeftFunnel |= decision.Stages is { } stages && (Math.Abs(stages.ActionError) > 1.001 || Math.Abs(stages.InsulinError) > 1.001);
            body = new HeldInputs(plants[move & Moves.CornerBits], disturbance, decision.Rate + pumpError).Advance(body, steps, step, ref lowest, ref highest);
        }

        (node.Body, node.Lowest, node.Highest) = (body, lowest, highest);
    }
}

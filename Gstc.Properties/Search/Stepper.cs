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

        var fastest = allowed.Patients.Corner(Moves.CornerBits);
        var rate = Math.Max(0.1, Math.Max(fastest.SG + fastest.P2, fastest.N));
        steps = (int)Math.Min(1e6, Math.Ceiling(allowed.SampleTime * rate / 0.65));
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
        var flow = new Held { Plant = plants[move & Moves.CornerBits], Meal = allowed.Disturbance.End((move & Moves.Meal) != 0) };
        var (sensorError, pumpError) = (allowed.SensorError.End((move & Moves.Sensor) != 0), allowed.PumpError.End((move & Moves.Pump) != 0));
        var (body, lowest, highest) = (node.Body, double.PositiveInfinity, double.NegativeInfinity);
        (node.BrokePump, node.LeftFunnel) = (false, false);
        for (var sample = 0; sample < Moves.SamplesPerSlot; sample++)
        {
            var decision = controller.Step(node.Memory, allowed.MinuteOf(((long)slot * Moves.SamplesPerSlot) + sample), body.G.Value + sensorError);
            node.Memory = decision.Next;
            node.BrokePump |= !pump.Contains(decision.Rate);
            node.LeftFunnel |= decision.Stages is { } stages && (Math.Abs(stages.ActionError) > 1.001 || Math.Abs(stages.InsulinError) > 1.001);
            var asked = decision.Rate + pumpError;
            flow.Delivered = asked > 0 && double.IsFinite(asked) ? asked : 0;
            for (var k = 0; k < steps; k++)
            {
                body = RungeKutta.Step(ref flow, body, (Real)step);
                (lowest, highest) = (body.G.Value < lowest ? body.G.Value : lowest, body.G.Value > highest ? body.G.Value : highest);
            }
        }

        (node.Body, node.Lowest, node.Highest) = (body, lowest, highest);
    }

    private struct Held : IFlow<Real>
    {
        public Bergman<Real> Plant;
        public double Meal, Delivered;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly State<Real> Rate(int node, in State<Real> state) => Plant.Rate(state, Meal, Delivered);
    }
}

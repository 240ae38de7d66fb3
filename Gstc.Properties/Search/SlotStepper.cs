using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>The loop at the end of a slot, with the lowest and highest glucose in it.</summary>
internal struct SlotEnd<TState, TBody>
    where TBody : struct, IPatientBody<Real>
{
    public TBody Body;
    public TState Memory;
    public double Lowest, Highest;

    /// <summary>Whether glucose has reached zero. The run ends there, so it reaches nothing more.</summary>
    public bool HasEnded;

    /// <summary>Whether the slot had a rate outside the pump's range, or an error outside a funnel.</summary>
    public bool BrokePump, LeftFunnel;

    /// <summary>Larger is worse, for the end of the range that <paramref name="high"/> picks.</summary>
    public readonly double Score(bool high) => high ? Highest : -Lowest;
}

/// <summary>Advances a loop by one slot under one move, in steps that are coarse because they only have to guide the search.</summary>
internal sealed class SlotStepper<TState, TBody>(ClosedLoop loop, IController<TState> controller, TBody vacant, SearchPlan plan)
    where TBody : struct, IPatientBody<Real>
{
    private readonly Assumptions allowed = loop.Assumptions;
    private readonly Patient[] patients = [.. Enumerable.Range(0, Moves.CornerBits + 1).Select(loop.Assumptions.Patients.Corner)];
    private readonly HeldWorld<TBody> coarse = new(loop);

    public Moves Moves { get; } = new(loop.Assumptions, plan, new HeldWorld<TBody>(loop).Steps);

    public SlotEnd<TState, TBody> Start(int move)
    {
        var (body, patient) = (vacant, patients[move & Moves.CornerBits]);
        body.Seat(0, patient, patient.Rest);
        return new() { Body = body, Memory = controller.Initial, Lowest = patient.GB, Highest = patient.GB };
    }

    /// <summary>Where there are meals, <paramref name="food"/> has their rates from <see cref="SlotMeals.Serve"/>.</summary>
    // Compiled in full at once: a search is over before the runtime would have promoted it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(ref SlotEnd<TState, TBody> node, int slot, int move, ArraySegment<double> food = default)
    {
        var world = coarse;
        world.Disturbance = allowed.Disturbance.End((move & Moves.Disturbance) != 0);
        world.SensorError = (move & Moves.Outage) != 0
            ? double.NaN
            : allowed.SensorError.End((move & Moves.Sensor) != 0);
        world.RelativeSensorError = allowed.RelativeSensorError.End((move & Moves.Sensor) != 0);
        world.PumpError = allowed.PumpError.End((move & Moves.Pump) != 0);
        node.Body.Become(0, patients[move & Moves.CornerBits]);
        if (food.Count > 0)
        {
            world.Serve(food, 1 - Moves.HeldBack(move), Moves.SamplesPerSlot);
        }

        var doser = new Doser<TState>(controller, node.Memory);
        var first = (long)slot * Moves.SamplesPerSlot;
        for (var sample = first; sample < first + Moves.SamplesPerSlot; sample++)
        {
            allowed.Sampling.Sample<Real, TBody, Doser<TState>, HeldWorld<TBody>>(sample, ref node.Body, ref doser, ref world);
        }

        node.Memory = doser.Memory;
        node.HasEnded |= world.Glucose.Low <= 0;
        (node.Lowest, node.Highest) = node.HasEnded ? (0, 0) : (world.Glucose.Low, world.Glucose.High);
        (node.BrokePump, node.LeftFunnel) = (world.BrokePump, world.LeftFunnel);
    }
}

using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Verify.Checking;

/// <summary>Some pieces of one box, a piece in each lane: first narrowed by their readings, then carried over the sample by their commands.</summary>
internal sealed class Pieces<T>(Premises premises, BoxShape shape, Outset outset)
    where T : struct, ILanes<T>
{
    /// <summary>The upper cuts are weighed for corners at this share of a box's highest g. Any share is sound.</summary>
    private const double UpperLevel = 0.95;

    private readonly GlucoseFlow<T> flow = new(premises, shape);
    private readonly Interval inverseVolume = 1 / premises.Plant.V;
    private readonly Interval basalOutflow = premises.Plant.N * premises.Plant.IB;
    private readonly double weight = shape.SensorWeight ?? 1;
    private readonly Interval inverseWeight = 1 / (Interval)(shape.SensorWeight ?? 1);

    /// <summary>The corners' g at the start of each substep.</summary>
    private readonly Intervals<T>[] starts = new Intervals<T>[premises.Means.Length];
    private BodyRanges<T> now, next;

    /// <summary>s, δ and A − X̂.</summary>
    private Intervals<T> sensor, gap, error;

    /// <summary>How far each end of A − X̂ lies from the box's own.</summary>
    private Intervals<T> trim;

    public CutsAhead<T> Below { get; } = new(premises, shape, below: true);

    public CutsAhead<T> Above { get; } = new(premises, shape, below: false);

    public CutsBehind<T> Behind { get; } = new(premises, shape);

    /// <summary>All their bounds but those on W, which every piece shares.</summary>
    public Boxes<T> Successors { get; } = new(new T[shape.Size]);

    /// <summary>Turns to another box, which the outset has already taken up.</summary>
    public void Begin(Box box)
    {
        var glucose = box[BoxShape.Glucose];
        Below.Weigh(outset.Decay, Math.Max(0, glucose.Lo - outset.Reserve));
        Above.Weigh(outset.Decay, Math.Max(0, (UpperLevel * glucose.Hi) - outset.Reserve));
    }

    /// <summary>Narrows s, g, δ and A − X̂ to what can give these <paramref name="readings"/>, and returns a mask of the pieces that are left.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public T Narrow(Box box, in Intervals<T> readings)
    {
        sensor = premises.Sensing.Behind(readings).Intersect(box[shape.Sensor]);
        var live = sensor.Inhabited;
        now.Glucose = sensor;
        if (shape.SensorLags)
        {
            live = T.And(live, NarrowThroughGap(box));
        }

        var whole = box[BoxShape.ActionError];
        error = Behind.Narrow(box, now.Glucose);
        trim = new(Intervals<T>.Down(error.Lo - whole.Lo), Intervals<T>.Up(error.Hi - whole.Hi));
        now.Insulin = outset.Insulin;
        now.Action = outset.XHat + error;
        now.Upstream = shape.InsulinLags ? outset.Upstream : now.Action;
        return T.And(live, error.Inhabited);
    }

    /// <summary>Fills in the <see cref="Successors"/>, whose Î is <paramref name="insulin"/>, and returns the range of g's stand-in on the way.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public Intervals<T> Advance(Box box, in Intervals<T> command, in Intervals<T> insulin)
    {
        var successors = Successors;
        var delivered = (command + premises.PumpError) * inverseVolume;
        var inflow = delivered - basalOutflow;
        successors[BoxShape.Insulin] = insulin;
        successors[BoxShape.InsulinError] = outset.NextInsulinError.For(trim, delivered);
        successors[BoxShape.ActionError] = outset.NextActionError.For(trim, inflow);
        next.Insulin = outset.NextInsulin.For(trim, delivered);
        next.Action = outset.NextAction.For(trim, inflow);
        next.Upstream = next.Action;
        if (shape.InsulinLags)
        {
            successors[shape.UpstreamError] = outset.NextUpstreamError.For(trim, inflow);
            next.Upstream = outset.NextUpstream.For(trim, inflow);
        }

        AdvanceGlucose(inflow);
        var rebates = AdvanceCuts(box);
        var onTheWay = next.Glucose + rebates;
        successors[BoxShape.Glucose] = onTheWay;
        for (var k = 0; k < starts.Length; k++)
        {
            onTheWay = onTheWay.Hull(starts[k] + rebates.Scaled(premises.Sensitivity.Earned[k]));
        }

        return onTheWay;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private T NarrowThroughGap(Box box)
    {
        now.Glucose = ((sensor - box[shape.SensorGap]) * inverseWeight).Intersect(box[BoxShape.Glucose]);
        var weighted = now.Glucose.Scaled(weight);
        gap = (sensor - weighted).Intersect(box[shape.SensorGap]);
        sensor = sensor.Intersect(gap + weighted);
        return T.And(now.Glucose.Inhabited, T.And(gap.Inhabited, sensor.Inhabited));
    }

    /// <summary>Steps g, s and δ.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AdvanceGlucose(in Intervals<T> inflow)
    {
        var glucose = now.Glucose;
        for (var k = 0; k < outset.Substeps.Length; k++)
        {
            ref readonly var substep = ref outset.Substeps[k];
            var action = outset.Means[k].For(trim, inflow);
            var after = flow.Glucose(glucose, action, substep);
            if (shape.SensorLags)
            {
                var within = (glucose.Hull(after) * (1 + substep.Wobble)) + substep.Surge;
                gap = flow.SensorGap(gap, within, action, substep);
                sensor = flow.Sensor(sensor, glucose, after, substep);
            }

            starts[k] = glucose;
            glucose = after;
        }

        next.Glucose = glucose;
        if (shape.SensorLags)
        {
            var successors = Successors;
            successors[shape.Sensor] = sensor;
            successors[shape.SensorGap] = gap;
        }
    }

    /// <summary>Steps the cuts, and returns how far their rebates move each end of the next g.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private Intervals<T> AdvanceCuts(Box box)
    {
        var lowLevel = T.MaxNative(Intervals<T>.Down(now.Glucose.Lo - outset.Reserve), 0);
        var highLevel = T.MaxNative(Intervals<T>.Down(now.Glucose.Hi - outset.Reserve), 0);
        if (shape.SlopesBehind.Length > 0)
        {
            var nextError = Successors[BoxShape.ActionError];
            Behind.Advance(box, 0, now.Glucose.Lo, error, next.Glucose.Lo, nextError.Lo, outset.Decay, lowLevel, Successors);
            Behind.Advance(box, 1, -now.Glucose.Hi, -error, -next.Glucose.Hi, -nextError.Hi, outset.Decay, highLevel, Successors);
        }

        var raised = Below.Advance(box, now, next, lowLevel, Successors);
        var lowered = Above.Advance(box, now, next, highLevel, Successors);
        return new(raised, -lowered);
    }
}

using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Verify.Checking;

/// <summary>One sample time of the closed loop, from a box of states into a table. One instance serves one thread.</summary>
internal abstract class Step
{
    /// <summary>What has happened in all the steps so far.</summary>
    public Enclosure Seen { get; protected set; } = new();

    /// <summary>A step in <paramref name="lanes"/> lanes. Every width gives the same bits.</summary>
    public static Step Create(Premises premises, BoxShape shape, int slabs, Widths widths, int lanes) =>
        LaneWidth.Run(new Creation(premises, shape, slabs, widths), lanes);

    /// <summary>Whether <paramref name="target"/> holds the states at time 0.</summary>
    public abstract bool Start(CellMap target);

    /// <summary>Whether <paramref name="target"/> holds every successor of <paramref name="box"/> under these <paramref name="ceilings"/>, one a substep.</summary>
    public abstract bool From(Box box, Ceiling[] ceilings, CellMap target);

    /// <summary>Encloses e_X and e_I in <paramref name="box"/>.</summary>
    public abstract Enclosure Errors(Box box);

    private sealed class Creation(Premises premises, BoxShape shape, int slabs, Widths widths) : ILaneWork<Step>
    {
        public Step Run<T>()
            where T : struct, ILanes<T> => new Step<T>(premises, shape, slabs, widths);
    }
}

/// <summary>
/// Cuts a box into slabs by the reading, and each slab into pieces by the row in which the next Î lies. Each piece has a lane.
/// proofs/sampled.md derives every enclosure.
/// </summary>
internal sealed class Step<T> : Step
    where T : struct, ILanes<T>
{
    /// <summary>From bounds below this, and with every ζ in range, nothing overflows.</summary>
    private const double Largest = 1e12;

    private readonly Premises premises;
    private readonly BoxShape shape;
    private readonly Widths widths;
    private readonly Law<T> law;
    private readonly DoseSteps steps;
    private readonly double rounding;
    private readonly Outset outset;
    private readonly Pieces<T> pieces;
    private readonly Landing<T> landing;

    /// <summary>The readings that cut the ramp into even slabs, and then +∞.</summary>
    private readonly double[] edges;

    /// <summary>How far a unit of command moves the next Î, and the inverse.</summary>
    private readonly Interval insulinPerCommand, commandPerInsulin;

    /// <summary>The range of the stand-in for g, in the pieces of the present box so far.</summary>
    private Interval passed;

    public Step(Premises premises, BoxShape shape, int slabs, Widths widths, IGrowth<T>? growth = null)
    {
        var sameLags = shape.InsulinLags == (premises.InsulinLag != 0) && shape.SensorLags == (premises.Sensing.Lag != 0);
        Rejection.Unless(sameLags, "its boxes do not have the study's lags");
        this.premises = premises;
        this.shape = shape;
        this.widths = widths;
        law = premises.Controller.Device.InLanes<T>();
        steps = premises.Controller.Steps;
        rounding = premises.Controller.CommandRounding.Hi;
        outset = new(premises, shape);
        pieces = new(premises, shape, outset);
        landing = new(shape, premises.Shear, pieces.Below, pieces.Above, pieces.Behind, growth);

        var ramp = premises.Controller.Exact;
        edges = [.. Enumerable.Range(1, slabs - 1).Select(k => ramp.RampStart.Lo + (ramp.RampWidth.Lo * k / slabs)), double.PositiveInfinity];
        insulinPerCommand = premises.Observer.Transition.IW * premises.Observer.InverseVolume;
        commandPerInsulin = 1 / insulinPerCommand;
        var sensing = premises.Sensing;
        var constants = commandPerInsulin + rounding + widths.X + widths.I + sensing.Lag + sensing.Error + sensing.RelativeError;
        Rejection.Unless(double.IsFinite(constants.Magnitude), "a constant of the loop is too large to be enclosed");

        // The landing scales the ends of Î by it.
        Rejection.Unless(premises.Shear >= 0, "the estimator's action falls with its insulin");
    }

    /// <summary>At rest, with s = g. The filter's first update moves nothing, as it starts with no covariance between g and the other states.</summary>
    public override bool Start(CellMap target)
    {
        var basal = premises.Plant.GB;
        var rest = pieces.Successors;
        Array.Fill(rest.Bounds, -Largest);
        foreach (var coordinate in (int[])[BoxShape.Drift, BoxShape.Insulin, BoxShape.InsulinError, BoxShape.ActionError, shape.UpstreamError])
        {
            rest[coordinate] = (Interval)0;
        }

        rest[BoxShape.Glucose] = basal;
        if (shape.SensorWeight is { } weight)
        {
            rest[shape.Sensor] = basal;
            rest[shape.SensorGap] = (1 - (Interval)weight) * basal;
        }

        return target.Grid.Rows.TryLocate(0, out var row, out _) && landing.Land(target, rest, 0, row, LanesUpTo(0));
    }

    [MethodImpl(AggressiveOptimization)]
    public override bool From(Box box, Ceiling[] ceilings, CellMap target)
    {
        if (!box.IsWithin(Largest))
        {
            return false;
        }

        outset.Read(box);
        var device = premises.Controller.Device;
        var commands = new Commands<Real>(device, steps, rounding, widths, outset.XHat, outset.IHat);
        var readings = premises.Sensing.ReadingsOf(box[shape.Sensor]);
        var command = new Interval(commands.Least(readings.Lo).Value, commands.Most(readings.Hi).Value);
        Interval? unread = premises.Controller.MissesReadings
            ? new(commands.Least(device.RampStart).Value, commands.Most(device.RampStart).Value)
            : null;
        command = command.Hull(unread ?? command);

        // The bounds on g rest on its not turning negative within the sample.
        passed = box[BoxShape.Glucose];
        if (!outset.From(ceilings, command) || !(passed.Lo >= outset.Reserve))
        {
            return false;
        }

        // A missed reading is one more slab, with all the box's readings so that it narrows nothing.
        pieces.Begin(box);
        if (unread is { } blind && !FromSlab(box, readings, blind, isSteep: false, target))
        {
            return false;
        }

        // Any edges are sound. Below the onset and above the saturation the command does not depend on the reading.
        var onset = Math.Max(commands.GuessBelow(0).Value, device.RampStart.Value);
        var saturation = Math.Min(commands.GuessAbove(device.PumpMax).Value, (device.RampStart + device.RampWidth).Value);
        var from = readings.Lo;
        do
        {
            var isSteep = from >= onset && from < saturation;
            var edge = isSteep ? Math.Min(saturation, EdgeAbove(from)) : from < onset ? onset : double.PositiveInfinity;
            var to = Math.Min(edge, readings.Hi);
            var slabCommand = new Interval(commands.Least(from).Value, commands.Most(to).Value);
            if (!FromSlab(box, new(from, to), slabCommand, isSteep, target))
            {
                return false;
            }

            from = to;
        }
        while (from < readings.Hi);

        Record(box, ceilings, command);
        return true;
    }

    public override Enclosure Errors(Box box)
    {
        outset.Read(box);
        return premises.Controller.Errors(premises.Sensing.ReadingsOf(box[shape.Sensor]), outset.XHat, outset.IHat, widths);
    }

    /// <summary>A mask of the lanes from 0 to <paramref name="last"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T LanesUpTo(int last) => T.LessThanOrEqual(T.Load([0, 1, 2, 3, 4, 5, 6, 7]), last);

    private double EdgeAbove(double reading)
    {
        var index = edges.AsSpan().BinarySearch(reading);
        var edge = edges[index >= 0 ? index + 1 : ~index];
        return edge > reading ? edge : double.PositiveInfinity;
    }

    [MethodImpl(AggressiveOptimization)]
    private bool FromSlab(Box box, Interval readings, Interval slabCommand, bool isSteep, CellMap target)
    {
        var rows = target.Grid.Rows;
        var reach = outset.NextIHat + (insulinPerCommand * slabCommand);
        if (!rows.TryLocate(reach, out var firstRow, out var lastRow))
        {
            return false;
        }

        var commands = new Commands<T>(law, steps, rounding, widths, outset.XHat, outset.IHat);
        for (var row = firstRow; row <= lastRow; row += T.Count)
        {
            // From the row back to the commands that lead there, and from those to the readings that give them.
            var rowInsulin = new Intervals<T>(T.Load(rows.Edges.AsSpan(row)), T.Load(rows.Edges.AsSpan(row + 1)));
            var insulin = rowInsulin.Intersect(reach);
            var command = ((insulin - outset.NextIHat) * commandPerInsulin).Intersect(slabCommand);
            if (steps.Rate > 0)
            {
                command = commands.InWholeSteps(command);
                insulin = insulin.Intersect(outset.NextIHat + (command * insulinPerCommand));
            }

            var pieceReadings = isSteep ? commands.ReadingsFor(command, readings) : readings;
            var live = T.And(LanesUpTo(lastRow - row), T.And(command.Inhabited, pieceReadings.Inhabited));
            live = T.And(live, pieces.Narrow(box, pieceReadings));
            if (!T.Any(live))
            {
                continue;
            }

            var onTheWay = pieces.Advance(box, command, insulin);

            // A rebate can show that a piece holds no state at all.
            live = T.And(live, pieces.Successors[BoxShape.Glucose].Inhabited);
            passed = passed.Hull(onTheWay.HullOf(live));
            if (T.Any(live) && !landing.Land(target, pieces.Successors, outset.NextDrift, row, live))
            {
                return false;
            }
        }

        return true;
    }

    private void Record(Box box, Ceiling[] ceilings, Interval command)
    {
        Interval surge = 0;
        foreach (var substep in outset.Substeps)
        {
            surge = surge.Hull(substep.Surge);
        }

        var glucose = (passed * (1 + outset.Substeps[0].Wobble)) + surge;
        var found = new Enclosure { Glucose = glucose, Command = command };
        if (premises.HasFilter)
        {
            // s − g = δ + (λ − 1)·g.
            var lagging = shape.SensorWeight is { } weight ? box[shape.SensorGap] + (((Interval)weight - 1) * box[BoxShape.Glucose]) : 0;
            var noise = Interval.PlusOrMinus(premises.Sensing.ErrorAt(box[shape.Sensor].Magnitude));
            var meal = new Interval(-premises.Uptake, ceilings.Max(ceiling => ceiling.Most));
            found = found with
            {
                Estimate = outset.XHat,
                ReadingError = lagging + noise,
                Surprise = FilterBounds.Surprise(premises, box[BoxShape.Glucose], glucose, outset.XHat, outset.ActionWithin, meal),
            };
        }

        Seen = Seen.Hull(found);
    }
}

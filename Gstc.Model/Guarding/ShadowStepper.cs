using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static Gstc.Model.Coordinates;

namespace Gstc.Model;

/// <summary>
/// Moves a shadow so that it stays below every patient, in doubles. It has no state, and allocates nothing.
/// </summary>
internal abstract class ShadowStepper(ShadowBody body)
{
    private readonly Coordinates lowering = Coordinates.Of(body.Lowering);

    /// <summary>The shadow at minute 0.</summary>
    public Coordinates Start { get; } = Coordinates.Of(body.Start.Select(value => value.RoundDown()));

    /// <summary>A copy with glucose lower by so much in plasma and at the sensor.</summary>
    public Coordinates Lowered(in Coordinates y, double by) => y - (by * lowering);

    /// <summary>In mg/dL. It is for people to read.</summary>
    public abstract double GlucoseOf(in Coordinates y);

    /// <summary>
    /// Over one sample with this <paramref name="dose"/> at most. False if the shadow is lost, and bounds nobody any
    /// more.
    /// </summary>
    public abstract bool Advance(ref Coordinates y, double dose);

    /// <summary>
    /// Follows the shadow through one sample of the <paramref name="dose"/>, and then with only the
    /// <paramref name="leak"/> until it is in the last box. If the result is not negative, it never goes below the
    /// limit. It is about the least margin, mg/dL.
    /// </summary>
    public abstract double LookAhead(Coordinates y, double dose, double leak);
}

/// <inheritdoc cref="ShadowStepper"/>
internal sealed class ShadowStepper<TField> : ShadowStepper
    where TField : struct, IShadowField<Real>
{
    /// <summary>
    /// A shadow that is not in the last box after so many minutes, or steps, is taken never to get there.
    /// </summary>
    private const double Horizon = 3 * 1440, MostSteps = 100_000;

    /// <summary>How often the end of a step may be lowered before the step is given up.</summary>
    private const int MostTries = 32;

    /// <summary>
    /// A look-ahead keeps this share of the room at the start free, so that the shadow itself never runs out of it.
    /// </summary>
    private const double SpareRoom = 0.02;

    /// <summary>In a look-ahead's result, all the room at the start counts as so many mg/dL.</summary>
    private const double RoomAsGlucose = 50;

    private readonly Coordinates largest;
    private readonly Anchor<double> largestAnchor;
    private readonly ShadowSlack slack;
    private readonly int stepsPerSample, stepsAhead;
    private readonly double sampleStep, longestStep, limit, spareRoom, roomScale;

    /// <summary>Never changed. Were it readonly, each call would copy it.</summary>
    private TField field;

    public ShadowStepper(ShadowBody body, TField field, Exact sampleTime)
        : base(body)
    {
        this.field = field;
        (largest, largestAnchor) = (Coordinates.Of(body.Largest), body.LargestAnchor);
        (longestStep, limit) = (body.LongestStep, body.Limit.ToDouble());
        stepsPerSample = (int)Math.Ceiling(sampleTime.ToDouble() / longestStep);
        stepsAhead = stepsPerSample + (int)Math.Min(Horizon / longestStep, MostSteps);
        sampleStep = (sampleTime / stepsPerSample).ToDouble();
        slack = ShadowSlack.Of(body, Math.Max(longestStep, sampleStep));

        var start = AsShadow(Start);
        var room = Math.Max(field.Room(field.Near(start), start).Value, 1e-9);
        (spareRoom, roomScale) = (SpareRoom * room, RoomAsGlucose / room);
    }

    public override double GlucoseOf(in Coordinates y) => field.Margin(AsShadow(y)).Value + limit;

    [MethodImpl(AggressiveOptimization)]
    public override bool Advance(ref Coordinates y, double dose)
    {
        for (var step = 0; step < stepsPerSample; step++)
        {
            // With the pump off, glucose may grow without end. Lowering a coordinate is always sound.
            y = y.Min(0.25 * largest);
            if (!Step(ref y, dose, sampleStep, out var room, out _) || !(room >= 0))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(AggressiveOptimization)]
    public override double LookAhead(Coordinates y, double dose, double leak)
    {
        var least = double.PositiveInfinity;

        // Once the shadow is at zero, the rest would not even sharpen a guess at a smaller dose.
        for (var step = 0; step < stepsAhead && least > -limit; step++)
        {
            var isDosed = step < stepsPerSample;
            if (!Step(ref y, isDosed ? dose : leak, isDosed ? sampleStep : longestStep, out var room, out var margin))
            {
                break;
            }

            least = double.MinNative(least, double.MinNative(margin, (room - spareRoom) * roomScale));
            if (step + 1 >= stepsPerSample && field.Depth(AsShadow(y)).Value >= slack.Depth)
            {
                return least;
            }
        }

        return Math.Min(least, -1);
    }

    /// <summary>
    /// One step of <paramref name="h"/> minutes along the parabola with the control points y, <c>middle</c> and
    /// <c>end</c>. Its slope is a weighted mean of three values, and the concave floor is at least the same mean of its
    /// values at those points. So three inequalities keep the slope below the floor all the way. The least
    /// <paramref name="room"/> and <paramref name="margin"/> on the way are at those points too.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private bool Step(ref Coordinates y, double dose, double h, out double room, out double margin)
    {
        var anchor = field.Near(AsShadow(y));
        var middle = Reach(y, h / 2, anchor, y, dose);
        var end = Reach(y, h, anchor, middle, dose) - (3 * slack.Step);
        (room, margin) = (0, 0);

        // The third has the end on both sides, so that is lowered until it holds, which keeps the second true.
        for (var tries = 0; Reach(middle, h / 2, anchor, end, dose) is var most && !end.IsAtMost(most); tries++)
        {
            if (tries == MostTries)
            {
                return false;
            }

            end = Below(end, most, isFirst: tries == 0);
        }

        if (!IsWithin(anchor, y, middle, end))
        {
            return false;
        }

        room = Least(
            field.Room(anchor, AsShadow(y)),
            field.Room(anchor, AsShadow(middle)),
            field.Room(anchor, AsShadow(end))) - slack.Room;
        margin = Least(
            field.Margin(AsShadow(y)), field.Margin(AsShadow(middle)), field.Margin(AsShadow(end))) - slack.Margin;
        y = end;
        return true;

        static double Least(Real first, Real second, Real third) =>
            Real.MinNative(Real.MinNative(first, second), third).Value;
    }

    /// <summary>
    /// No more than the exact <paramref name="start"/> plus so many <paramref name="minutes"/> of the floor
    /// <paramref name="at"/> a point.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private Coordinates Reach(
        in Coordinates start, double minutes, in Anchor<Real> anchor, in Coordinates at, double dose)
    {
        var rate = default(Coordinates);
        field.Floor(anchor, AsShadow(at), dose, ref AsShadow(rate));
        return start + (minutes * rate) - slack.Step;
    }

    /// <summary>
    /// Below both. Lowering one coordinate lowers the floor of others, so each goes a little further than it must.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private Coordinates Below(in Coordinates end, in Coordinates most, bool isFirst)
    {
        var lower = end.Min(most - slack.Step);
        return lower - (0.25 * (isFirst ? (end - most).Abs() : end - lower));
    }

    /// <summary>Whether the slack covers these. False for NaN.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private bool IsWithin(in Anchor<Real> anchor, in Coordinates y, in Coordinates middle, in Coordinates end) =>
        y.Abs().IsAtMost(largest) && middle.Abs().IsAtMost(largest) && end.Abs().IsAtMost(largest)
        && Math.Abs(anchor.Action.Value) <= largestAnchor.Action
        && Math.Abs(anchor.Glucose.Value) <= largestAnchor.Glucose
        && Math.Abs(anchor.Inverse.Value) <= largestAnchor.Inverse
        && Math.Abs(anchor.Share.Value) <= largestAnchor.Share;
}

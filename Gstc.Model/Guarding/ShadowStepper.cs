using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static Gstc.Model.Coordinates;
using Each = Gstc.Model.GuardFormulas<Gstc.Model.Coordinates>;
using One = Gstc.Model.GuardFormulas<Gstc.Model.Real>;

namespace Gstc.Model;

/// <summary>
/// Moves a shadow so that it stays below every patient, in doubles. It has no state, and allocates nothing.
/// </summary>
internal abstract class ShadowStepper(ShadowBody body)
{
    private readonly Coordinates lowering = Coordinates.Of(body.Lowering);

    /// <summary>The shadow at minute 0.</summary>
    public Coordinates Start { get; } = body.StartInDoubles;

    /// <summary>A copy with glucose lower by so much in plasma and at the sensor.</summary>
    public Coordinates Lowered(in Coordinates y, double by) => Each.Lowered(y, by, lowering);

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
    private readonly ShadowPlan plan;

    /// <summary>Never changed. Were it readonly, each call would copy it.</summary>
    private TField field;

    public ShadowStepper(ShadowBody body, TField field, Exact sampleTime)
        : base(body) => (this.field, plan) = (field, new(body, field, sampleTime));

    public override double GlucoseOf(in Coordinates y) => field.Margin(AsShadow(y)).Value + plan.Limit;

    [MethodImpl(AggressiveOptimization)]
    public override bool Advance(ref Coordinates y, double dose)
    {
        for (var step = 0; step < plan.StepsPerSample; step++)
        {
            y = Each.Capped(y, plan.Largest);
            if (!Step(ref y, dose, plan.SampleStep, out var room, out _) || !(room >= 0))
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
        for (var step = 0; step < plan.StepsAhead && least > -plan.Limit; step++)
        {
            var (rate, h) = step < plan.StepsPerSample ? (dose, plan.SampleStep) : (leak, plan.LongestStep);
            if (!Step(ref y, rate, h, out var room, out var margin))
            {
                break;
            }

            least = One.LeastAhead(least, margin, room, plan.SpareRoom, plan.RoomScale).Value;
            if (step + 1 >= plan.StepsPerSample && field.Depth(AsShadow(y)).Value >= plan.Slack.Depth)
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
        var end = Each.FirstEnd(Reach(y, h, anchor, middle, dose), plan.Slack.Step);
        (room, margin) = (0, 0);

        // The third has the end on both sides, so that is lowered until it holds, which keeps the second true.
        for (var tries = 0; Reach(middle, h / 2, anchor, end, dose) is var most && !end.IsAtMost(most); tries++)
        {
            if (tries == ShadowPlan.MostTries)
            {
                return false;
            }

            end = Below(end, most, isFirst: tries == 0);
        }

        if (!IsWithin(anchor, y, middle, end))
        {
            return false;
        }

        room = One.Least(
            field.Room(anchor, AsShadow(y)),
            field.Room(anchor, AsShadow(middle)),
            field.Room(anchor, AsShadow(end)),
            plan.Slack.Room).Value;
        margin = One.Least(
            field.Margin(AsShadow(y)),
            field.Margin(AsShadow(middle)),
            field.Margin(AsShadow(end)),
            plan.Slack.Margin).Value;
        y = end;
        return true;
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
        return Each.Reached(start, minutes, rate, plan.Slack.Step);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private Coordinates Below(in Coordinates end, in Coordinates most, bool isFirst) =>
        isFirst ? Each.SecondEnd(end, most, plan.Slack.Step) : Each.LaterEnd(end, most, plan.Slack.Step);

    /// <summary>Whether the slack covers these. False for NaN.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private bool IsWithin(in Anchor<Real> anchor, in Coordinates y, in Coordinates middle, in Coordinates end) =>
        y.Abs().IsAtMost(plan.Largest) && middle.Abs().IsAtMost(plan.Largest) && end.Abs().IsAtMost(plan.Largest)
        && Math.Abs(anchor.Action.Value) <= plan.LargestAnchor.Action
        && Math.Abs(anchor.Glucose.Value) <= plan.LargestAnchor.Glucose
        && Math.Abs(anchor.Inverse.Value) <= plan.LargestAnchor.Inverse
        && Math.Abs(anchor.Share.Value) <= plan.LargestAnchor.Share;
}

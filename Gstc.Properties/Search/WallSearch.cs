using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// The search of a continuous loop. A run can only break a claim by crossing one of the six faces of the set that it starts
/// in, so the candidates start on each face where the flow points most outward, and then hold their inputs.
/// </summary>
internal sealed class WallSearch
{
    // A point is an array: the patient's parameters, then these.
    private const int Glucose = PatientBox.Axes, ActionError = Glucose + 1, InsulinError = Glucose + 2, Meal = Glucose + 3;
    private const int ErrorX = Glucose + 4, ErrorI = Glucose + 5, ErrorRateX = Glucose + 6, ErrorRateI = Glucose + 7;

    private readonly Assumptions allowed;
    private readonly Tube tube;
    private readonly Extent[] axes;
    private readonly double duration, longest, narrowing;
    private readonly bool thorough;

    public WallSearch(ClosedLoop loop, SearchEffort effort)
    {
        (allowed, tube, thorough) = (loop.Assumptions, new(loop.Study), effort == SearchEffort.Thorough);
        var (x, i) = (allowed.ActionError, allowed.InsulinError);
        axes =
        [
            .. Enumerable.Range(0, PatientBox.Axes).Select(axis => allowed.Patients[axis]),
            loop.Limits.Glucose, new(-1, 1), new(-1, 1), allowed.Disturbance, x.Size, i.Size, new(-x.Rate, x.Rate), new(-i.Rate, i.Rate),
        ];
        narrowing = Math.Min(SearchPlan.Narrowing(loop.Study), 2880);
        var (minutes, steps) = effort switch { SearchEffort.Quick => (30, 2e4), SearchEffort.Thorough => (720 + narrowing, 5e5), _ => (180, 1e5) };

        // A stiff loop gets shorter runs, not more work. A face that fails is crossed at once.
        longest = steps / loop.StepsPerMinute;
        duration = Math.Min(minutes, longest);
    }

    public IReadOnlyList<Scenario> FromEveryFace() =>
        [.. Enumerable.Range(0, 6).SelectMany(face => Runs(Steepest(Glucose + (face / 2), face % 2 == 1)))];

    public IReadOnlyList<Scenario> From(Scenario point)
    {
        var (x, i) = (point.ActionEstimateError.PieceAt(0), point.InsulinEstimateError.PieceAt(0));
        var state = point.StartOrRest;

        // The point may belong to the funnels at their widest or at their narrowest.
        return [.. At(0).Concat(narrowing > 0 ? At(double.MaxValue) : [])];

        IEnumerable<Scenario> At(double minute)
        {
            var stages = tube.StagesAt(minute, state, new(x.Value, i.Value));
            double[] given =
            [
                .. Enumerable.Range(0, PatientBox.Axes).Select(axis => point.Patient[axis]),
                state.Glucose, stages.ActionError, stages.InsulinError, point.Disturbance.At(0), x.Value, i.Value, x.Slope, i.Slope,
            ];
            return Runs([.. given.Select((value, axis) => axes[axis].Clamp(value))]);
        }
    }

    /// <summary>Coordinate ascent over a face. All but g, e_X and e_I enter the flow linearly, so their ends suffice.</summary>
    private double[] Steepest(int face, bool high)
    {
        var point = Array.ConvertAll(axes, axis => axis.Middle);
        point[face] = axes[face].End(high);
        for (var sweep = 0; sweep < 4; sweep++)
        {
            for (var axis = 0; axis < axes.Length; axis++)
            {
                var (best, steepest) = (point[axis], Outward());
                var parts = axis is >= Glucose and <= InsulinError ? 24 : 1;
                for (var k = 0; k <= parts && axis != face; k++)
                {
                    point[axis] = axes[axis].At((double)k / parts);
                    (best, steepest) = Outward() is var outward && outward > steepest + 1e-9 ? (point[axis], outward) : (best, steepest);
                }

                point[axis] = best;
            }
        }

        return point;

        double Outward() => Velocity(point, face) * (high ? 1 : -1);
    }

    /// <summary>The rate of g, e_X or e_I at a point, by a short step along the flow.</summary>
    private double Velocity(double[] point, int axis)
    {
        const double Step = 1e-4;
        var error = new Estimate(point[ErrorX], point[ErrorI]);
        var state = tube.StateAt(0, point[Glucose], point[ActionError], point[InsulinError], error);
        var before = tube.StagesAt(0, state, error);
        var now = state.InReals;
        var next = now.After(Step, allowed.Patients.From(k => point[k]).Plant.Rate(now, point[Meal], before.Rate));
        var after = tube.StagesAt(
            Step, PatientState.Of(next), new(error.Action + (Step * point[ErrorRateX]), error.Insulin + (Step * point[ErrorRateI])));
        return (axis == Glucose ? next.G.Value - state.Glucose : axis == ActionError ? after.ActionError - before.ActionError : after.InsulinError - before.InsulinError) / Step;
    }

    private IEnumerable<Scenario> Runs(double[] point)
    {
        // An error at its bound cannot grow, so a point that asks for both is tried with the value and with the rate.
        var (x, i) = (allowed.ActionError, allowed.InsulinError);
        var held = Run(point, x.Ramp(point[ErrorX], Target(ErrorX, ErrorRateX)), i.Ramp(point[ErrorI], Target(ErrorI, ErrorRateI)));
        yield return held;
        if (Blocked(ErrorX, ErrorRateX) || Blocked(ErrorI, ErrorRateI))
        {
            var moving = Run(point, x.Ramp(Backed(ErrorX, ErrorRateX), Target(ErrorX, ErrorRateX)), i.Ramp(Backed(ErrorI, ErrorRateI), Target(ErrorI, ErrorRateI)));
            yield return moving with { Duration = Math.Min(10, duration) };
        }

        // A face may fail only once the funnels have narrowed, or on the swing back from the other extreme.
        for (var wait = Math.Min(60 + narrowing, longest - 240); thorough && wait > 15; wait /= 2)
        {
            var other = allowed.Disturbance.High - point[Meal];
            yield return held with { Disturbance = Signal.Steps([new(0, other), new(Math.Round(wait), point[Meal])]), Duration = Math.Round(wait) + 240 };
        }

        double Target(int error, int rate) => point[rate] == 0 ? point[error] : axes[error].End(point[rate] > 0);

        bool Blocked(int error, int rate) => point[rate] != 0 && point[error] == Target(error, rate);

        double Backed(int error, int rate) => Blocked(error, rate) ? 0.8 * point[error] : point[error];
    }

    private Scenario Run(double[] point, Signal errorX, Signal errorI) => new(allowed.Patients.From(axis => point[axis]), duration)
    {
        Start = tube.StateAt(0, point[Glucose], point[ActionError], point[InsulinError], new(errorX.At(0), errorI.At(0))),
        Disturbance = point[Meal] > 0 ? Signal.Steps([new(0, point[Meal])]) : Signal.Zero,
        ActionEstimateError = errorX,
        InsulinEstimateError = errorI,
    };
}

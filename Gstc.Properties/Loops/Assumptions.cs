using Gstc.Model;

namespace Gstc.Properties;

/// <summary>What a study allows the world to do. Every counterexample passes <see cref="Breach"/>, whoever made it.</summary>
internal sealed class Assumptions
{
    /// <summary>A guard is fed at this rate, in mg/dL/min, though its study's meals are smaller.</summary>
    private const double LeastFeast = 1;

    private readonly Study study;

    public Assumptions(Study study, bool isIdeal)
    {
        (this.study, IsIdeal, Patients) = (study, isIdeal, new(study.Population));
        (SampleTime, Sampling) = (study.ControlInterval, new(study));
        Absorption = study.Absorption;
        SpacedMeals = study.Meals.Spacing is null ? null : new(study);
        var lasting = IsGuarded ? Math.Max(study.Meals.MaxRate.ToDouble(), LeastFeast)
            : (SpacedMeals is null ? study.Meals.MaxRate : study.Meals.GrazingRate).ToDouble();
        Disturbance = new(Extent.Within(study.Population.Uptake).Low, lasting);
        RelativeSensorError = Extent.Within(study.Device.RelativeSensorError);
        (SensorError, PumpError) = (Extent.Within(study.Device.SensorError), Extent.Within(study.Device.PumpError));
        if (isIdeal && study.Estimator is BoundedEstimator bounded)
        {
            ActionError = new(Extent.Within(bounded.ErrorX), bounded.ErrorRateX(study.Population).ToDouble());
            InsulinError = new(Extent.Within(bounded.ErrorI), bounded.ErrorRateI(study.Population).ToDouble());
        }
    }

    /// <summary>Whether this is the continuous loop, which starts anywhere inside its range and funnels. A device starts at rest.</summary>
    public bool IsIdeal { get; }

    /// <summary>
    /// If so, any requests and any eating are allowed, and the sizes of food here are only the usual ones.
    /// </summary>
    public bool IsGuarded => study.Device.Guard;

    /// <summary>
    /// Whether the body absorbs meals itself. It takes them at whole minutes, and decides their course.
    /// </summary>
    public bool HasGut => study.Population.Padova is not null;

    public bool MayMissReadings => study.Device.MayMissReadings;

    /// <summary>Minutes between a device's samples; 1 for a continuous study.</summary>
    public double SampleTime { get; }

    public SampledLoop Sampling { get; }

    public PatientBox Patients { get; }

    /// <summary>That of a meal with no peak time of its own.</summary>
    public Absorption Absorption { get; }

    /// <summary>Null where meals keep no distance. They then share the top of <see cref="Disturbance"/> with it.</summary>
    public MealRule? SpacedMeals { get; }

    /// <summary>The rates that may last for ever: from minus the uptake to D̄, or only to the grazing beside <see cref="SpacedMeals"/>.</summary>
    public Extent Disturbance { get; }

    public Extent SensorError { get; }

    public Extent RelativeSensorError { get; }

    public Extent PumpError { get; }

    public ErrorBound ActionError { get; }

    public ErrorBound InsulinError { get; }

    /// <summary>The minute of a device's sample, to the bit as the simulator has it, so that a knot placed there is seen by that reading.</summary>
    public double MinuteOf(long sample) => Sampling.MinuteOf(sample);

    /// <summary>The first way in which <paramref name="scenario"/> leaves the assumptions, or null if it stays inside them.</summary>
    public string? Breach(Scenario scenario) =>
        (scenario.Duration is >= 0 and <= Magnitude.LongestRun ? null : "the duration is not between 0 and a year")
        ?? PatientBreach(scenario)
        ?? FoodBreach(scenario)
        ?? Unless(Holds(SensorError, scenario.SensorError), "the sensor error is beyond its bound")
        ?? Unless(Holds(RelativeSensorError, scenario.RelativeSensorError), "the relative sensor error is beyond its bound")
        ?? Unless(Holds(PumpError, scenario.PumpError), "the pump error is beyond its bound")
        ?? Unless(MayMissReadings || scenario.Outages.Knots.All(knot => knot.Value <= 0), "a reading is missing")
        ?? Unless(IsGuarded || scenario.Requests.Knots.Count == 0, "only a guard takes arbitrary requests")
        ?? Unless(ActionError.Allows(scenario.ActionEstimateError), "the error of the X estimate is too large or moves too fast")
        ?? Unless(InsulinError.Allows(scenario.InsulinEstimateError), "the error of the I estimate is too large or moves too fast")
        ?? StartBreach(scenario);

    /// <summary>Spaced <paramref name="meals"/> as the body takes them: for a gut, put off to whole minutes.</summary>
    public Meal[] Served(Meal[] meals) =>
        HasGut ? [.. SpacedMeals!.PutOff(meals.Select(meal => meal with { At = Math.Ceiling(meal.At) }))] : meals;

    internal static bool Holds(Extent allowed, Signal signal) => signal.Knots.All(knot => allowed.Contains(knot.Value));

    private static string? Unless(bool condition, string problem) => condition ? null : problem;

    private static string? SpacingBreach(MealRule rule, IEnumerable<Meal> meals) =>
        meals.Any(meal => meal is { At: < 0, Carbs: > 0 }) ? "a meal starts before the run"
        : rule.BrokenKey(rule.Measure(meals.OrderBy(meal => meal.At))) is { } key ? $"the meals do not keep to {key}"
        : null;

    private string? FoodBreach(Scenario scenario)
    {
        if (!Holds(IsGuarded ? Disturbance with { High = double.PositiveInfinity } : Disturbance, scenario.Disturbance))
        {
            var least = Disturbance.Low < 0 ? "minus the uptake" : "0";
            var most = HasGut ? "0" : SpacedMeals is null ? "the meal bound" : "the grazing rate";
            return IsGuarded ? $"the disturbance is below {least}"
                : least == most ? "the disturbance is not 0"
                : $"the disturbance is not between {least} and {most}";
        }

        return Unless(scenario.Meals.All(meal => double.IsFinite(meal.At) && meal.Carbs >= 0 && double.IsFinite(meal.Carbs)), "a meal is negative or not finite")
            ?? Unless(scenario.Meals.All(meal => meal.HasOrdinaryCourse), "a meal's peak time is under a minute or huge, or its stop is not finite")
            ?? Unless(Holds(new(0, 1), scenario.MealsHeldBack), "the share of the meals that is held back is not from 0 to 1")
            ?? Unless(!HasGut || scenario.LeavesMealsToTheGut, "a meal has a peak time, a stop or a pause of its own")
            ?? (IsGuarded ? null : AmountBreach(scenario));
    }

    private static Meal Floored(Meal meal) => meal with { At = Math.Floor(meal.At) };

    /// <summary>
    /// A gut gets a meal at the start of its minute, which can bring two of them closer than they are written.
    /// </summary>
    private string? AmountBreach(Scenario scenario) => SpacedMeals is { } rule
        ? SpacingBreach(rule, scenario.Meals)
            ?? SpacingBreach(rule, scenario.Meals.Where(_ => HasGut).Select(Floored))
        : Unless(
            MealSum.StaysWithin(scenario, Absorption, Disturbance.High),
            "the meals add up to more than the meal bound");

    private string? PatientBreach(Scenario scenario)
    {
        var (first, minute) = (scenario.Patient, 0.0);
        foreach (var (at, patient) in scenario.Changes.Prepend(new(0, first)))
        {
            var problem = Patients.Outside(patient) is { } symbol ? $"the patient's {symbol} lies outside the population"
                : !(at >= minute && double.IsFinite(at)) ? "the patient's changes are not in order of time"
                : patient.GB != first.GB || patient.IB != first.IB ? "the patient's G_b or I_b changes"
                : patient.InsulinLag != first.InsulinLag ? "the patient's insulin lag changes"
                : patient != first && Patients.Movable == 0 ? "the patient changes in time, which the study does not allow"
                : null;
            if (problem is not null)
            {
                return problem;
            }

            minute = at;
        }

        return null;
    }

    private string? StartBreach(Scenario scenario)
    {
        var start = scenario.StartOrRest;
        if (!IsIdeal)
        {
            var isAtRest = HasGut ? scenario.Start is null : start == scenario.Patient.Rest;
            return Unless(isAtRest, "a sampled loop must start at rest");
        }

        if (!Extent.Of(study.SafeRange).Contains(start.Glucose) || !double.IsFinite(start.Action) || !double.IsFinite(start.Insulin))
        {
            return "the start lies outside the safe range";
        }

        // In exact arithmetic: a narrow funnel magnifies rounding, and a start just outside it would be its own violation.
        var stages = Law<Exact>.Of(study, number => number).Evaluate(
            Exact.FromBinary(start.Glucose),
            Exact.FromBinary(start.Action) - Exact.FromBinary(scenario.ActionEstimateError.At(0)),
            Exact.FromBinary(start.Insulin) - Exact.FromBinary(scenario.InsulinEstimateError.At(0)),
            study.Gains.FunnelX.P,
            study.Gains.FunnelI.P);
        var unit = new Bounds(-1, 1);
        return Unless(unit.Contains(stages.ActionError) && unit.Contains(stages.InsulinError), "the start lies outside a funnel");
    }
}

/// <summary>How large an estimation error may be and how fast it may move, per minute.</summary>
internal readonly record struct ErrorBound(Extent Size, double Rate)
{
    public bool Allows(Signal error)
    {
        var (knots, rate) = (error.Knots, Rate);
        return Assumptions.Holds(Size, error) && (error.IsLinear
            ? knots.Zip(knots.Skip(1), (a, b) => Math.Abs(b.Value - a.Value) <= rate * (b.Minute - a.Minute)).All(slow => slow)
            : knots.All(knot => knot.Minute <= 0 || knot.Value == error.At(0)));
    }

    /// <summary>The minutes that a move from one value to another takes at just under the greatest rate.</summary>
    public double MinutesBetween(double from, double to) => Rate > 0 ? 1.001 * Math.Abs(to - from) / Rate : 0;

    /// <summary>An error that starts at <paramref name="from"/> and heads for <paramref name="to"/> as fast as it may.</summary>
    public Signal Ramp(double from, double to) => MinutesBetween(from, to) is > 0 and var minutes
        ? Signal.Lines([new(0, from), new(minutes, to)])
        : from == 0 ? Signal.Zero : Signal.Lines([new(0, from)]);
}

namespace Gstc.Model;

/// <summary>
/// One run. Time is cut at every whole minute, sample, meal and knot, so that each integration step sees a smooth
/// right-hand side and keeps its fourth order.
/// </summary>
internal abstract class Loop
{
    private const double LongestStep = 0.5;
    private const double MaxSteps = 2e8;
    private const int MaxRefinement = 1024;

    /// <summary>Meals eaten this long ago add less than 1e-15 of their peak.</summary>
    private const double MealMemory = 40 * Meal.PeakMinute;

    private readonly List<TrajectoryRow> rows;
    private readonly Meal[] meals;
    private Extremes? rate, actionError, insulinError;
    private int firstMeal;

    protected Loop(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        scenario.Check();
        (Scenario, rows) = (scenario, new((int)scenario.Duration + 1));
        meals = [.. scenario.Meals.OrderBy(meal => meal.At)];
    }

    protected Scenario Scenario { get; }

    protected ControlStages? Stages { get; private set; }

    /// <summary>The latest commanded rate.</summary>
    protected double Command { get; private set; }

    /// <summary>The integration step, in minutes, for a patient whose insulin action is now <paramref name="action"/>.</summary>
    public static double StepFor(in Patient patient, double action, double feedbackRate)
    {
        // A runaway controller can make X as large as it likes; past 100/min the run has long since broken every claim.
        var size = Math.Abs(action) < 100 ? Math.Abs(action) : 0;
        var plantRate = Math.Max(patient.SG + size, Math.Max(patient.P2, patient.N));
        return Math.Min(LongestStep, 1 / ((8 * plantRate) + feedbackRate));
    }

    public Trajectory Run(int refinement, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(refinement, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(refinement, MaxRefinement);
        var patient = Scenario.Patient;
        var start = Scenario.Start ?? new(patient.GB, 0, 0);
        var state = new State<Real>(start.Glucose, start.Action, start.Insulin);
        var glucose = Extremes.At(0, start.Glucose);
        var (minute, totalInsulin, change, nextMeal) = (0.0, 0.0, 0, 0);
        while (true)
        {
            for (; change < Scenario.Changes.Count && Scenario.Changes[change].Minute <= minute; change++)
            {
                patient = Scenario.Changes[change].Patient;
            }

            for (; nextMeal < meals.Length && meals[nextMeal].At <= minute; nextMeal++)
            {
            }

            for (; firstMeal < nextMeal && meals[firstMeal].At < minute - MealMemory; firstMeal++)
            {
            }

            var disturbance = Scenario.Disturbance.PieceAt(minute);
            var until = Math.Min(Math.Min(Begin(minute, state), disturbance.Until), Math.Min(Math.Floor(minute) + 1, Scenario.Duration));
            until = Math.Min(until, change < Scenario.Changes.Count ? Scenario.Changes[change].Minute : until);
            until = Math.Min(until, nextMeal < meals.Length ? meals[nextMeal].At : until);
            var meal = disturbance.Value + MealRate(minute, nextMeal);
            if (minute == rows.Count)
            {
                rows.Add(new(minute, new(state.G.Value, state.X.Value, state.I.Value), Command, meal, Stages));
            }

            if (minute >= Scenario.Duration)
            {
                return new(rows, glucose, rate ?? default, actionError, insulinError, totalInsulin);
            }

            // Multiplied last, so that a span shorter than the usual step is refined too.
            var steps = refinement * (long)Math.Ceiling((until - minute) / AffordableStep(patient, state));
            var (plant, h) = (patient.Plant, (until - minute) / steps);
            for (var k = 0L; k < steps; k++)
            {
                cancellation.ThrowIfCancellationRequested();
                var from = minute + (k * h);
                var nodes = (meal, DisturbanceAt(from + (h / 2)), DisturbanceAt(from + h));
                totalInsulin += Advance(plant, from, h, nodes, ref state);
                glucose = glucose.Including(from + h, state.G.Value);
                meal = nodes.Item3;
            }

            minute = until;

            double DisturbanceAt(double time) => disturbance.Value + (disturbance.Slope * (time - minute)) + MealRate(time, nextMeal);
        }
    }

    /// <summary>An input's value at one of a step's three nodes.</summary>
    protected static double At((double Start, double Middle, double End) nodes, int node) => node == 0 ? nodes.Start : node == 1 ? nodes.Middle : nodes.End;

    /// <summary>Lets the controller act at <paramref name="minute"/>, and returns when its inputs next jump or bend.</summary>
    protected abstract double Begin(double minute, in State<Real> state);

    /// <summary>Takes one integration step and returns the insulin delivered in it.</summary>
    protected abstract double Advance(in Bergman<Real> plant, double minute, double step, (double, double, double) disturbance, ref State<Real> state);

    /// <summary>A bound on the rates that feedback adds to the plant's own, 1/min.</summary>
    protected virtual double FeedbackRate(in Patient patient) => 0;

    protected void Record(double minute, double command, ControlStages? stages)
    {
        (Command, Stages) = (command, stages);
        rate = Include(rate, command);
        if (stages is { } known)
        {
            (actionError, insulinError) = (Include(actionError, known.ActionError), Include(insulinError, known.InsulinError));
        }

        Extremes Include(Extremes? seen, double value) => seen?.Including(minute, value) ?? Extremes.At(minute, value);
    }

    private double AffordableStep(in Patient patient, in State<Real> state)
    {
        var step = StepFor(patient, state.X.Value, FeedbackRate(patient));
        InputException.Unless(
            step > 0 && Scenario.Duration / step < MaxSteps,
            "duration",
            "the loop is too stiff to simulate for this long",
            "Shorten the run, widen controller.funnel_i, or check the patient's rate constants.");
        return step;
    }

    private double MealRate(double minute, int eaten)
    {
        var sum = 0.0;
        for (var k = firstMeal; k < eaten; k++)
        {
            sum += meals[k].RateAt(minute);
        }

        return sum;
    }
}

namespace Gstc.Model;

/// <summary>
/// The world of one scenario, which keeps a <see cref="Trajectory"/>. Time is cut at every whole minute, sample, meal and knot, so that
/// each integration step sees a smooth right-hand side and keeps its fourth order.
/// </summary>
internal abstract class ScenarioRun<TBody> : IWorld<Real>
    where TBody : struct, IPatientBody<Real>
{
    private const double MaxSteps = 2e8;
    private const int MaxRefinement = 1024;

    private readonly List<TrajectoryRow> rows;
    private readonly Meal[] meals;
    private readonly Absorption absorption;
    private readonly int refinement;
    private readonly CancellationToken cancellation;
    private Patient patient;
    private PatientState stateAtCut;
    private (double Value, double Slope, double Until) disturbance, heldBack;
    private int nextChange, firstMeal, nextMeal;
    private long stepsTaken;
    private double until, food, command, totalInsulin, latest;

    /// <summary>Whether glucose has reached zero, which ends the run.</summary>
    private bool isSpent;
    private ControlStages? stages;
    private GuardStages? guard;
    private GuardCuts cuts;
    private Extremes glucose;
    private Extremes? rate, actionError, insulinError;

    protected ScenarioRun(Study study, Scenario scenario, int refinement, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        scenario.Check();
        ArgumentOutOfRangeException.ThrowIfLessThan(refinement, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(refinement, MaxRefinement);
        InputException.Unless(
            !TBody.HasGut || scenario is { Start: null, LeavesMealsToTheGut: true },
            "scenario",
            "a UVA/Padova patient starts in their own state, and their gut decides the course of a meal",
            "Give no start, and meals with no peak time, stop or pause.");
        (Scenario, this.refinement, this.cancellation) = (scenario, refinement, cancellation);
        rows = new((int)scenario.Duration + 1);
        meals = [.. scenario.Meals.OrderBy(meal => meal.At)];
        patient = scenario.Patient;
        absorption = study.Absorption;
    }

    public long Steps { get; private set; }

    public Stride<Real> Stride { get; private set; }

    protected Scenario Scenario { get; }

    /// <summary>When the present stretch began.</summary>
    protected double Minute { get; private set; }

    protected bool HasEnded { get; private set; }

    protected double StepLength => Stride.Whole.Value;

    /// <summary>When the next step begins.</summary>
    protected double StepStart => Minute + (stepsTaken * StepLength);

    protected Trajectory Trajectory =>
        new(rows, glucose, rate ?? default, actionError, insulinError, totalInsulin) { Cuts = cuts };

    public Nodes<Real> NextFood()
    {
        cancellation.ThrowIfCancellationRequested();
        KeepRow();
        var start = food;
        food = FoodAt(StepStart + StepLength);
        return new(start, FoodAt(StepStart + (StepLength / 2)), food);
    }

    public void Stepped(Real glucose, Real delivered)
    {
        if (!isSpent)
        {
            // Insulin takes a share of glucose, so on Bergman's model only a negative D can use it all up.
            // The model means nothing beyond.
            isSpent = glucose.Value <= 0 && (Math.Min(disturbance.Value, food) < 0 || TBody.HasGut);
            var minutes = isSpent && latest > 0 ? StepLength * latest / (latest - glucose.Value) : StepLength;
            latest = isSpent ? 0 : glucose.Value;
            this.glucose = this.glucose.Including(StepStart + minutes, latest);
            totalInsulin += delivered.Value * minutes;
        }

        stepsTaken++;
    }

    /// <summary>Seats the patient and begins the first stretch.</summary>
    protected void Start(ref TBody body)
    {
        body.Seat(0, patient, Scenario.StartOrRest);
        latest = body.Glucose.Value;
        glucose = Extremes.At(0, latest);
        Cut(ref body);
    }

    /// <summary>Begins the next stretch; false if the run has ended.</summary>
    protected bool Advance(ref TBody body)
    {
        HasEnded = isSpent || Minute >= Scenario.Duration;
        if (HasEnded)
        {
            KeepRow();
            return false;
        }

        Minute = until;
        Cut(ref body);
        return true;
    }

    /// <summary>Looks up the loop's own inputs at <see cref="Minute"/>, and returns when they next jump or bend.</summary>
    protected abstract double ReadInputs();

    /// <summary>A bound on the rates that feedback or a sensor adds to the plant's own, 1/min.</summary>
    protected virtual double FeedbackRate(in Patient patient) => 0;

    protected void Record(double minute, double command, in ControlStages? stages, in GuardStages? guard = null)
    {
        (this.command, this.stages, this.guard) = (command, stages, guard);
        cuts = guard is { } seen ? cuts.And(GuardCuts.Of(seen)) : cuts;
        rate = Include(rate, command);
        if (stages is { } known)
        {
            (actionError, insulinError) = (Include(actionError, known.ActionError), Include(insulinError, known.InsulinError));
        }

        Extremes Include(Extremes? seen, double value) => seen?.Including(minute, value) ?? Extremes.At(minute, value);
    }

    private void Cut(ref TBody body)
    {
        var changes = Scenario.Changes;
        while (nextChange < changes.Count && changes[nextChange].Minute <= Minute)
        {
            patient = changes[nextChange++].Patient;
            body.Become(0, patient);
        }

        // A gut is served a meal in the minute that holds its time, and none of it is part of D.
        while (TBody.HasGut && nextMeal < meals.Length && meals[nextMeal].At < Math.Floor(Minute) + 1)
        {
            body.Serve(meals[nextMeal++].Carbs);
            firstMeal = nextMeal;
        }

        while (nextMeal < meals.Length && meals[nextMeal].At <= Minute)
        {
            nextMeal++;
        }

        while (firstMeal < nextMeal && meals[firstMeal].At < Minute - (Absorption.Memory * absorption.For(meals[firstMeal]).PeakMinute))
        {
            firstMeal++;
        }

        disturbance = Scenario.Disturbance.PieceAt(Minute);
        heldBack = Scenario.MealsHeldBack.PieceAt(Minute);
        until = Math.Min(Math.Min(ReadInputs(), disturbance.Until), Math.Min(Math.Floor(Minute) + 1, Scenario.Duration));
        until = Math.Min(until, heldBack.Until);
        until = Math.Min(until, nextChange < changes.Count ? changes[nextChange].Minute : until);
        until = Math.Min(until, nextMeal < meals.Length ? meals[nextMeal].At : until);
        for (var k = firstMeal; k < nextMeal; k++)
        {
            until = meals[k].StopsAt > Minute ? Math.Min(until, meals[k].StopsAt!.Value) : until;
        }

        food = FoodAt(Minute);
        stateAtCut = body.StateOf(0);
        stepsTaken = 0;

        // Multiplied last, so that a span shorter than the usual step is refined too.
        Steps = Minute < Scenario.Duration ? refinement * (long)Math.Ceiling((until - Minute) / AffordableStep()) : 0;
        Stride = new(Steps > 0 ? (until - Minute) / Steps : 0);
    }

    /// <summary>A row waits for the controller, which acts after the cut.</summary>
    private void KeepRow()
    {
        if (Minute == rows.Count)
        {
            rows.Add(new(Minute, stateAtCut, command, food, stages) { Guard = guard });
        }
    }

    private double AffordableStep()
    {
        var step = StepSize.For(patient, Math.MaxMagnitude(stateAtCut.Action, stateAtCut.LaggedAction ?? 0), FeedbackRate(patient));
        InputException.Unless(
            step > 0 && Scenario.Duration / step < MaxSteps,
            "duration",
            "the loop is too stiff to simulate for this long",
            "Shorten the run, widen controller.funnel_i, or check the patient's rate constants.");
        return step;
    }

    private double FoodAt(double minute)
    {
        // A meal that stops at the end of the stretch lasts to its very end.
        var fromMeals = absorption.Rate(meals.AsSpan(firstMeal..nextMeal), minute, asOf: Minute);
        var share = 1 - (heldBack.Value + (heldBack.Slope * (minute - Minute)));
        return disturbance.Value + (disturbance.Slope * (minute - Minute)) + (share * fromMeals);
    }
}

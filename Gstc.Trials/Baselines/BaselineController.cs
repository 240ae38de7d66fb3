using Gstc.Model;

namespace Gstc.Trials;

/// <summary>What a baseline remembers: its belief, the PID's integral in mg/dL·min, and an MPC's last plan in mU/min above basal.</summary>
internal readonly record struct BaselineState(Belief<Real> Belief, double Integral, Lanes512 Plan);

/// <summary>
/// What the four baselines share: the study's pump and assumed patient, G_b as the target, and a filter that
/// estimates glucose and the present meal from how far each reading is off the model's forecast.
/// </summary>
internal abstract class BaselineController : IController<BaselineState>
{
    /// <summary>Steps in a prediction. Each is the sample time, and 5 minutes at least.</summary>
    public const int Horizon = 24;

    private const double HighestReading = 1000;

    private readonly Forecast<Real> nextSample;
    private readonly double glucoseGain, mealGain, doseStep;

    protected BaselineController(Study study, double filterTime, double mealMemory)
    {
        (Model, SampleTime, PumpMax) = (study.AssumedPatient, study.ControlInterval, study.Device.PumpMax.RoundDown());
        Basal = Math.Min(Model.BasalRate, PumpMax);
        nextSample = new(Model, SampleTime, mealMemory, value => value);

        // A critically damped alpha-beta filter, whose errors fade with the time constant filterTime at any sample time.
        var fade = Math.Exp(-SampleTime / filterTime);
        (glucoseGain, mealGain) = (1 - (fade * fade), (1 - fade) * (1 - fade) / SampleTime);
        Limits = LimitsOf(study);
        doseStep = DoseSteps.Of(study.Device).Rate;
    }

    public BaselineState Initial => new(new(Model.Rest.InReals, 0), 0, default);

    public Patient Model { get; }

    public double SampleTime { get; }

    public double PredictionStep => Math.Max(SampleTime, 5);

    public double PumpMax { get; }

    public double Basal { get; }

    public (double Low, double High) Limits { get; }

    /// <summary>The safe range less a twentieth of its width at each end, since predictions are not exact. Without a top, the upper one is +∞.</summary>
    public static (double Low, double High) LimitsOf(Study study)
    {
        var low = study.SafeRange.Low.ToDouble();
        var room = (study.AimedRange.High.ToDouble() - low) / 20;
        return (low + room, study.UpperLimit - room);
    }

    /// <summary>Without a reading it gives basal insulin at most.</summary>
    public Decision<BaselineState> Step(BaselineState state, double minute, double reading)
    {
        state = state with { Belief = Filtered(state.Belief, reading) };
        var asked = Decide(ref state);
        var rate = asked > 0 ? Math.Min(asked, double.IsFinite(reading) ? PumpMax : Basal) : 0;
        return new(rate, Advanced(state, rate));
    }

    /// <summary>
    /// The forecast takes what was given. The integral does not grow while more than a dose step is withheld.
    /// </summary>
    public BaselineState Given(BaselineState state, double reading, Decision<BaselineState> decision, double rate)
    {
        var next = decision.Next;
        var integral = decision.Rate - rate > doseStep ? Math.Min(state.Integral, next.Integral) : next.Integral;
        return Advanced(new(Filtered(state.Belief, reading), integral, next.Plan), rate);
    }

    /// <summary>The rate wanted for the belief in <paramref name="state"/>, before the pump's limits.</summary>
    protected abstract double Decide(ref BaselineState state);

    private Belief<Real> Filtered(Belief<Real> belief, double reading)
    {
        if (!double.IsFinite(reading))
        {
            return belief;
        }

        var (now, meal) = belief;
        var surprise = Math.Clamp(reading, 1, HighestReading) - now.G.Value;
        return new(now with { G = now.G + (glucoseGain * surprise) }, meal + (mealGain * surprise));
    }

    /// <summary>A belief that has overflowed starts again, so that NaN never reaches the pump.</summary>
    private BaselineState Advanced(in BaselineState state, double rate)
    {
        var next = nextSample.Advance(state.Belief, rate);
        return double.IsFinite((next.State.G + next.State.X + next.Meal).Value)
            ? state with { Belief = next }
            : Initial;
    }
}

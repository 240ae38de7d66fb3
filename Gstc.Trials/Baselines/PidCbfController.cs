using Gstc.Model;

namespace Gstc.Trials;

/// <summary>PID about the basal rate, passed through a predictive control-barrier filter.</summary>
internal sealed class PidCbfController : BaselineController
{
    private const int Bisections = 20;

    private readonly PidCbfTuning tuning;
    private readonly Forecast<Real> forecast;
    private readonly double barrierFade;

    public PidCbfController(Study study, PidCbfTuning tuning)
        : base(study, tuning.FilterTime, tuning.MealMemory)
    {
        this.tuning = tuning;
        forecast = new(Model, PredictionStep, tuning.MealMemory, value => value);
        barrierFade = Math.Exp(-PredictionStep / tuning.BarrierTime);
    }

    /// <summary>
    /// The rate nearest to <paramref name="wanted"/> that keeps both barriers; where none does, the lower barrier wins.
    /// Predicted glucose falls as the rate rises, so each barrier cuts off one end of the pump's range.
    /// </summary>
    public double Filter(Belief<Real> belief, double wanted)
    {
        var rate = Math.Clamp(wanted, 0, PumpMax);
        rate = Keeps(belief, rate, lower: false) ? rate : Nearest(belief, rate, PumpMax, lower: false);
        return Keeps(belief, rate, lower: true) ? rate : Nearest(belief, rate, 0, lower: true);
    }

    protected override double Decide(ref BaselineState state)
    {
        var (now, meal) = state.Belief;
        var error = now.G.Value - Model.GB;
        var slope = Model.Plant.GlucoseRate(now.G, now.X, meal).Value;
        var wanted = Basal + (tuning.Proportional * error) + (tuning.Integral * state.Integral) + (tuning.Derivative * slope);
        var rate = Filter(state.Belief, wanted);

        // Anti-windup: the integral waits while the pump or a barrier holds the rate back from where the error pushes it.
        if ((wanted - rate) * error <= 0)
        {
            state = state with { Integral = state.Integral + (error * SampleTime) };
        }

        return rate;
    }

    private double Nearest(Belief<Real> belief, double broken, double backup, bool lower)
    {
        if (!Keeps(belief, backup, lower))
        {
            return backup;
        }

        for (var k = 0; k < Bisections; k++)
        {
            var middle = (broken + backup) / 2;
            (broken, backup) = Keeps(belief, middle, lower) ? (broken, middle) : (middle, backup);
        }

        return backup;
    }

    /// <summary>
    /// Whether h(t) ≥ h(0)·exp(−t/barrier time) over the horizon, where h is the distance to the limit, if
    /// <paramref name="rate"/> is held for a step and the backup follows: no insulin at the lower limit, the full rate at the upper.
    /// </summary>
    private bool Keeps(Belief<Real> belief, double rate, bool lower)
    {
        var (sign, limit, backup) = lower ? (1, Limits.Low, 0) : (-1, Limits.High, PumpMax);
        var least = sign * (belief.State.G.Value - limit);
        for (var k = 0; k < Horizon; k++)
        {
            belief = forecast.Advance(belief, k == 0 ? rate : backup);
            least *= barrierFade;
            if (sign * (belief.State.G.Value - limit) < least)
            {
                return false;
            }
        }

        return true;
    }
}

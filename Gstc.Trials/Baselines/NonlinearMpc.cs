using Gstc.Model;

namespace Gstc.Trials;

/// <summary>MPC on the bilinear model itself, by sequential quadratic programming with Gauss-Newton curvature and a line search.</summary>
internal sealed class NonlinearMpc : Mpc
{
    private const int MostIterations = 50;

    /// <summary>The search ends when it would move the plan by less than this, mU/min.</summary>
    private const double Tolerance = 0.01;

    private readonly Forecast<Dual> forecast;

    public NonlinearMpc(Study study, MpcTuning tuning)
        : base(study, tuning) => forecast = new(Model, PredictionStep, tuning.MealMemory, value => value);

    public override Lanes512 Plan(Belief<Real> belief, Lanes512 start)
    {
        Span<Dual> glucose = stackalloc Dual[Horizon];
        Linearise(forecast, belief, start, glucose);
        var (plan, cost) = (start, Cost(glucose, start));
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            for (var step = SolveQp(glucose, plan) - plan; ; step *= 0.5)
            {
                if (!(Dot(step, step) > Tolerance * Tolerance))
                {
                    return plan + step;
                }

                Linearise(forecast, belief, plan + step, glucose);
                if (Cost(glucose, plan + step) is var tried && tried < cost)
                {
                    (plan, cost) = (plan + step, tried);
                    break;
                }
            }
        }

        return plan;
    }
}

using System.Runtime.Intrinsics;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>
/// The problem that both MPCs solve. A plan is eight rates above basal, each held for a block of the horizon and kept inside the pump's
/// range. Its cost is the sum over the horizon of (g − G_b)² + insulin weight·(u − basal)² + limit weight·(g's distance outside the limits)².
/// </summary>
internal abstract class Mpc(Study study, MpcTuning tuning) : BaselineController(study, tuning.FilterTime, tuning.MealMemory)
{
    private const int Moves = 8;
    private const int Size = Horizon + Moves;

    /// <summary>The prediction steps for which each move is held.</summary>
    public static ReadOnlySpan<int> Blocks => [1, 1, 1, 1, 2, 4, 6, 8];

    /// <summary>The plan of least cost, searched from <paramref name="start"/>.</summary>
    public abstract Lanes512 Plan(Belief<Real> belief, Lanes512 start);

    protected override double Decide(ref BaselineState state)
    {
        state = state with { Plan = Plan(state.Belief, state.Plan) };
        return Basal + state.Plan[0];
    }

    /// <summary>Glucose at the end of each step of the horizon, under the rate that <paramref name="rate"/> gives for each move.</summary>
    protected static void Predict<T>(Forecast<T> forecast, Belief<T> belief, ReadOnlySpan<T> rate, Span<T> glucose)
        where T : IReal<T>
    {
        for (int move = 0, k = 0; move < Moves; move++)
        {
            for (var held = 0; held < Blocks[move]; held++)
            {
                belief = forecast.Advance(belief, rate[move]);
                glucose[k++] = belief.State.G;
            }
        }
    }

    /// <summary>The model's glucose under <paramref name="plan"/>, with its derivatives by the moves.</summary>
    protected void Linearise(Forecast<Dual> forecast, Belief<Real> belief, Lanes512 plan, Span<Dual> glucose)
    {
        Span<Dual> rates = stackalloc Dual[Moves];
        for (var move = 0; move < Moves; move++)
        {
            rates[move] = Dual.Input(move, Basal + plan[move]);
        }

        Predict(forecast, new(belief.State.Select<Dual>(state => state.Value), belief.Meal.Value), rates, glucose);
    }

    protected double Cost(ReadOnlySpan<Dual> glucose, Lanes512 plan)
    {
        var cost = 0.0;
        foreach (var (g, _) in glucose)
        {
            var outside = g - Math.Clamp(g, Limits.Low, Limits.High);
            cost += ((g - Model.GB) * (g - Model.GB)) + (tuning.LimitWeight * outside * outside);
        }

        for (var move = 0; move < Moves; move++)
        {
            cost += tuning.InsulinWeight * Blocks[move] * plan[move] * plan[move];
        }

        return cost;
    }

    /// <summary>
    /// The best plan if <paramref name="glucose"/>, predicted for <paramref name="plan"/>, is linear in the moves. The squared distance
    /// outside the limits is the least (g − z)² over z between them, so with one z a step this is a quadratic program over a box.
    /// </summary>
    protected Lanes512 SolveQp(ReadOnlySpan<Dual> glucose, Lanes512 plan)
    {
        Span<double> hessian = stackalloc double[Size * Size];
        Span<double> linear = stackalloc double[Size];
        Span<double> lower = stackalloc double[Size];
        Span<double> upper = stackalloc double[Size];
        Span<double> x = stackalloc double[Size];
        Span<Lanes512> curvature = stackalloc Lanes512[Moves];
        var (weight, gradient) = (tuning.LimitWeight, default(Lanes512));
        for (var k = 0; k < Horizon; k++)
        {
            var (g, slope) = glucose[k];
            var atBasal = g - Dot(slope, plan);
            (hessian[(k * Size) + k], linear[k]) = (weight, -weight * atBasal);
            (lower[k], upper[k], x[k]) = (Limits.Low, Limits.High, Math.Clamp(g, Limits.Low, Limits.High));
            gradient += slope * (atBasal - Model.GB + (weight * atBasal));
            for (var move = 0; move < Moves; move++)
            {
                hessian[(k * Size) + Horizon + move] = hessian[((Horizon + move) * Size) + k] = -weight * slope[move];
                curvature[move] += slope * ((1 + weight) * slope[move]);
            }
        }

        for (var move = 0; move < Moves; move++)
        {
            var i = Horizon + move;
            curvature[move].Value.CopyTo(hessian[((i * Size) + Horizon)..]);
            hessian[(i * Size) + i] += tuning.InsulinWeight * Blocks[move];
            (linear[i], lower[i], upper[i], x[i]) = (gradient[move], -Basal, PumpMax - Basal, Math.Clamp(plan[move], -Basal, PumpMax - Basal));
        }

        // Should the solver stop early, its plan is still inside the pump's range and no worse than the start.
        _ = BoxQp.Solve(hessian, linear, lower, upper, x);
        return new(Vector512.Create<double>(x[Horizon..]));
    }

    protected static double Dot(Lanes512 left, Lanes512 right)
    {
        var (product, sum) = (left * right, 0.0);
        for (var lane = 0; lane < Lanes512.Count; lane++)
        {
            sum += product[lane];
        }

        return sum;
    }
}

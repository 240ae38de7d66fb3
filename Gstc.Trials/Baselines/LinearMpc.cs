using System.Runtime.Intrinsics;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>MPC on the model linearised at rest: one quadratic program a sample.</summary>
internal sealed class LinearMpc : Mpc
{
    /// <summary>Glucose over the horizon from rest, with its derivatives by the moves, and by g, X, I and D at the start.</summary>
    private readonly Dual[] byMoves = new Dual[Horizon], byBelief = new Dual[Horizon];

    public LinearMpc(Study study, MpcTuning tuning)
        : base(study, tuning)
    {
        var forecast = new Forecast<Dual>(Model, PredictionStep, tuning.MealMemory, value => value);
        Linearise(forecast, Initial.Belief, default, byMoves);
        var rest = new Belief<Dual>(new(G: Dual.Input(0, Model.GB), X: Dual.Input(1, 0), I: Dual.Input(2, 0)), Dual.Input(3, 0));
        Predict(forecast, rest, [.. Enumerable.Repeat<Dual>(Basal, Blocks.Length)], byBelief);
    }

    public override Lanes512 Plan(Belief<Real> belief, Lanes512 start)
    {
        var (now, meal) = belief;
        var fromRest = new Lanes512(Vector512.Create(now.G.Value - Model.GB, now.X.Value, now.I.Value, meal.Value, 0, 0, 0, 0));
        Span<Dual> glucose = stackalloc Dual[Horizon];
        for (var k = 0; k < Horizon; k++)
        {
            glucose[k] = byMoves[k] + (Dot(byBelief[k].Slope, fromRest) + Dot(byMoves[k].Slope, start));
        }

        return SolveQp(glucose, start);
    }
}

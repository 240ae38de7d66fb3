using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>The model's state with the estimated rate D at which food raises glucose.</summary>
internal readonly record struct Belief<T>(State<T> State, T Meal)
    where T : IReal<T>;

/// <summary>Advances a belief by a fixed time. No meal is announced: the estimated one fades, and no other is expected.</summary>
internal sealed class Forecast<T>
    where T : IReal<T>
{
    private const int MostSteps = 1000;

    private readonly Bergman<T> plant;
    private readonly T step, halfStepFade;
    private readonly int steps;

    public Forecast(Patient model, double minutes, double mealMemory, Func<double, T> number)
    {
        plant = new(number(model.SG), number(model.P2), number(model.P3), number(model.N), number(model.GB), number(model.IB), number(model.V));

        // At half a time constant a step, the fourth-order method is off by under 0.1%. Insulin action adds up to about 0.05/min.
        steps = (int)Math.Clamp(Math.Ceiling(2 * minutes * Math.Max(model.SG + 0.05, Math.Max(model.P2, model.N))), 1, MostSteps);
        (step, halfStepFade) = (number(minutes / steps), number(Math.Exp(-minutes / steps / 2 / mealMemory)));
    }

    public Belief<T> Advance(Belief<T> belief, T rate)
    {
        for (var k = 0; k < steps; k++)
        {
            var middle = belief.Meal * halfStepFade;
            var flow = new HeldRate<T>(plant, belief.Meal, middle, middle * halfStepFade, rate);
            belief = new(RungeKutta.Step(ref flow, belief.State, step), flow.MealAtEnd);
        }

        return belief;
    }
}

/// <summary>The plant during one integration step at a constant pump rate.</summary>
internal readonly record struct HeldRate<T>(Bergman<T> Plant, T MealAtStart, T MealAtMiddle, T MealAtEnd, T PumpRate) : IFlow<T>
    where T : IReal<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public State<T> Rate(int node, in State<T> state) => Plant.Rate(state, node == 0 ? MealAtStart : node == 1 ? MealAtMiddle : MealAtEnd, PumpRate);
}

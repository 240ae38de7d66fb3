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
    private readonly Stride<T> stride;
    private readonly T halfStepFade;
    private readonly int steps;

    public Forecast(Patient model, double minutes, double mealMemory, Func<double, T> number)
    {
        plant = model.Plant.Select(parameter => number(parameter.Value));

        // At half a time constant a step, the fourth-order method is off by under 0.1%. Insulin action adds up to about 0.05/min.
        steps = (int)Math.Clamp(Math.Ceiling(2 * minutes * model.FastestRate(action: 0.05)), 1, MostSteps);
        stride = new(number(minutes / steps));
        halfStepFade = number(Math.Exp(-minutes / steps / 2 / mealMemory));
    }

    public Belief<T> Advance(Belief<T> belief, T rate)
    {
        for (var k = 0; k < steps; k++)
        {
            var middle = belief.Meal * halfStepFade;
            var meal = new Nodes<T>(belief.Meal, middle, middle * halfStepFade);
            belief = new(plant.Step(belief.State, meal, new(rate), stride), meal.End);
        }

        return belief;
    }
}

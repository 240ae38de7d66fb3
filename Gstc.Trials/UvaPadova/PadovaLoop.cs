using Gstc.Model;

namespace Gstc.Trials;

/// <summary>A run on the UVA/Padova plant, a value for each whole minute. It ends early if glucose reaches zero.</summary>
/// <param name="Glucose">Plasma glucose, mg/dL.</param>
/// <param name="Subcutaneous">Glucose under the skin, mg/dL.</param>
/// <param name="Insulin">The rate delivered from that minute on, mU/min.</param>
internal sealed record PadovaTrace(double[] Glucose, double[] Subcutaneous, double[] Insulin)
{
    public bool ReachedZero => Glucose[^1] <= 0;
}

/// <summary>A sampled controller in closed loop with the UVA/Padova plant.</summary>
internal static class PadovaLoop
{
    /// <summary>The controller reads subcutaneous glucose every <paramref name="sampleTime"/> minutes. A meal is served in the minute that holds its time.</summary>
    public static PadovaTrace Run<TState>(PadovaPatient patient, Protocol protocol, int sampleTime, IController<TState> controller, int refinement = 1)
    {
        var (body, last, meals) = (new PadovaBody(patient, refinement), (int)protocol.Duration, protocol.Meals);
        var (glucose, subcutaneous, insulin) = (new double[last + 1], new double[last + 1], new double[last + 1]);
        var (memory, rate, nextMeal) = (controller.Initial, 0.0, 0);
        for (var minute = 0; ; minute++)
        {
            if (minute % sampleTime == 0)
            {
                // As on the Bergman plant, a command that is negative or no number delivers nothing.
                var decision = controller.Step(memory, minute, body.SubcutaneousGlucose);
                (memory, rate) = (decision.Next, decision.Rate > 0 && double.IsFinite(decision.Rate) ? decision.Rate : 0);
            }

            (glucose[minute], subcutaneous[minute], insulin[minute]) = (body.Glucose, body.SubcutaneousGlucose, rate);
            if (minute == last)
            {
                return new(glucose, subcutaneous, insulin);
            }

            if (!(body.Glucose > 0))
            {
                return new(glucose[..(minute + 1)], subcutaneous[..(minute + 1)], insulin[..(minute + 1)]);
            }

            var grams = 0.0;
            for (; nextMeal < meals.Count && meals[nextMeal].At < minute + 1; nextMeal++)
            {
                grams += meals[nextMeal].Carbs;
            }

            body.Advance(grams, rate);
        }
    }
}

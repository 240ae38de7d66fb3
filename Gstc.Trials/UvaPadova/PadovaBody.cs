namespace Gstc.Trials;

/// <summary>One UVA/Padova patient, advanced a minute at a time by the classical Runge-Kutta method.</summary>
internal sealed class PadovaBody(PadovaPatient patient, int refinement = 1)
{
    private const double EatingRate = 5000, MgPerGram = 1000;

    /// <summary>Less than this many mg in the gut is nothing. Emptying it saves the exponentials and keeps subnormal numbers out.</summary>
    private const double Crumb = 1e-6;
    private const int MostSteps = 1000;

    private readonly PadovaModel model = patient.Model;

    /// <summary>Two steps a minute keep the published patients within 0.02 mg/dL; one does not. Faster patients get more.</summary>
    private readonly double leastSteps = Math.Max(2, patient.Model.FastestRate);
    private PadovaState state = patient.Start;
    private double uneaten, meal = patient.Start.Q1 + patient.Start.Q2;
    private bool eating;

    /// <summary>Plasma glucose, mg/dL.</summary>
    public double Glucose => state.Gp / model.Vg;

    /// <summary>Glucose under the skin, where a sensor sits, mg/dL.</summary>
    public double SubcutaneousGlucose => state.Gs / model.Vg;

    /// <summary>
    /// Serves <paramref name="grams"/> and infuses <paramref name="rate"/> mU/min for one minute. If plasma glucose reaches
    /// zero it is left there, and the run must end: the equations mean nothing beyond.
    /// </summary>
    public void Advance(double grams, double rate)
    {
        var eaten = Eat(grams);
        var input = new PadovaInput(eaten, meal > Crumb ? 1 / meal : 0, rate * PadovaPatient.PmolPerMilliunit / model.BW);
        var steps = refinement * (int)Math.Min(Math.Ceiling(Math.Max(leastSteps, model.TissueRate(state))), MostSteps);
        var h = 1.0 / steps;
        for (var k = 0; k < steps; k++)
        {
            Step(input, h);
            if (!(state.Gp > 0))
            {
                state = state with { Gp = 0 };
                return;
            }
        }
    }

    /// <summary>
    /// The mg eaten in this minute. Food is eaten at 5 g/min. The meal's size starts from what the stomach holds at the first
    /// mouthful and grows with each one.
    /// </summary>
    private double Eat(double grams)
    {
        uneaten += grams * MgPerGram;
        var eaten = Math.Min(uneaten, EatingRate);
        uneaten -= eaten;
        if (eaten > 0)
        {
            meal = (eating ? meal : state.Q1 + state.Q2) + eaten;
        }
        else if (state.Q1 + state.Q2 + state.Q3 is > 0 and < Crumb)
        {
            state = state with { Q1 = 0, Q2 = 0, Q3 = 0 };
        }

        eating = eaten > 0;
        return eaten;
    }

    private void Step(in PadovaInput input, double h)
    {
        var (at, next) = (state, state);
        ReadOnlySpan<double> weights = [1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6], reaches = [0.5, 0.5, 1, 0];
        for (var stage = 0; stage < 4; stage++)
        {
            var rate = model.Rate(at, input);
            next = next.After(h * weights[stage], rate);
            at = state.After(h * reaches[stage], rate);
        }

        state = next;
    }
}

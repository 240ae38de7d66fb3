namespace Gstc.Model.Tests;

/// <summary>
/// The closed loop written again from its equations, sharing no arithmetic with the product: Heun's method at a small fixed
/// step, meals as two compartments, and the observer integrated like the plant.
/// </summary>
internal sealed class ReferenceLoop(Study study, Scenario scenario, int stepsPerMinute)
{
    private readonly double[] ramp = Doubles(study.Ramp.Low, study.Ramp.High);
    private readonly double[] gains = Doubles(study.Gains.Kappa1, study.Gains.Kappa2, study.Device.PumpMax);
    private readonly double[][] funnels = [.. new[] { study.Gains.FunnelX, study.Gains.FunnelI }.Select(funnel => Doubles(funnel.P, funnel.Q, funnel.Mu))];
    private readonly Patient model = study.AssumedPatient;
    private readonly bool continuous = study.IsContinuous;

    /// <summary>Glucose at each whole minute. Meals, samples, changes and jumps must fall on steps.</summary>
    public List<double> Run()
    {
        var start = scenario.Start ?? new(scenario.Patient.GB, 0, 0);

        // g, X, I, X̂, Î and the two compartments of the gut.
        double[] y = [start.Glucose, start.Action, start.Insulin, 0, 0, 0, 0];
        var (first, second, trial) = (new double[7], new double[7], new double[7]);
        var (glucose, patient, held, h) = (new List<double>(), scenario.Patient, 0.0, 1.0 / stepsPerMinute);
        var stepsPerSample = (int)Math.Round(study.Device.SampleTime.ToDouble() * stepsPerMinute);
        for (var k = 0; k <= scenario.Duration * stepsPerMinute; k++)
        {
            var t = (double)k / stepsPerMinute;
            if (k % stepsPerMinute == 0)
            {
                glucose.Add(y[0]);
            }

            y[5] += scenario.Meals.Sum(meal => meal.At == t ? 800 * meal.Carbs : 0);
            patient = scenario.Changes.FirstOrDefault(change => change.Minute == t, new(t, patient)).Patient;
            held = !continuous && k % stepsPerSample == 0 ? Command(t, y[0] + scenario.SensorError.At(t), y[3], y[4]) : held;
            Rates(t, y, patient, held, first);
            for (var i = 0; i < 7; i++)
            {
                trial[i] = y[i] + (h * first[i]);
            }

            Rates(t + (h * 0.999999), trial, patient, held, second);
            for (var i = 0; i < 7; i++)
            {
                y[i] += h * (first[i] + second[i]) / 2;
            }
        }

        return glucose;
    }

    private static double[] Doubles(params Exact[] numbers) => [.. numbers.Select(number => number.ToDouble())];

    private static double Smooth(double s) => s <= 0 ? 0 : s >= 1 ? 1 : (3 * s * s) - (2 * s * s * s);

    private double Command(double t, double reading, double x, double i)
    {
        var xRef = gains[0] * Smooth((reading - ramp[0]) / (ramp[1] - ramp[0]));
        var iRef = gains[1] * Smooth((xRef - x) / Width(funnels[0]));
        return gains[2] * Smooth((iRef - i) / Width(funnels[1]));

        double Width(double[] funnel) => ((funnel[0] - funnel[1]) * Math.Exp(-funnel[2] * t)) + funnel[1];
    }

    private void Rates(double t, double[] y, Patient p, double held, double[] rates)
    {
        var u = continuous
            ? Command(t, y[0], y[1] - scenario.ActionEstimateError.At(t), y[2] - scenario.InsulinEstimateError.At(t))
            : Math.Max(0, held + scenario.PumpError.At(t));
        rates[0] = (-p.SG * (y[0] - p.GB)) - (y[1] * y[0]) + (y[6] / 40 / 120) + scenario.Disturbance.At(t);
        rates[1] = (-p.P2 * y[1]) + (p.P3 * y[2]);
        rates[2] = (-p.N * (y[2] + p.IB)) + (u / p.V);
        rates[3] = (-model.P2 * y[3]) + (model.P3 * y[4]);
        rates[4] = (-model.N * (y[4] + model.IB)) + (held / model.V);
        rates[5] = -y[5] / 40;
        rates[6] = (y[5] - y[6]) / 40;
    }
}

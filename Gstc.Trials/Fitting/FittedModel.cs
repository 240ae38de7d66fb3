using Gstc.Model;

namespace Gstc.Trials;

/// <summary>All that a log can tell of a patient. Of P3, P2, n and V only one product shows in glucose, and the three lags can be swapped.</summary>
/// <param name="Basal">The rate on which the patient rests, mU/min.</param>
/// <param name="GB">The glucose at that rest, mg/dL.</param>
/// <param name="SG">The rate at which glucose returns to it, 1/min.</param>
/// <param name="Gain">The insulin action of each mU/min above basal that is kept up, P3/(P2·n·V), 1/mU.</param>
/// <param name="Lags">The time constants from the pump to that action, longest first, minutes.</param>
/// <param name="GlucoseVolume">The dL through which a meal spreads if all of it reaches the blood.</param>
/// <param name="PeakTime">When a meal's rate peaks, minutes.</param>
internal sealed record FittedModel(double Basal, double GB, double SG, double Gain, double[] Lags, double GlucoseVolume, double PeakTime)
{
    /// <summary>V, L. It only sets the scale of plasma insulin, and is about that of the Medtronic model's patients.</summary>
    private const double Volume = 100;

    /// <summary>The observer does not know τ, so that is the shortest lag. With the longest as 1/n, a proof needs far fewer boxes than with it as 1/P2.</summary>
    public Runner Runner
    {
        get
        {
            var n = 1 / Lags[0];
            var p2 = 1 / Lags[1];
            var patient = new Patient(SG, p2, Gain * p2 * n * Volume, n, GB, Basal / (n * Volume), Volume) { InsulinLag = Lags[2] };
            return new(patient, new(PeakTime, 1000, GlucoseVolume));
        }
    }

    /// <summary>The logarithm of the share by which glucose has fallen from rest, four hours after a bolus of an hour's basal insulin.</summary>
    public double BolusEffect()
    {
        const double BolusMinutes = 60, Minutes = 240;
        var body = new LaggedBody<Real>(0);
        var patient = Runner.Patient;
        body.Seat(0, patient, patient.Rest);
        for (var step = 0; step < Minutes / LogGrid.Step; step++)
        {
            var bolus = step == 0 ? Basal * BolusMinutes / LogGrid.Step : 0;
            body.Step(new(0), new(Basal + bolus), new(LogGrid.Step));
        }

        return Math.Log(Math.Max(1 - (body.Glucose.Value / GB), 1e-12));
    }

    /// <summary>The same patient, described about the basal rate on which they rest at <paramref name="glucose"/>. That rate may not be positive.</summary>
    public FittedModel RestingAt(double glucose)
    {
        var effectiveness = SG * GB / glucose;
        return this with { Basal = Basal + ((effectiveness - SG) / Gain), GB = glucose, SG = effectiveness };
    }
}

using System.Globalization;
using Gstc.Model;

namespace Gstc.Verify.Tuning;

/// <summary>
/// Gains as six numbers of like size, measured in the study's own physiology, so that one point means much the same for a
/// larger meal or another pump. Funnels keep one width: a proof for all time must hold at the final width anyway.
/// </summary>
internal sealed class GainSpace
{
    /// <summary>The fastest inner loop allowed in continuous time, 1/min. A narrower I-funnel gains next to nothing and is slow to simulate.</summary>
    private const double Stiffest = 60;

    /// <summary>A unit step moves an end of the ramp by this share of the safe range.</summary>
    private const double RampScale = 0.3;

    /// <summary>No gain goes further than exp of this from its scale.</summary>
    private const double Reach = 7;

    private readonly Study study;
    private readonly double top, span, action, insulin, widthI, leastWidthI;

    /// <summary>The low limit, how far a patient rests above it, and the lasting action that would take them there.</summary>
    private readonly double low, headroom, bearable;

    public GainSpace(Study study)
    {
        var (patient, pumpMax) = (study.AssumedPatient, study.Device.PumpMax.ToDouble());
        (this.study, top, span) = (study, study.AimedRange.High.ToDouble(), (study.AimedRange.High - study.AimedRange.Low).ToDouble());

        low = study.SafeRange.Low.ToDouble();
        headroom = Math.Max(patient.GB - low, low / 4);
        bearable = Math.Max(patient.SG, 0.002) * headroom / low;

        // The insulin action that alone takes up the largest meal at the top of the range, and never quite 0.
        action = (study.Meals.MaxRate.ToDouble() + (span / 1000)) / top;

        // Ψ's slope times ū/V over ρ_I is the rate of the inner loop. A sampled one corrects Î in one sample at best.
        var push = Psi.SteepestSlope.ToDouble() * pumpMax / patient.V;
        leastWidthI = study.IsContinuous ? push / Stiffest : 0;
        widthI = study.IsContinuous ? 2 * leastWidthI : push * study.Device.SampleTime.ToDouble();

        // A device asks for all that the pump can hold; the continuous loop must track its reference, so it asks for what holds that action.
        insulin = study.IsContinuous ? action * patient.P2 / patient.P3 : pumpMax / (patient.V * patient.N);
    }

    public IEnumerable<double[]> Starts() => study.Population.InsulinLag == 0 ? PromptStarts() : [.. LaggedStarts(), .. PromptStarts().Where((_, k) => k % 3 == 0)];

    /// <summary>
    /// Gains that give more insulin than a fasting patient could bear, and rest on cutting it in time. The action follows the reading along
    /// a wide ramp, and plasma insulin may overshoot to get it there sooner. The X-funnel is <paramref name="width"/> times κ1.
    /// </summary>
    public IEnumerable<double[]> CuttingStarts(double width)
    {
        var insulinPerAction = study.AssumedPatient.P2 / study.AssumedPatient.P3;
        double[] starts = [low - 30, low, low + 30];
        double[] strengths = [1.3, 2.5, 5];
        double[] overshoots = [1.5, 4];
        return
            from start in starts
            from strength in strengths
            from overshoot in overshoots
            let kappa1 = strength * bearable
            select PointOf((start, start + 160), kappa1, width * kappa1, overshoot * Math.Max(1, width) * kappa1 * insulinPerAction, widthI);
    }

    /// <summary>A point that asks for less insulin at every reading. A <paramref name="step"/> of 1 raises the ramp by a tenth of the range, and takes a seventh off κ1 and κ2.</summary>
    public static double[] Softer(double[] point, double step) => [.. point.Zip([1 / 3.0, 1 / 3.0, -0.15, 0.15, -0.15, 0], (at, slope) => at + (step * slope))];

    /// <summary>The point of the study's own gains, with their final widths.</summary>
    public double[] Own()
    {
        var (gains, ramp) = (study.Gains, (study.Ramp.Low.ToDouble(), study.Ramp.High.ToDouble()));
        return PointOf(ramp, gains.Kappa1.ToDouble(), gains.FunnelX.Q.ToDouble(), gains.Kappa2.ToDouble(), gains.FunnelI.Q.ToDouble());
    }

    /// <summary>The gains at a point, rounded as they will be written, so that what is scored is what is certified.</summary>
    public Gains At(double[] point)
    {
        var tick = study.GlucoseUnit == GlucoseUnit.MmolPerL ? study.GlucoseUnit.InMgPerDl() / 20 : 1;
        var end = RampEnd(point[1], Quantity.RampEnd);
        var start = Exact.Min(RampEnd(point[0], Quantity.RampStart), end - tick);
        var kappa1 = Scaled(action, point[2]);
        return new(
            Round(kappa1, Quantity.Action),
            Round(Scaled(insulin, point[4]), Quantity.Insulin),
            Funnel.Constant(Round(Scaled(kappa1, point[3]), Quantity.Action)),
            Funnel.Constant(Round(Math.Max(leastWidthI, Scaled(widthI, point[5])), Quantity.Insulin)),
            new Bounds(start, end));

        Exact RampEnd(double at, Quantity limits) => tick * Math.Round(
            Math.Clamp(top + (RampScale * span * at), limits.Min.ToDouble() + 1, limits.Max.ToDouble() - 1) / tick.ToDouble());
    }

    private static double Scaled(double scale, double exponent) => scale * Math.Exp(Math.Clamp(exponent, -Reach, Reach));

    private static Exact Round(double value, Quantity limits) =>
        Exact.Parse(Math.Clamp(value, limits.Min.ToDouble(), limits.Max.ToDouble()).ToString("e2", CultureInfo.InvariantCulture));

    /// <summary>Weak to strong gains, on ramps that begin below, at and above the highest glucose at rest.</summary>
    private IEnumerable<double[]> PromptStarts()
    {
        var rest = Math.Min(study.Population.GB.High.ToDouble(), top - (span / 4));
        double[] starts = study.IsContinuous ? [rest - span, rest - (span / 2), rest] : [rest - (span / 5), rest + study.Device.SensorError.ToDouble(), (rest + top) / 2];
        return
            from start in starts
            from strength in new[] { -1.0, -0.3, 0.4 }
            from width in new[] { -1.0, 0 }
            select new[] { (start - top) / (RampScale * span), 0, strength, width, 0, 0 };
    }

    /// <summary>
    /// Insulin that lags cannot be taken back in time, so these cap it near what would hold a fasting patient at the low limit, and
    /// cut it on a ramp that starts there. The width of the I-funnel sets how far below basal it then goes.
    /// </summary>
    private IEnumerable<double[]> LaggedStarts()
    {
        var patient = study.AssumedPatient;
        double[] starts = [low + (headroom / 10), low + (headroom / 2)];
        double[] shares = [0.4, 0.6, 0.85];
        double[] widths = [0.5, 1];
        return
            from start in starts
            from share in shares
            from width in widths
            select PointOf((start, start + (2 * headroom)), 5 * bearable, bearable / 2, share * bearable * patient.P2 / patient.P3, width * widthI);
    }

    private double[] PointOf((double Start, double End) ramp, double kappa1, double funnelX, double kappa2, double funnelI) =>
    [
        (ramp.Start - top) / (RampScale * span), (ramp.End - top) / (RampScale * span),
        Math.Log(kappa1 / action), Math.Log(funnelX / kappa1), Math.Log(kappa2 / insulin), Math.Log(funnelI / widthI),
    ];
}

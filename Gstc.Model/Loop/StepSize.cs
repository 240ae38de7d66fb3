namespace Gstc.Model;

/// <summary>How finely a loop must be integrated.</summary>
internal static class StepSize
{
    private const double Longest = 0.5;

    private const double StepsPerTimeConstant = 8;

    private static readonly double Slope = Psi.SteepestSlope.ToDouble();

    /// <summary>The simulator's step, in minutes, for a patient whose insulin action is now <paramref name="action"/>.</summary>
    public static double For(in Patient patient, double action, double feedbackRate)
    {
        // A runaway controller can make X as large as it likes; past 100/min the run has long since broken every claim.
        var size = Math.Abs(action) < 100 ? Math.Abs(action) : 0;
        return Math.Min(Longest, 1 / ((StepsPerTimeConstant * patient.FastestRate(size)) + feedbackRate));
    }

    /// <summary>What a lagging sensor adds, in the place of a <see cref="FeedbackRate"/>, 1/min.</summary>
    public static double SensorRate(Device device) => StepsPerTimeConstant * device.SensorRate;

    /// <summary>
    /// A bound on the rates that a continuous law adds to the plant's own once its funnels are narrowest, 1/min.
    /// The three nested loops' gains a, b and c enter the characteristic polynomial as s³ + a·s² + ab·s + abc.
    /// </summary>
    public static double FeedbackRate(ControlLaw law, in Patient patient)
    {
        var gains = law.Law;
        var a = gains.PumpMax.Value * Slope / (patient.V * law.WidthI(double.MaxValue));
        var b = gains.Kappa2.Value * Slope * patient.P3 / law.WidthX(double.MaxValue);
        var c = gains.Kappa1.Value * Slope * Math.Abs(gains.RampStart.Value + gains.RampWidth.Value) / gains.RampWidth.Value;
        return a + Math.Sqrt(a * b) + Math.Cbrt(a * b * c);
    }
}

using System.Runtime.CompilerServices;

namespace Gstc.Model;

/// <summary>The law acting at every instant on true glucose and on estimates that are off by the scenario's errors.</summary>
internal sealed class ContinuousLoop(Study study, Scenario scenario) : Loop(scenario)
{
    private static readonly double Slope = Psi.SteepestSlope.ToDouble();

    private readonly ControlLaw law = new(study);
    private double since;
    private (double Value, double Slope, double Until) errorX, errorI;

    /// <summary>
    /// A bound on the rates that the law adds to the plant's own once its funnels are narrowest, 1/min.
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

    protected override double Begin(double minute, in State<Real> state)
    {
        (since, errorX, errorI) = (minute, Scenario.ActionEstimateError.PieceAt(minute), Scenario.InsulinEstimateError.PieceAt(minute));
        Observe(minute, state);
        return Math.Min(errorX.Until, errorI.Until);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double Advance(in Bergman<Real> plant, double minute, double step, (double, double, double) disturbance, ref State<Real> state)
    {
        var flow = new Flow(this, plant, minute, step, disturbance);
        var before = Command;
        state = RungeKutta.Step(ref flow, state, step);
        Observe(minute + step, state);
        return (before + Command) / 2 * step;
    }

    protected override double FeedbackRate(in Patient patient) => FeedbackRate(law, patient);

    private void Observe(double minute, in State<Real> state)
    {
        var stages = Evaluate(minute, state);
        Record(minute, stages.Rate, stages);
    }

    private ControlStages Evaluate(double minute, in State<Real> state) => law.Evaluate(
        minute,
        state.G.Value,
        new(state.X.Value - errorX.Value - (errorX.Slope * (minute - since)), state.I.Value - errorI.Value - (errorI.Slope * (minute - since))));

    private readonly record struct Flow(ContinuousLoop Loop, Bergman<Real> Plant, double Minute, double Step, (double, double, double) Disturbance) : IFlow<Real>
    {
        public State<Real> Rate(int node, in State<Real> state) =>
            Plant.Rate(state, At(Disturbance, node), Loop.Evaluate(Minute + (node * Step / 2), state).Rate);
    }
}

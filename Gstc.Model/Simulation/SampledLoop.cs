using System.Runtime.CompilerServices;

namespace Gstc.Model;

/// <summary>A controller that reads every <paramref name="sampleTime"/> minutes and holds its rate in between.</summary>
internal sealed class SampledLoop<TState>(double sampleTime, IController<TState> controller, Scenario scenario) : Loop(scenario)
{
    private TState memory = controller.Initial;
    private int samples;
    private (double Minute, double Value, double Slope) pumpError;

    /// <summary>Snapped to a whole minute where rounding alone keeps it off one.</summary>
    private double NextSample => samples * sampleTime is var minute && Math.Abs(minute - Math.Round(minute)) < 1e-9 ? Math.Round(minute) : samples * sampleTime;

    protected override double Begin(double minute, in State<Real> state)
    {
        if (minute >= NextSample)
        {
            var decision = controller.Step(memory, minute, state.G.Value + Scenario.SensorError.At(minute));
            (memory, samples) = (decision.Next, samples + 1);
            Record(minute, decision.Rate, decision.Stages);
        }

        var (value, slope, until) = Scenario.PumpError.PieceAt(minute);
        pumpError = (minute, value, slope);
        return Math.Min(NextSample, until);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double Advance(in Bergman<Real> plant, double minute, double step, (double, double, double) disturbance, ref State<Real> state)
    {
        var flow = new Flow(plant, disturbance, (DeliveredAt(minute), DeliveredAt(minute + (step / 2)), DeliveredAt(minute + step)));
        state = RungeKutta.Step(ref flow, state, step);
        return flow.Delivered.Middle * step;
    }

    /// <summary>A command that is no number delivers nothing; the trajectory's rate still shows it.</summary>
    private double DeliveredAt(double minute) =>
        Command + pumpError.Value + (pumpError.Slope * (minute - pumpError.Minute)) is var asked && asked > 0 && double.IsFinite(asked) ? asked : 0;

    private readonly record struct Flow(Bergman<Real> Plant, (double, double, double) Disturbance, (double Start, double Middle, double End) Delivered) : IFlow<Real>
    {
        public State<Real> Rate(int node, in State<Real> state) => Plant.Rate(state, At(Disturbance, node), At(Delivered, node));
    }
}

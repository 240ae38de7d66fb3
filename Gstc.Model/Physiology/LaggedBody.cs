using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>A state that follows a source with a time constant.</summary>
internal static class Lag
{
    [MethodImpl(AggressiveInlining)]
    public static T Rate<T>(T inverseTime, T source, T state)
        where T : IReal<T> => inverseTime * (source - state);
}

/// <summary>
/// The Bergman model with a pump and a sensor under the skin: the action on glucose follows X by A' = (X − A)/τ, and the sensor sees s, with
/// s' = (g − s)/τ_s. Either lag may be 0. This is their only statement outside the proof.
/// </summary>
internal struct LaggedBody<T>(double sensorLag) : IPatientBody<T>
    where T : struct, ILanes<T>
{
    private readonly T sensorRate = sensorLag > 0 ? 1 / sensorLag : 0;
    private Bergman<T> plant;

    /// <summary>1/τ, or 0 without a lag.</summary>
    private T insulinRate;
    private LaggedState state;

    public readonly T Glucose => state.Bergman.G;

    public readonly T Sensed => sensorLag > 0 ? state.Sensed : state.Bergman.G;

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Step(in Nodes<T> food, in Nodes<T> insulin, in Stride<T> stride)
    {
        var flow = new LaggedFlow(in plant, insulinRate, sensorRate, food, insulin);
        state = RungeKutta.Step(ref flow, state, stride);
    }

    public void Seat(int lane, in Patient patient, in PatientState start)
    {
        Become(lane, patient);
        Lanewise.SetEach(ref state.Bergman, lane, start.InReals);
        Lanewise.Set(ref state.Action, lane, start.LaggedAction ?? start.Action);
        Lanewise.Set(ref state.Sensed, lane, start.Sensed ?? start.Glucose);
    }

    [MethodImpl(AggressiveInlining)]
    public void Become(int lane, in Patient patient)
    {
        Lanewise.SetEach(ref plant, lane, patient.Plant);
        Lanewise.Set(ref insulinRate, lane, patient.InsulinLag > 0 ? 1 / patient.InsulinLag : 0);
    }

    /// <summary>What the sensor sees moves as far.</summary>
    public void MoveGlucose(T glucose)
    {
        state.Sensed += glucose - state.Bergman.G;
        state.Bergman = state.Bergman with { G = glucose };
    }

    public readonly PatientState StateOf(int lane) => PatientState.Of(state.Bergman, lane) with
    {
        LaggedAction = insulinRate[lane] > 0 ? state.Action[lane] : null,
        Sensed = sensorLag > 0 ? state.Sensed[lane] : null,
    };

    private struct LaggedState : IState<T, LaggedState>
    {
        public State<T> Bergman;
        public T Action, Sensed;

        [MethodImpl(AggressiveInlining)]
        public readonly LaggedState After(T minutes, in LaggedState rate) =>
            new() { Bergman = Bergman.After(minutes, rate.Bergman), Action = Action + (minutes * rate.Action), Sensed = Sensed + (minutes * rate.Sensed) };
    }

    private readonly ref struct LaggedFlow(ref readonly Bergman<T> plant, T insulinRate, T sensorRate, Nodes<T> food, Nodes<T> insulin) : IFlow<LaggedState>
    {
        private readonly ref readonly Bergman<T> plant = ref plant;

        [MethodImpl(AggressiveInlining)]
        public LaggedState Rate(int stage, in LaggedState state)
        {
            var (g, x, i) = (state.Bergman.G, state.Bergman.X, state.Bergman.I);
            var action = T.Select(T.GreaterThan(insulinRate, 0), state.Action, x);
            return new()
            {
                Bergman = new(plant.GlucoseRate(g, action, food[stage]), plant.ActionRate(x, i), plant.InsulinRate(i, insulin[stage])),
                Action = Lag.Rate(insulinRate, x, state.Action),
                Sensed = Lag.Rate(sensorRate, g, state.Sensed),
            };
        }
    }
}

using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>The Bergman model as a body: insulin enters plasma at once, and the sensor sees plasma glucose.</summary>
internal struct BergmanBody<T> : IPatientBody<T>
    where T : struct, ILanes<T>
{
    public Bergman<T> Plant;
    public State<T> State;

    public readonly T Glucose => State.G;

    public readonly T Sensed => State.G;

    [MethodImpl(AggressiveInlining)]
    public void Step(in Nodes<T> food, in Nodes<T> insulin, in Stride<T> stride) => State = Plant.Step(State, food, insulin, stride);

    public void Seat(int lane, in Patient patient, in PatientState start)
    {
        Become(lane, patient);
        Lanewise.SetEach(ref State, lane, start.InReals);
    }

    [MethodImpl(AggressiveInlining)]
    public void Become(int lane, in Patient patient) => Lanewise.SetEach(ref Plant, lane, patient.Plant);

    [MethodImpl(AggressiveInlining)]
    public void MoveGlucose(T glucose) => State = State with { G = glucose };

    [MethodImpl(AggressiveInlining)]
    public readonly PatientState StateOf(int lane) => PatientState.Of(State, lane);
}

namespace Gstc.Model;

/// <summary>
/// Always asks for the pump's limit. It is of use only behind the guard, where it gives all the insulin that is safe.
/// </summary>
internal sealed class GreedyController(Study study) : IController<ValueTuple>
{
    private readonly double rate = study.Device.PumpMax.RoundDown();

    public ValueTuple Initial => default;

    public Decision<ValueTuple> Step(ValueTuple state, double minute, double reading) => new(rate, state);
}

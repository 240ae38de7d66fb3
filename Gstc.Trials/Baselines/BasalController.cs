using Gstc.Model;

namespace Gstc.Trials;

/// <summary>The assumed patient's basal rate whatever the reading: the floor that any controller must beat.</summary>
internal sealed class BasalController(Study study) : IController<ValueTuple>
{
    private readonly double rate = Math.Min(study.AssumedPatient.BasalRate, study.Device.PumpMax.RoundDown());

    public ValueTuple Initial => default;

    public Decision<ValueTuple> Step(ValueTuple state, double minute, double reading) => new(rate, state);
}

using Gstc.Model;

namespace Gstc.Trials;

/// <summary>The assumed patient's basal rate whatever the reading: the floor that any controller must beat.</summary>
/// <remarks>A UVA/Padova patient gets their own, whatever an estimator assumes.</remarks>
internal sealed class BasalController(Study study) : IController<ValueTuple>
{
    private readonly double rate = Math.Min(
        study.Population.Padova?.BasalRate ?? study.AssumedPatient.BasalRate, study.Device.PumpMax.RoundDown());

    public ValueTuple Initial => default;

    public Decision<ValueTuple> Step(ValueTuple state, double minute, double reading) => new(rate, state);
}

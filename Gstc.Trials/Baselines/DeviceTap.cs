using Gstc.Model;

namespace Gstc.Trials;

/// <summary>
/// Listens to a controller that is on a study's device already. It is for one run forward in time, and not for a
/// search that branches.
/// </summary>
internal sealed class DeviceTap<TState>(Study study, IController<TState> controller) : IController<TState>, IOnDevice
{
    /// <summary>Is told of each minute and reading, and gives what the device is shown in its place.</summary>
    public Func<double, double, double>? Show { get; init; }

    /// <summary>Gets each decision of the guard.</summary>
    public List<GuardStages>? Guarded { get; init; }

    public Study Study => study;

    public TState Initial => controller.Initial;

    private double Shown { get; set; }

    public Decision<TState> Step(TState state, double minute, double reading)
    {
        Shown = Show?.Invoke(minute, reading) ?? reading;
        var decision = controller.Step(state, minute, Shown);
        if (decision.Guard is { } stages)
        {
            Guarded?.Add(stages);
        }

        return decision;
    }

    public TState Given(TState state, double reading, Decision<TState> decision, double rate) =>
        controller.Given(state, Shown, decision, rate);
}

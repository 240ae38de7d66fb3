using Gstc.Model;

namespace Gstc.Properties;

/// <summary>A sampled loop.</summary>
internal abstract class DeviceLoop(Study study, string? name, DoserSource dosers) : ClosedLoop(study, name)
{
    /// <summary>The law in lanes takes no missing reading.</summary>
    public DoserSource Dosers => Assumptions.MayMissReadings ? dosers with { Observer = null } : dosers;

    /// <summary>Hands the controller to a tool that needs to know the type of its state.</summary>
    public abstract TResult Use<TResult>(IControllerUse<TResult> use);
}

/// <summary>The <paramref name="controller"/> is already behind the study's guard and on its steps.</summary>
internal sealed class DeviceLoop<TState>(Study study, IController<TState> controller, string? name) : DeviceLoop(study, name, DoserSource.Of(controller))
{
    public override TResult Use<TResult>(IControllerUse<TResult> use) => use.With(controller);

    internal override Trajectory Simulate(Scenario scenario, int refinement, CancellationToken cancellation) =>
        Simulator.Run(Study, scenario, controller, refinement, cancellation);
}

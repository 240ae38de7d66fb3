using Gstc.Model;

namespace Gstc.Properties;

/// <summary>A sampled loop. Its members build the tools that need to know the type of the controller's state.</summary>
internal abstract class DeviceLoop(Study study, string? name) : ClosedLoop(study, name)
{
    public SearchResult Search(IEnumerable<SearchPlan> plans, SearchOptions options, Workers workers) =>
        SearchResult.Of(this, [.. plans.SelectMany(plan => Candidates(plan, options, workers))], options, workers);

    public abstract IEnumerable<Scenario> Candidates(SearchPlan plan, SearchOptions options, Workers workers);

    /// <summary>The same loop with a fault of this <paramref name="size"/> between the controller and the patient.</summary>
    public abstract DeviceLoop With(Fault fault, double size);
}

internal sealed class DeviceLoop<TState>(Study study, IController<TState> controller, string? name) : DeviceLoop(study, name)
{
    internal override Trajectory Simulate(Scenario scenario, int refinement, CancellationToken cancellation) =>
        Simulator.Run(Study, scenario, controller, refinement, cancellation);

    public override IEnumerable<Scenario> Candidates(SearchPlan plan, SearchOptions options, Workers workers) =>
        new DeviceSearch<TState>(this, controller, plan, workers).Candidates(options);

    public override DeviceLoop With(Fault fault, double size) =>
        new DeviceLoop<FaultyState<TState>>(Study, new FaultyController<TState>(this, controller, fault, size), Controller);

    internal override Batch NewBatch(Timetable clock) => controller is ObserverController observer
        ? new DeviceBatch<ObserverLanes>(this, clock, new(observer))
        : new DeviceBatch<ControllerLanes<TState>>(this, clock, new(controller));
}

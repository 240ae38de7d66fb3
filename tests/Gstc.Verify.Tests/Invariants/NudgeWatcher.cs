using Gstc.Verify.Checking;

namespace Gstc.Verify.Tests.Invariants;

/// <summary>The shipped Kalman filter, with the range of what its updates do to X̂ and Î.</summary>
internal sealed class NudgeWatcher(Study study) : IController<EkfState>
{
    private readonly EkfController filter = new(study);
    private Nudges seen;

    public EkfState Initial => filter.Initial;

    public static Nudges Over(Study study, IEnumerable<Scenario> scenarios)
    {
        var watcher = new NudgeWatcher(study);
        foreach (var scenario in scenarios)
        {
            Simulator.Run(study, scenario, watcher);
        }

        return watcher.seen;
    }

    public Decision<EkfState> Step(EkfState state, double minute, double reading)
    {
        var updated = filter.Update(state, reading).Mean;
        seen = new(seen.Action.Hull(updated.Action - state.Mean.Action), seen.Insulin.Hull(updated.Insulin - state.Mean.Insulin));
        return filter.Step(state, minute, reading);
    }
}

using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Eight copies of a sampled controller.</summary>
internal interface IDeviceLanes
{
    void Reset();

    /// <summary>One sample. The <paramref name="truth"/> is there for measuring an estimator, never for control.</summary>
    Stages<Lanes> Act(double minute, in State<Lanes> truth, Lanes reading);
}

/// <summary>The law and its observer, all in lanes.</summary>
internal struct ObserverLanes(ObserverController controller) : IDeviceLanes
{
    private readonly ControlLaw widths = controller.Law;
    private readonly Law<Lanes> law = InLanes(controller.Law);
    private readonly Observer<Lanes> observer = controller.Observer.Select(number => (Lanes)number.Value);
    private Lanes action, insulin;

    public static Law<Lanes> InLanes(ControlLaw law)
    {
        var (kappa1, kappa2, rampStart, rampWidth, pumpMax) = law.Law;
        return new(kappa1.Value, kappa2.Value, rampStart.Value, rampWidth.Value, pumpMax.Value);
    }

    public void Reset() => (action, insulin) = (0, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public Stages<Lanes> Act(double minute, in State<Lanes> truth, Lanes reading)
    {
        var stages = law.Evaluate(reading, action, insulin, widths.WidthX(minute), widths.WidthI(minute));
        (action, insulin) = observer.Advance(action, insulin, stages.Rate);
        return stages;
    }
}

/// <summary>Any controller, stepped lane by lane while the plant stays in lanes.</summary>
internal readonly struct ControllerLanes<TState>(IController<TState> controller) : IDeviceLanes
{
    public TState[] States { get; } = new TState[Lanes.Count];

    public void Reset() => Array.Fill(States, controller.Initial);

    public Stages<Lanes> Act(double minute, in State<Lanes> truth, Lanes reading)
    {
        var all = default(Stages<Lanes>);
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            var decision = controller.Step(States[lane], minute, reading[lane]);
            var stages = decision.Stages.GetValueOrDefault();
            States[lane] = decision.Next;
            InputLanes.Put(ref all, lane, [stages.ActionReference, stages.ActionError, stages.InsulinReference, stages.InsulinError, decision.Rate]);
        }

        return all;
    }
}

using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>A controller in each lane, with its memory, for one run forward in time.</summary>
internal interface IDoser<T>
    where T : struct, ILanes<T>
{
    /// <summary>One sample. A controller without stages leaves all but the rate at 0.</summary>
    Stages<T> Decide(double minute, T reading);
}

/// <summary>Any one controller.</summary>
internal struct Doser<TState>(IController<TState> controller, TState memory) : IDoser<Real>
{
    public TState Memory = memory;

    [MethodImpl(AggressiveInlining)]
    public Stages<Real> Decide(double minute, Real reading)
    {
        var decision = controller.Step(Memory, minute, reading.Value);
        Memory = decision.Next;
        return decision.InStages;
    }
}

/// <summary>Steps one doser after another while the body stays in lanes. A lane without one keeps its last rate, or 0.</summary>
internal sealed class DoserLanes<T>(IDoser<Real>?[] dosers) : IDoser<T>
    where T : struct, ILanes<T>
{
    private Stages<T> all;

    /// <summary>Asks that lane no more.</summary>
    public void Stop(int lane) => dosers[lane] = null;

    public Stages<T> Decide(double minute, T reading)
    {
        for (var lane = 0; lane < dosers.Length; lane++)
        {
            if (dosers[lane] is { } doser)
            {
                Lanewise.SetEach(ref all, lane, doser.Decide(minute, reading[lane]));
            }
        }

        return all;
    }
}

/// <summary>The law and its observer, all in lanes. The controllers share their funnels, and the last fills the spare lanes.</summary>
internal sealed class ObserverLanes<T> : IDoser<T>
    where T : struct, ILanes<T>
{
    private readonly ControlLaw funnels;
    private readonly Law<T> law;
    private readonly Observer<T> observer;
    private T action, insulin;

    public ObserverLanes(ObserverController[] controllers)
    {
        funnels = controllers[0].Law;
        for (var lane = 0; lane < T.Count; lane++)
        {
            var controller = controllers[Math.Min(lane, controllers.Length - 1)];
            Lanewise.SetEach(ref law, lane, controller.Law.Law);
            Lanewise.SetEach(ref observer, lane, controller.Observer);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public Stages<T> Decide(double minute, T reading)
    {
        var stages = law.Evaluate(reading, action, insulin, funnels.WidthX(minute), funnels.WidthI(minute));
        (action, insulin) = observer.Advance(action, insulin, stages.Rate);
        return stages;
    }
}

/// <summary>Starts runs of one controller, whatever the type of its state.</summary>
internal sealed record DoserSource(Func<IDoser<Real>> StartAlone, ObserverController? Observer)
{
    public static DoserSource Of<TState>(IController<TState> controller) =>
        new(
            () => new Doser<TState>(controller, controller.Initial),
            controller is ObserverController { Steps.Rate: 0 } observer ? observer : null);

    /// <summary>A doser that has seen no reading, with one of the <paramref name="sources"/> in each of the first lanes.</summary>
    public static IDoser<T> Start<T>(DoserSource[] sources)
        where T : struct, ILanes<T> =>
        Array.TrueForAll(sources, source => source.Observer?.Law.HasFunnelsOf(sources[0].Observer!.Law) == true)
            ? new ObserverLanes<T>(Array.ConvertAll(sources, source => source.Observer!))
            : new DoserLanes<T>(Array.ConvertAll(sources, source => source.StartAlone()));

    /// <summary>The same with this controller in so many <paramref name="lanes"/>.</summary>
    public IDoser<T> Start<T>(int lanes)
        where T : struct, ILanes<T> => Start<T>([.. Enumerable.Repeat(this, lanes)]);
}

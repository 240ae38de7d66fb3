using System.Runtime.CompilerServices;

namespace Gstc.Model;

/// <summary>The sampled device that the invariant proves safe: the law with the exact zero-order-hold observer.</summary>
public sealed class ObserverController : IController<Estimate>
{
    /// <summary>The controller of a sampled <paramref name="study"/>.</summary>
    public ObserverController(Study study)
    {
        ArgumentNullException.ThrowIfNull(study);
        InputException.Unless(!study.IsContinuous, "device.sample_time", "the observer needs a sample time", "Give one above 0.");
        var model = study.AssumedPatient;
        Law = new(study);
        Steps = DoseSteps.Of(study.Device);
        Observer = new(Transition.Over(study.Device.SampleTime.ToDouble(), model.P2, model.P3, model.N), 1 / model.V, model.N * model.IB);
    }

    /// <summary>At rest: X̂ = Î = 0.</summary>
    public Estimate Initial => default;

    internal ControlLaw Law { get; }

    internal Observer<Real> Observer { get; }

    internal DoseSteps Steps { get; }

    /// <summary>One sample. Pure and free of allocation; see <see cref="ControlLaw.Evaluate"/> for missing readings.</summary>
    /// <remarks>A certificate covers a run from <see cref="Initial"/> in which sample k is given k·T as its
    /// <paramref name="minute"/>. The rate is rounded down to the study's dose step, and
    /// <see cref="ControlStages.Rate"/> is the law's before that.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Decision<Estimate> Step(Estimate state, double minute, double reading)
    {
        var stages = Law.Evaluate(minute, reading, state);
        var rate = Steps.Down(stages.Rate);
        return new(rate, Advance(state, rate)) { Stages = stages };
    }

    /// <inheritdoc/>
    public Estimate Given(Estimate state, double reading, Decision<Estimate> decision, double rate) =>
        Advance(state, rate);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Estimate Advance(Estimate state, double rate)
    {
        var (action, insulin) = Observer.Advance(state.Action, state.Insulin, rate);
        return new(action.Value, insulin.Value);
    }
}

/// <summary>Advances X̂ and Î by one sample. <c>BasalOutflow</c> is the model's n·I_b.</summary>
internal readonly record struct Observer<T>(Transition<T> Transition, T InverseVolume, T BasalOutflow)
    where T : IReal<T>
{
    /// <summary>w = u/V − n·I_b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Inflow(T rate) => (rate * InverseVolume) - BasalOutflow;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (T Action, T Insulin) Advance(T action, T insulin, T rate)
    {
        var inflow = Inflow(rate).Named("inflow");
        return (Transition.Action(action, insulin, inflow), Transition.Insulin(insulin, inflow));
    }

    public Observer<TOther> Select<TOther>(Func<T, TOther> convert)
        where TOther : IReal<TOther> => new(Transition.Select(convert), convert(InverseVolume), convert(BasalOutflow));
}

using System.Runtime.CompilerServices;

namespace Gstc.Model;

/// <summary>A sampled controller. Searches branch from a state, so a step must not change the state it is given.</summary>
/// <typeparam name="TState">All that the controller remembers between samples.</typeparam>
public interface IController<TState>
{
    /// <summary>The state before the first reading.</summary>
    TState Initial { get; }

    /// <summary>Decides the rate to hold from <paramref name="minute"/> on. The <paramref name="reading"/> is in mg/dL, or NaN if missing.</summary>
    Decision<TState> Step(TState state, double minute, double reading);

    /// <summary>
    /// The state for the next sample, when the guard or the pump's steps let only this <paramref name="rate"/> through.
    /// The other arguments are those of <see cref="Step"/> and its result. A controller that keeps count of insulin
    /// should implement it.
    /// </summary>
    TState Given(TState state, double reading, Decision<TState> decision, double rate) => decision.Next;
}

/// <summary>What the guard made of one request.</summary>
/// <param name="Request">The rate that the controller asked for, mU/min.</param>
/// <param name="Shadow">The guard's pessimistic copy of the patient's glucose, mg/dL; NaN if it has lost that.</param>
/// <param name="WasCut">Whether it gave less than the request, after the pump's limits and steps.</param>
public readonly record struct GuardStages(double Request, double Shadow, bool WasCut);

/// <summary>What one step of a controller decides.</summary>
/// <typeparam name="TState">All that the controller remembers between samples.</typeparam>
/// <param name="Rate">The insulin rate to hold until the next sample, mU/min.</param>
/// <param name="Next">The state for the next sample.</param>
public readonly record struct Decision<TState>(double Rate, TState Next)
{
    /// <summary>The three stages behind the rate, where the controller has them.</summary>
    public ControlStages? Stages { get; init; }

    /// <summary>What the guard did, where there is one.</summary>
    public GuardStages? Guard { get; init; }

    /// <summary>All but the rate are 0 where the controller has no stages.</summary>
    internal Stages<Real> InStages
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var stages = Stages.GetValueOrDefault();
            return new(stages.ActionReference, stages.ActionError, stages.InsulinReference, stages.InsulinError, Rate);
        }
    }
}

/// <summary>Something done with a controller whatever its state's type, so that the state is never boxed.</summary>
internal interface IControllerUse<out TResult>
{
    TResult With<TState>(IController<TState> controller);
}

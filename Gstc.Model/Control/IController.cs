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
}

/// <summary>What one step of a controller decides.</summary>
/// <typeparam name="TState">All that the controller remembers between samples.</typeparam>
/// <param name="Rate">The insulin rate to hold until the next sample, mU/min.</param>
/// <param name="Next">The state for the next sample.</param>
public readonly record struct Decision<TState>(double Rate, TState Next)
{
    /// <summary>The three stages behind the rate, where the controller has them.</summary>
    public ControlStages? Stages { get; init; }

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

using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>The states of a system of equations, or their rates.</summary>
internal interface IState<T, TState>
{
    /// <summary>This state after <paramref name="minutes"/> at a constant <paramref name="rate"/>.</summary>
    TState After(T minutes, in TState rate);
}

/// <summary>The right-hand side of a system during one integration step.</summary>
internal interface IFlow<TState>
{
    /// <summary>The rates at the step's start (<paramref name="stage"/> 0), its middle (1 and 2) or its end (3).</summary>
    TState Rate(int stage, in TState state);
}

/// <summary>An input at the start, the middle and the end of one integration step.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly record struct Nodes<T>(T Start, T Middle, T End)
{
    [MethodImpl(AggressiveInlining)]
    public Nodes(T held)
        : this(held, held, held)
    {
    }

    /// <summary>Its value at a <paramref name="stage"/> of <see cref="IFlow{TState}.Rate"/>.</summary>
    public T this[int stage]
    {
        [MethodImpl(AggressiveInlining)]
        get => stage == 0 ? Start : stage == 3 ? End : Middle;
    }
}

/// <summary>The length of an integration step with its fractions, which are divided once for many steps.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Stride<T>(T minutes)
    where T : IReal<T>
{
    public readonly T Whole = minutes, Half = minutes / T.FromInteger(2), Third = minutes / T.FromInteger(3), Sixth = minutes / T.FromInteger(6);
}

/// <summary>The classical fourth-order method.</summary>
internal static class RungeKutta
{
    /// <remarks>As a loop it needs few enough registers for a processor that has sixteen, and the rates are inlined once.</remarks>
    [MethodImpl(AggressiveInlining)]
    public static TState Step<T, TState, TFlow>(ref TFlow flow, TState state, in Stride<T> stride)
        where T : IReal<T>
        where TState : struct, IState<T, TState>
        where TFlow : struct, IFlow<TState>, allows ref struct
    {
        var at = state;
        var sum = state;
        for (var stage = 0; ; stage++)
        {
            var rate = flow.Rate(stage, at);
            sum = sum.After(stage is 0 or 3 ? stride.Sixth : stride.Third, rate);
            if (stage == 3)
            {
                return sum;
            }

            at = state.After(stage == 2 ? stride.Whole : stride.Half, rate);
        }
    }
}

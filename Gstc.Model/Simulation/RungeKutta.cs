using System.Runtime.CompilerServices;

namespace Gstc.Model;

/// <summary>The right-hand side of a loop during one integration step.</summary>
internal interface IFlow<T>
    where T : IReal<T>
{
    /// <summary>The rates at the step's start (<paramref name="node"/> 0), middle (1) or end (2).</summary>
    State<T> Rate(int node, in State<T> state);
}

/// <summary>The classical fourth-order method.</summary>
internal static class RungeKutta
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static State<T> Step<T, TFlow>(ref TFlow flow, in State<T> state, T minutes)
        where T : IReal<T>
        where TFlow : struct, IFlow<T>
    {
        var (half, third, sixth) = (minutes / T.FromInteger(2), minutes / T.FromInteger(3), minutes / T.FromInteger(6));
        var k1 = flow.Rate(0, state);
        var k2 = flow.Rate(1, state.After(half, k1));
        var k3 = flow.Rate(1, state.After(half, k2));
        var k4 = flow.Rate(2, state.After(minutes, k3));
        return state.After(sixth, k1).After(third, k2).After(third, k3).After(sixth, k4);
    }
}

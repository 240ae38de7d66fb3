using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>Glucose g, insulin action X and plasma insulin I, or their rates.</summary>
internal readonly record struct State<T>(T G, T X, T I)
    where T : IReal<T>
{
    /// <summary>This state after <paramref name="minutes"/> at a constant <paramref name="rate"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public State<T> After(T minutes, in State<T> rate) => new(G + (minutes * rate.G), X + (minutes * rate.X), I + (minutes * rate.I));
}

/// <summary>The Bergman minimal model. This is its only statement in the product.</summary>
internal readonly record struct Bergman<T>(T SG, T P2, T P3, T N, T GB, T IB, T V)
    where T : IReal<T>
{
    /// <summary>g' = −S_G·(g − G_b) − X·g + D.</summary>
    [MethodImpl(AggressiveInlining)]
    public T GlucoseRate(T glucose, T action, T meal) => (SG * (GB - glucose)) - (action * glucose) + meal;

    /// <summary>X' = −P2·X + P3·I.</summary>
    [MethodImpl(AggressiveInlining)]
    public T ActionRate(T action, T insulin) => (P3 * insulin) - (P2 * action);

    /// <summary>I' = −n·(I + I_b) + u/V.</summary>
    [MethodImpl(AggressiveInlining)]
    public T InsulinRate(T insulin, T pumpRate) => (pumpRate / V) - (N * (insulin + IB));

    [MethodImpl(AggressiveInlining)]
    public State<T> Rate(in State<T> state, T meal, T pumpRate) =>
        new(GlucoseRate(state.G, state.X, meal), ActionRate(state.X, state.I), InsulinRate(state.I, pumpRate));
}

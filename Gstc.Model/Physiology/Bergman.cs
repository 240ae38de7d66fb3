using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>Glucose g, insulin action X and plasma insulin I, or their rates.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly record struct State<T>(T G, T X, T I) : IState<T, State<T>>
    where T : IReal<T>
{
    [MethodImpl(AggressiveInlining)]
    public State<T> After(T minutes, in State<T> rate) => new(G + (minutes * rate.G), X + (minutes * rate.X), I + (minutes * rate.I));

    public State<TOther> Select<TOther>(Func<T, TOther> convert)
        where TOther : IReal<TOther> => new(convert(G), convert(X), convert(I));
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
    public T InsulinRate(T insulin, T pumpRate) => (pumpRate / V) - Clearance(insulin);

    [MethodImpl(AggressiveInlining)]
    public State<T> Rate(in State<T> state, T meal, T pumpRate) =>
        new(GlucoseRate(state.G, state.X, meal), ActionRate(state.X, state.I), InsulinRate(state.I, pumpRate));

    /// <summary>The state after one integration step.</summary>
    [MethodImpl(AggressiveInlining)]
    public State<T> Step(in State<T> state, in Nodes<T> meal, in Nodes<T> pumpRate, in Stride<T> stride)
    {
        var flow = new Driven(this, meal, new(pumpRate.Start / V, pumpRate.Middle / V, pumpRate.End / V));
        return RungeKutta.Step(ref flow, state, stride);
    }

    public Bergman<TOther> Select<TOther>(Func<T, TOther> convert)
        where TOther : IReal<TOther> => new(convert(SG), convert(P2), convert(P3), convert(N), convert(GB), convert(IB), convert(V));

    [MethodImpl(AggressiveInlining)]
    private T Clearance(T insulin) => N * (insulin + IB);

    /// <summary><see cref="Rate"/> with u/V worked out beforehand, since division is slow.</summary>
    private readonly struct Driven(Bergman<T> plant, Nodes<T> meal, Nodes<T> inflow) : IFlow<State<T>>
    {
        [MethodImpl(AggressiveInlining)]
        public State<T> Rate(int stage, in State<T> state) =>
            new(plant.GlucoseRate(state.G, state.X, meal[stage]), plant.ActionRate(state.X, state.I), inflow[stage] - plant.Clearance(state.I));
    }
}

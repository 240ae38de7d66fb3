using System.Runtime.CompilerServices;

namespace Gstc.Model;

/// <summary>
/// The solution of X' = −P2·X + P3·I, I' = −n·I + w over a fixed time with w held:
/// I ← II·I + IW·w and X ← XX·X + XI·I + XW·w.
/// </summary>
internal readonly record struct Transition<T>(T II, T IW, T XX, T XI, T XW)
    where T : IReal<T>
{
    /// <summary>The first <paramref name="terms"/> terms after the identity of the matrix exponential's series. P2 = n needs no special case.</summary>
    public static Transition<T> Series(T p2, T p3, T n, T minutes, int terms)
    {
        var (zero, one) = (T.FromInteger(0), T.FromInteger(1));
        var sum = new Transition<T>(one, zero, one, zero, zero);
        for (var k = terms; k >= 1; k--)
        {
            // Horner's rule: sum ← 1 + A·(minutes/k)·sum.
            var h = minutes / T.FromInteger(k);
            sum = new(
                one - (h * n * sum.II),
                h * (one - (n * sum.IW)),
                one - (h * p2 * sum.XX),
                h * ((p3 * sum.II) - (p2 * sum.XI)),
                h * ((p3 * sum.IW) - (p2 * sum.XW)));
        }

        return sum;
    }

    /// <summary>This transition followed by <paramref name="later"/>.</summary>
    public Transition<T> Then(in Transition<T> later) => new(
        later.II * II,
        (later.II * IW) + later.IW,
        later.XX * XX,
        (later.XX * XI) + (later.XI * II),
        (later.XX * XW) + (later.XI * IW) + later.XW);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Action(T action, T insulin, T inflow) => (XX * action) + (XI * insulin) + (XW * inflow);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Insulin(T insulin, T inflow) => (II * insulin) + (IW * inflow);

    public Transition<TOther> Select<TOther>(Func<T, TOther> convert)
        where TOther : IReal<TOther> => new(convert(II), convert(IW), convert(XX), convert(XI), convert(XW));
}

/// <summary>Transitions in doubles.</summary>
internal static class Transition
{
    /// <summary>Exact to rounding, by scaling and squaring. It uses + − × ÷ alone, so every machine gets the same bits.</summary>
    public static Transition<Real> Over(double minutes, double p2, double p3, double n)
    {
        var halvings = 0;
        for (; minutes * Math.Max(p2, n) > 0.5; halvings++)
        {
            minutes /= 2;
        }

        var transition = Transition<Real>.Series(p2, p3, n, minutes, 20);
        for (; halvings > 0; halvings--)
        {
            transition = transition.Then(transition);
        }

        return transition;
    }
}

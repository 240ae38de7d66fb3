using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Verify.Checking;

/// <summary>
/// Steps the cuts ahead on one side. With a and b the distances of g and z from the corner, a step gives g⁺ ≥ G + ρ·a + ρ·level·q·b and
/// z⁺ ≤ Z − Φ·b, and cut k says a + ℓ_k·b ≥ its room. So the next cut j is at least its value at (G, Z) plus a rebate Σ μ_k·room_k, for
/// any μ ≥ 0 with Σ μ_k ≤ ρ and Σ μ_k·ℓ_k ≤ ρ·level·q + Φᵀℓ_j. One instance serves one thread.
/// </summary>
internal sealed class CutsAhead<T>
    where T : struct, ILanes<T>
{
    private readonly bool below;
    private readonly int first;
    private readonly Slope steepest, direct;

    /// <summary>Entry 0 is the slope 0, for g itself. The last is repeated.</summary>
    private readonly Slope[] slopes;

    /// <summary>The parts of every ℓ_j and Φᵀℓ_j on I, X and A.</summary>
    private readonly SlopeParts onInsulin, onUpstream, onAction;

    /// <summary>In the rebate of cut j: μ_j and μ_(j+1).</summary>
    private readonly double[] ownWeight, nextWeight;

    private readonly T[] rooms;
    private double level;

    public CutsAhead(Premises premises, BoxShape shape, bool below)
    {
        var given = below ? shape.SlopesBelow : shape.SlopesAbove;
        this.below = below;
        first = below ? shape.Below : shape.Above;
        slopes = [default, .. given, given.LastOrDefault()];
        steepest = new(slopes.Max(slope => slope.Insulin), slopes.Max(slope => slope.Upstream), slopes.Max(slope => slope.Action));
        direct = premises.Sensitivity.Direct;
        onInsulin = PartsOf(slope => slope.Insulin);
        onUpstream = PartsOf(slope => slope.Upstream);
        onAction = PartsOf(slope => slope.Action);
        ownWeight = new double[slopes.Length + LaneWidth.Most];
        nextWeight = new double[slopes.Length + LaneWidth.Most];
        rooms = new T[slopes.Length];

        // Padded, so that lanes may be read past the last.
        SlopeParts PartsOf(Func<Slope, double> part) => new(
            [.. slopes.Select(part), .. new double[LaneWidth.Most]],
            [.. slopes.Select(premises.Sensitivity.Carried).Select(part), .. new double[LaneWidth.Most]]);
    }

    private int Count => slopes.Length - 2;

    /// <summary>Chooses μ for one box, whose g decays by at most <paramref name="decay"/>, for corners at or above <paramref name="lowestLevel"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Weigh(double decay, double lowestLevel)
    {
        level = lowestLevel;
        if (Count == 0)
        {
            return;
        }

        for (var j = 0; j <= Count; j += T.Count)
        {
            var insulin = Need.Of(onInsulin, j, decay, level * direct.Insulin);
            var upstream = Need.Of(onUpstream, j, decay, level * direct.Upstream);
            var action = Need.Of(onAction, j, decay, level * direct.Action);

            // Any share of the next cut is sound, as the scale then makes the blend fit.
            var share = T.ClampToUnit(T.MinNative(insulin.Share, T.MinNative(upstream.Share, action.Share)));
            var fit = T.MinNative(insulin.Fit(share), T.MinNative(upstream.Fit(share), action.Fit(share)));
            var scale = T.MinNative(fit, decay) * (1 - Premises.Slack);
            T.Store(scale * (1 - share), ownWeight.AsSpan(j));
            T.Store(scale * share, nextWeight.AsSpan(j));
        }
    }

    /// <summary>Writes the next cuts, and returns how far g⁺ is sure to stay inside the corner's. <paramref name="ownLevel"/> may differ from lane to lane.</summary>
    [MethodImpl(AggressiveOptimization)]
    public T Advance(Box box, in BodyRanges<T> now, in BodyRanges<T> next, T ownLevel, Boxes<T> successors)
    {
        if (Count == 0)
        {
            return 0;
        }

        // Scaling every μ down by level's share keeps them within both limits.
        var allowed = level > 0 ? T.ClampToUnit(ownLevel * ((1 - Premises.Slack) / level)) : 1;
        var from = now.Corner(below).Padded(steepest, 1);
        var cuts = box.Bounds.AsSpan(first, Count);
        for (var k = 0; k < cuts.Length; k++)
        {
            rooms[k + 1] = allowed * T.MaxNative(cuts[k] - from.Cut(slopes[k + 1]), 0);
        }

        rooms[^1] = rooms[^2];
        var to = next.Corner(below).Padded(steepest, -1);
        var nextCuts = successors.Bounds.AsSpan(first, Count);
        for (var k = 0; k < nextCuts.Length; k++)
        {
            nextCuts[k] = to.Cut(slopes[k + 1]) + Rebate(k + 1);
        }

        return Rebate(0);
    }

    /// <summary>Raises each cut of <paramref name="parts"/> from the one in <paramref name="successors"/> to its value at the corner of <paramref name="body"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Tighten(Boxes<T> successors, in BodyRanges<T> body, Boxes<T> parts)
    {
        var corner = body.Corner(below).Padded(steepest, -1);
        var loose = successors.Bounds.AsSpan(first, Count);
        var tight = parts.Bounds.AsSpan(first, loose.Length);
        for (var k = 0; k < loose.Length; k++)
        {
            tight[k] = T.MaxNative(loose[k], corner.Cut(slopes[k + 1]));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private T Rebate(int j) => (ownWeight[j] * rooms[j]) + (nextWeight[j] * rooms[j + 1]);

    private readonly record struct SlopeParts(double[] Own, double[] Carried);

    /// <summary>One part of ℓ_j and ℓ_(j+1), and how much of it a step offers. All are at least 0, so rounding is relative.</summary>
    private readonly record struct Need(T Own, T Next, T Offered, T Decay)
    {
        private const double Nothing = 1e-200;

        /// <summary>The share of ℓ_(j+1) at which a blend with Σ μ = ρ takes all that is offered.</summary>
        public T Share
        {
            [MethodImpl(AggressiveInlining)]
            get
            {
                var spare = Offered - (Decay * Own);
                var step = Decay * (Next - Own);
                return T.Select(T.GreaterThan(Next, Own), spare / (step + Nothing), 1);
            }
        }

        [MethodImpl(AggressiveInlining)]
        public static Need Of(SlopeParts parts, int j, double decay, double direct)
        {
            var own = T.Load(parts.Own.AsSpan(j));
            var next = T.Load(parts.Own.AsSpan(j + 1));
            var offered = T.Load(parts.Carried.AsSpan(j)) + (decay * direct);
            return new(own, next, offered, decay);
        }

        /// <summary>The largest Σ μ for which the blend takes no more than is offered.</summary>
        [MethodImpl(AggressiveInlining)]
        public T Fit(T share)
        {
            var blend = ((1 - share) * Own) + (share * Next);
            return T.Select(T.GreaterThan(blend, 0), Offered / (blend + Nothing), Decay);
        }
    }
}

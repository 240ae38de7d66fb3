using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Verify.Checking;

/// <summary>The ceiling on D over one substep.</summary>
/// <param name="Mean">Its mean.</param>
/// <param name="Most">Its largest value.</param>
/// <param name="Surge">The most by which its integral strays from that of its mean, mg/dL.</param>
internal readonly record struct Ceiling(double Mean, double Most, double Surge);

/// <summary>What one box's substep needs, the same in every lane.</summary>
/// <param name="Disturbance">The D that stands in for the true one while A and the ceiling are replaced by their means.</param>
/// <param name="AnyDisturbance">The true D.</param>
/// <param name="Wobble">g lies within its stand-in times 1 plus this, plus <paramref name="Surge"/>.</param>
/// <param name="Surge">From 0 to that of the ceiling.</param>
/// <param name="Swing">A lies within this of its mean.</param>
/// <param name="Bend">The stand-in for g keeps within this share of its change from a straight line.</param>
internal readonly record struct Substep(Interval Disturbance, Interval AnyDisturbance, Interval Wobble, Interval Surge, Interval Swing, Interval Bend);

/// <summary>Encloses g, s and δ = s − λ·g over a substep of h minutes.</summary>
internal sealed class GlucoseFlow<T>
    where T : struct, ILanes<T>
{
    private readonly Bergman<Interval> plant;
    private readonly Interval minutes, kept, renewed, ramp, weightedLag, typicalRate;

    public GlucoseFlow(Premises premises, BoxShape shape)
    {
        plant = premises.Plant;
        minutes = premises.Substep;
        if (shape.SensorWeight is { } weight)
        {
            var lag = premises.Sensing.Lag;
            kept = Flow.Decay(1 / lag, minutes);
            renewed = (1 - kept).Intersect(new(0, 1));
            ramp = Flow.WithLag(Flow.At(minutes), lag, 0, 0) / minutes;
            weightedLag = weight * lag;
            typicalRate = ((Interval)weight - 1) / weightedLag;
        }
    }

    /// <summary>g at the end of the substep. Its lower end meets the most action, and its upper end the least.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Intervals<T> Glucose(in Intervals<T> glucose, in Intervals<T> action, in Substep substep) =>
        new(Lowest(glucose.Lo, action.Hi, plant.GB.Lo, substep.Disturbance.Lo), -Lowest(-glucose.Hi, action.Lo, -plant.GB.Hi, -substep.Disturbance.Hi));

    /// <summary>s follows g with weights that sum to 1, and each end of g moves nearly in a straight line.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Intervals<T> Sensor(in Intervals<T> sensor, in Intervals<T> before, in Intervals<T> after, in Substep substep)
    {
        var share = ramp + (renewed * substep.Bend);
        var lowest = Follow(sensor.Lo, before.Lo, after.Lo, share).Lo;
        var highest = Follow(sensor.Hi, before.Hi, after.Hi, share).Hi;
        var stray = Intervals<T>.Up(Intervals<T>.Up(before.Hull(after).Magnitude * substep.Wobble.Hi) + substep.Surge.Hi);
        return new Intervals<T>(lowest, highest) + new Intervals<T>(-stray, stray).Scaled(renewed.Hi);
    }

    /// <summary>δ follows λ·τ_s·(S_G·(g − G_b) + (A − k)·g − D), which is linear in g and so lies between its values at g's two ends.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Intervals<T> SensorGap(in Intervals<T> gap, in Intervals<T> within, in Intervals<T> action, in Substep substep)
    {
        var excess = action + (substep.Swing - typicalRate);
        var pull = Pull(within.Lo, excess).Hull(Pull(within.Hi, excess)) - substep.AnyDisturbance;
        return Blend(gap, pull, renewed * weightedLag);
    }

    /// <summary>
    /// The lowest solution of g' = S_G·(G_b − g) − A·g + D, with S_G free to move. It moves one way only, by its first rate times h·φ(ζ),
    /// where φ(ζ) = (1 − exp(−ζ))/ζ for some ζ in (S_G + A)·h. Nothing divides by S_G + A, so it may be 0 or negative.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private T Lowest(T glucose, T action, double basal, double disturbance)
    {
        var distance = Intervals<T>.Down(basal - glucose);
        var pull = Intervals<T>.Down(T.MinNative(distance * plant.SG.Lo, distance * plant.SG.Hi));
        var rate = Intervals<T>.Down(Intervals<T>.Down(pull - Intervals<T>.Up(action * glucose)) + disturbance);

        // φ falls, so a fall is deepest for the least ζ, and a rise is smallest for the greatest.
        var falls = T.LessThan(rate, 0);
        var zeta = (action + T.Select(falls, plant.SG.Lo, plant.SG.Hi)) * minutes.Hi;

        // For ζ from −1/2 to 2, φ is within |ζ|³/14 of this. Slack covers the rounding of these few small numbers, and of h.
        var taylor = 1 + (zeta * ((zeta * (1.0 / 6)) - 0.5));
        var error = (T.Abs(zeta) * zeta * zeta * (1.0 / 14)) + Premises.Slack;
        var phi = taylor + T.Select(falls, error, -error);
        return Intervals<T>.Down(glucose + Intervals<T>.Down(rate * (phi * minutes.Hi)));
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private Intervals<T> Follow(T sensor, T before, T after, Interval share)
    {
        var start = new Intervals<T>(before, before);
        var behind = new Intervals<T>(sensor, sensor) - start;
        var change = new Intervals<T>(after, after) - start;
        return start + Blend(behind, change, share);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private Intervals<T> Pull(T glucose, in Intervals<T> excess)
    {
        var point = new Intervals<T>(glucose, glucose);
        return ((point - plant.GB) * plant.SG) + (excess * point);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private Intervals<T> Blend(in Intervals<T> old, in Intervals<T> drive, Interval share) => (old * kept) + (drive * share);
}

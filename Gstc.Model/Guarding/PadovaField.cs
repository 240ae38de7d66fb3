using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>
/// A convex bound on the tissue's uptake V·G/(K_m + G), with its parts, by which Z3 is led through it.
/// </summary>
/// <param name="Most">V at the shadow's X.</param>
/// <param name="MostAtAnchor">V at the anchor's.</param>
/// <param name="Level">G/(K_m + G) lies below a line that has this value at the anchor's G_t.</param>
/// <param name="Slope">And this slope.</param>
/// <param name="ActionChange">The shadow's X less the anchor's.</param>
/// <param name="TissueChange">The shadow's G_t less the anchor's.</param>
/// <param name="Bound">At least V times that line.</param>
internal readonly record struct UptakeBound<T>(
    T Most, T MostAtAnchor, T Level, T Slope, T ActionChange, T TissueChange, T Bound);

/// <summary>The arithmetic of a <see cref="PadovaShadow"/>.</summary>
internal readonly struct PadovaField<T> : IShadowField<T>
    where T : IOrdered<T>
{
    private readonly PadovaEquations<T> model;
    private readonly PadovaInsulin<T> last;
    private readonly T spread, uptake, limit, lastTissue, perDose, inverseVolume, plasmaGain, tissueGain;
    private readonly T tissueShare, mostSlope, halfSteepest;

    public PadovaField(PadovaShadow body, Func<Exact, T> number)
    {
        var (m, (alpha, beta)) = (body.Patient.Model, body.Gain);
        T[] corner = [.. body.LastInsulin.Select(number)];
        model = new(m, value => number(value), number(1 / (Exact)m.Vi));
        last = new(corner[0], corner[1], corner[2], corner[3], corner[4], corner[5], corner[6]);
        (spread, uptake) = (number(body.Spread), number(body.Uptake * m.Vg));
        (limit, lastTissue) = (number(body.Limit), number(body.LastTissue));
        (perDose, inverseVolume) = (number((Exact)PadovaSubject.PmolPerMilliunit / m.BW), number(1 / (Exact)m.Vg));
        (plasmaGain, tissueGain, tissueShare) = (number(alpha * m.Vg), number(beta * m.Vg), number(beta));
        mostSlope = number(beta > 0 ? (m.K1 * alpha) + (beta * ((m.Ksc * (1 - alpha)) - m.K2)) : 1);
        halfSteepest = number(m.Vmx * (1 + body.Spread) / 2);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Floor(in Anchor<T> anchor, in Shadow<T> y, T dose, ref Shadow<T> rate)
    {
        var (plasma, tissue) = (Plasma(y), Tissue(y));
        InsulinFloor(y, dose, ref rate);

        // Production is at least any share of the liver's output.
        var brake = T.MaxNative(
            model.LiverBrake(Delayed(y), spread).Named("stronger_brake"),
            model.LiverBrake(Delayed(y), -spread).Named("weaker_brake"));
        var output = model.Output(plasma, brake).Named("output");
        var inflow = ((T.ClampToUnit(anchor.Share) * output) - uptake).Named("inflow");

        rate[0] = model.SensorRate(plasma * inverseVolume, y[0]);
        rate[1] = model.PlasmaRate(plasma, tissue, inflow) - (plasmaGain * rate[0]);
        rate[2] = model.TissueRate(plasma, tissue, Uptake(anchor, y).Bound) - (tissueGain * rate[0]);
    }

    /// <summary>The product of the changes in V and in the line is at most a sum of squares.</summary>
    [MethodImpl(AggressiveInlining)]
    public UptakeBound<T> Uptake(in Anchor<T> anchor, in Shadow<T> y)
    {
        var (at, slope) = (T.MaxNative(anchor.Glucose, T.FromInteger(0)).Named("at"), Slope(anchor));
        var miss = (T.FromInteger(1) - (model.Km0 * anchor.Inverse)).Named("miss");
        var level = ((miss * miss) + (slope * at)).Named("level");
        var most = MostUptake(Action(y)).Named("most");
        var mostAtAnchor = MostUptake(anchor.Action).Named("most_at_anchor");
        var (dx, dg) = ((Action(y) - anchor.Action).Named("dx"), (Tissue(y) - at).Named("dg"));
        var bound = (most * level) + (slope * ((mostAtAnchor * dg) + (halfSteepest * ((dx * dx) + (dg * dg)))));
        return new(most, mostAtAnchor, level, slope, dx, dg, bound.Named("taken"));
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public T Room(in Anchor<T> anchor, in Shadow<T> y) =>
        mostSlope - (tissueShare * (MostUptake(Action(y)).Named("most") * Slope(anchor)));

    [MethodImpl(AggressiveInlining)]
    public T Margin(in Shadow<T> y) => (Plasma(y) * inverseVolume) - limit;

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public T Depth(in Shadow<T> y) => T.MinNative(
        T.MinNative(T.MinNative(Tissue(y) - lastTissue, last.Ip + y[3]), T.MinNative(last.X + y[4], last.I1 + y[5])),
        T.MinNative(T.MinNative(last.Id + y[6], last.Il + y[7]), T.MinNative(last.S1 + y[8], last.S2 + y[9])));

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public Anchor<T> Near(in Shadow<T> y)
    {
        var tissue = T.MaxNative(Tissue(y), T.FromInteger(0)).Named("at");
        var output = model.Output(Plasma(y), model.LiverBrake(Delayed(y), spread)).Named("output");
        var inverse = T.FromInteger(1) / (model.Km0 + tissue);
        return new(Action(y), tissue, inverse, T.ClampToUnit(output * T.FromInteger(1000)));
    }

    /// <summary>Insulin's equations are linear and certain, so they are their own floor.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void InsulinFloor(in Shadow<T> y, T dose, ref Shadow<T> rate)
    {
        var (plasma, liver, first) = ((-y[3]).Named("i_p"), (-y[7]).Named("i_l"), (-y[5]).Named("i_1"));
        var (depot, second) = ((-y[8]).Named("s_1"), (-y[9]).Named("s_2"));
        var r = model.InsulinRate(new(plasma, Action(y), first, Delayed(y), liver, depot, second), dose * perDose);
        (rate[3], rate[4], rate[5], rate[6], rate[7], rate[8], rate[9]) =
            (-r.Ip, -r.X, -r.I1, -r.Id, -r.Il, -r.S1, -r.S2);
    }

    [MethodImpl(AggressiveInlining)]
    private static T Action(in Shadow<T> y) => (-y[4]).Named("x");

    [MethodImpl(AggressiveInlining)]
    private static T Delayed(in Shadow<T> y) => (-y[6]).Named("i_d");

    [MethodImpl(AggressiveInlining)]
    private T Plasma(in Shadow<T> y) => (y[1] + (plasmaGain * y[0])).Named("plasma");

    [MethodImpl(AggressiveInlining)]
    public T Tissue(in Shadow<T> y) => (y[2] + (tissueGain * y[0])).Named("tissue");

    [MethodImpl(AggressiveInlining)]
    private T Slope(in Anchor<T> anchor) => (model.Km0 * (anchor.Inverse * anchor.Inverse)).Named("slope");

    /// <summary>V: the worst for either shift, and not negative, so that it is convex in X.</summary>
    [MethodImpl(AggressiveInlining)]
    private T MostUptake(T action) => T.MaxNative(
        T.MaxNative(
            model.MostUptake(action, spread).Named("stronger"), model.MostUptake(action, -spread).Named("weaker")),
        T.FromInteger(0));
}

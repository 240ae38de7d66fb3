using Gstc.Model;

namespace Gstc.Verify;

/// <summary>An instant and a value there.</summary>
internal readonly record struct Extreme(Instant<Real> At, double Value);

/// <summary>
/// Finds, in doubles, where each face is closest to failing. Nothing trusts it: it proposes margins, failing points and
/// chords, which exact arithmetic and Z3 then confirm. It uses + − × ÷ alone, so every machine proposes the same.
/// </summary>
/// <remarks>The slack is monotone in each variable but g and e_X, so those two are searched and the rest set to an end.</remarks>
internal sealed class FaceSearch
{
    private const int ScanSteps = 24;

    private readonly Cascade<Real> loop;
    private readonly Instant<Real> low, high;
    private readonly int refinements;

    /// <summary>Each of the <paramref name="refinements"/> narrows the place of an extreme by the golden ratio.</summary>
    public FaceSearch(Cascade<Exact> loop, Instant<Bounds> box, int refinements = 30)
    {
        this.loop = loop.Select((_, value) => new Real(value.ToDouble()));
        (low, high) = (box.Select(range => new Real(range.Low.ToDouble())), box.Select(range => new Real(range.High.ToDouble())));
        this.refinements = refinements;
    }

    /// <summary>The six margins of a continuous study in the order of <see cref="Face"/>, quickly and to about five digits. They prove nothing.</summary>
    public static double[] EstimateMargins(Study study)
    {
        var loop = Cascade.Of(study);
        var search = new FaceSearch(loop, Instants.Inside(study, loop), refinements: 10);
        return [.. Faces.All.Select(face => search.Worst(face).Value)];
    }

    /// <summary>The instant on <paramref name="face"/> with the least slack.</summary>
    public Extreme Worst(Face face)
    {
        var sign = face.Sign();
        if (face.Axis() == 'G')
        {
            var at = PushingGlucose(sign, (sign > 0 ? high : low).G) with { EX = sign, RhoX = high.RhoX, DX = (sign > 0 ? low : high).DX };
            return new(at, loop.Slack(face, at).Value);
        }

        return OverWidthsX(width =>
        {
            if (face.Axis() == 'X')
            {
                return WorstTracking(face, sign, width, ExtremeDemand(sign, sign * width));
            }

            // For e_X ≤ 0, I_ref is 0 and at rest, as at e_X = 0.
            return Least(0, 1, error => WorstTracking(face, error, width, ExtremeDemand(sign, error * width)));
        });
    }

    /// <summary>The least slack of an I face for E_X between two gaps, if W were the straight line between the two demands.</summary>
    public double WorstUnderChord(Face face, (double Gap, double Demand) from, (double Gap, double Demand) to) => OverWidthsX(width => from.Gap > width
        ? new(low, double.PositiveInfinity)
        : Least(from.Gap / width, Math.Min(1, to.Gap / width), error => WorstTracking(
            face, error, width, new(low, from.Demand + ((to.Demand - from.Demand) * ((error * width) - from.Gap) / (to.Gap - from.Gap)))))).Value;

    /// <summary>The largest W (<paramref name="sign"/> 1) or the least (−1) where E_X is <paramref name="gap"/>.</summary>
    public Extreme ExtremeDemand(int sign, double gap)
    {
        // Beyond the ramp W does not depend on g.
        var (start, end) = (loop.Law.RampStart.Value, (loop.Law.RampStart + loop.Law.RampWidth).Value);
        var least = Least(Math.Clamp(start, low.G.Value, high.G.Value), Math.Clamp(end, low.G.Value, high.G.Value), glucose =>
        {
            var at = PushingGlucose(sign, glucose);
            var (worstCorner, worstValue) = (0, double.PositiveInfinity);
            for (var corner = 0; corner < 4; corner++)
            {
                var value = -sign * loop.Demand(Corner(at, corner), gap).Value;
                (worstCorner, worstValue) = value < worstValue ? (corner, value) : (worstCorner, worstValue);
            }

            return new(Corner(at, worstCorner), worstValue);
        });
        return least with { Value = -sign * least.Value };

        Instant<Real> Corner(in Instant<Real> at, int corner) => at with { P2 = End(corner, 1).P2, DX = End(corner, 2).DX };
    }

    private static Extreme Lesser(in Extreme first, in Extreme second) => second.Value < first.Value ? second : first;

    private ref readonly Instant<Real> End(int corner, int bit) => ref (corner & bit) == 0 ? ref low : ref high;

    /// <summary>The meal, G_b and S_G that push glucose up (1) or down (−1) the most.</summary>
    private Instant<Real> PushingGlucose(int sign, Real glucose)
    {
        ref readonly var pushing = ref sign > 0 ? ref high : ref low;
        var restoresThatWay = sign * (pushing.GB - glucose).Value > 0;
        return low with { G = glucose, Meal = pushing.Meal, GB = pushing.GB, SG = restoresThatWay ? high.SG : low.SG, EI = 0, RhoI = high.RhoI };
    }

    /// <summary>The worst ends of the variables that W does not hold.</summary>
    private Extreme WorstTracking(Face face, double error, double width, in Extreme demand)
    {
        ref readonly var pushing = ref face.Sign() > 0 ? ref high : ref low;
        var at = demand.At with { EX = error, EI = face.Sign(), RhoX = width, IB = pushing.IB, DXRate = pushing.DXRate, DIRate = pushing.DIRate };
        var worst = new Extreme(at, double.PositiveInfinity);
        for (var corner = 0; corner < 16; corner++)
        {
            at = at with { P3 = End(corner, 1).P3, N = End(corner, 2).N, DI = End(corner, 4).DI, RhoI = End(corner, 8).RhoI };
            var slack = loop.Slack(face, at, demand.Value).Value;
            worst = slack < worst.Value ? new(at, slack) : worst;
        }

        return worst;
    }

    private Extreme OverWidthsX(Func<double, Extreme> worstAt) =>
        low.RhoX == high.RhoX ? worstAt(high.RhoX.Value) : Lesser(worstAt(high.RhoX.Value), worstAt(low.RhoX.Value));

    /// <summary>Scans an interval, then narrows in on every dip of the scan.</summary>
    private Extreme Least(double from, double to, Func<double, Extreme> function)
    {
        var best = function(from);
        var (before, here) = (double.PositiveInfinity, best.Value);
        for (var step = 0; step <= ScanSteps && from < to; step++)
        {
            var next = step < ScanSteps ? function(Place(step + 1)) : best with { Value = double.PositiveInfinity };
            best = Lesser(best, next);
            if (here < before && here <= next.Value)
            {
                best = Lesser(best, GoldenSection(Place(step - 1), Place(step + 1), function));
            }

            (before, here) = (here, next.Value);
        }

        return best;

        double Place(int step) => step <= 0 ? from : step >= ScanSteps ? to : from + ((to - from) * step / ScanSteps);
    }

    private Extreme GoldenSection(double from, double to, Func<double, Extreme> function)
    {
        const double Short = 0.3819660112501051;

        // The best place so far lies nearer to "from"; the interval turns round whenever that would change.
        var place = from + (Short * (to - from));
        var best = function(place);
        for (var step = 0; step < refinements; step++)
        {
            var other = place + (Short * (to - place));
            var value = function(other);
            (from, to, place, best) = value.Value < best.Value ? (place, to, other, value) : (other, from, place, best);
        }

        return best;
    }
}

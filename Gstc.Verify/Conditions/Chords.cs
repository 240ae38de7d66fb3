using Gstc.Model;

namespace Gstc.Verify;

/// <summary>A number that bounds W, for every value of the other variables, where E_X is <paramref name="Gap"/>.</summary>
internal readonly record struct ChordEnd(Exact Gap, Exact Demand);

/// <summary>Chooses the bounds on W for the X and I faces. A poor choice can only leave the face undecided, as Z3 proves every bound.</summary>
internal static class Chords
{
    private const int MaxHalvings = 8;

    /// <summary>An I face's ends from E_X = 0 to p_X, as few as keep a part of the face's positive <paramref name="margin"/>.</summary>
    public static List<ChordEnd> Plan(Face face, in Cascade<Exact> loop, FaceSearch search, double margin)
    {
        // An error in W reaches the slack multiplied by at most κ2·L/q_X. Chords may cost 3/4 of the margin, and rounding 1/8.
        var room = margin / 16 / (loop.Law.Kappa2 * Psi.SteepestSlope / loop.X.Q).ToDouble();
        var ends = new List<ChordEnd> { Rounded(0) };
        Cover(0, loop.X.P, 0);
        return ends;

        (double Gap, double Demand) Tight(Exact gap) => (gap.ToDouble(), search.ExtremeDemand(face.Sign(), gap.ToDouble()).Value);

        ChordEnd Rounded(Exact gap) => End(face, search, gap, room);

        void Cover(Exact from, Exact to, int halvings)
        {
            if (halvings == MaxHalvings || search.WorstUnderChord(face, Tight(from), Tight(to)) >= margin / 4)
            {
                ends.Add(Rounded(to));
                return;
            }

            Cover(from, (from + to) / 2, halvings + 1);
            Cover((from + to) / 2, to, halvings + 1);
        }
    }

    /// <summary>A short decimal that bounds W at <paramref name="gap"/>, with one to two times <paramref name="room"/> to spare.</summary>
    public static ChordEnd End(Face face, FaceSearch search, Exact gap, double room) =>
        new(gap, Decimals.Near(search.ExtremeDemand(face.Sign(), gap.ToDouble()).Value + (face.Sign() * 1.5 * room), room / 2));

    /// <summary>
    /// That <paramref name="demand"/> is on the safe side of the straight line between two ends, at <paramref name="gap"/>:
    /// below it for the upper face and above it for the lower.
    /// </summary>
    public static Formula Bounds(Face face, Term demand, Term gap, (Term Gap, Term Demand) from, (Term Gap, Term Demand) to) =>
        Bounds(face, demand, from.Demand + ((to.Demand - from.Demand) * (gap - from.Gap) / (to.Gap - from.Gap)));

    /// <summary>That <paramref name="demand"/> is on the safe side of <paramref name="bound"/>.</summary>
    public static Formula Bounds(Face face, Term demand, Term bound) => face.Sign() > 0 ? demand <= bound : demand >= bound;
}

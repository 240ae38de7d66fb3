using Gstc.Model;

namespace Gstc.Verify.Checking;

/// <summary>The mean of X over a stretch of time is <c>OfAction</c>·X(0) + <c>OfInsulin</c>·I(0) + <c>OfInflow</c>·w.</summary>
internal readonly record struct MeanAction(Interval OfAction, Interval OfInsulin, Interval OfInflow);

/// <summary>
/// Encloses the solution of X' = −P2·X + P3·I, I' = −n·I + w. The system is positive, so each entry of its transition
/// falls with P2 and n and rises with P3, and lies between its values at two corners even if the parameters move in time.
/// </summary>
internal static class Flow
{
    /// <summary>Above what 20 terms leave of the exponential's series when ‖A·t‖ ≤ 1: 2/21! &lt; 4e-20.</summary>
    private static readonly Interval Remainder = new(-4e-20, 4e-20);

    public static Transition<Interval> Over(Interval minutes, in Bergman<Interval> plant)
    {
        var (weak, strong) = (Solve(minutes, plant.P2.Hi, plant.N.Hi), Solve(minutes, plant.P2.Lo, plant.N.Lo));
        return new(
            weak.II.Hull(strong.II),
            weak.IW.Hull(strong.IW),
            weak.XX.Hull(strong.XX),
            (weak.XI * plant.P3.Lo).Hull(strong.XI * plant.P3.Hi),
            (weak.XW * plant.P3.Lo).Hull(strong.XW * plant.P3.Hi));
    }

    /// <summary>The entries lie between the corners at each instant, so their means do too.</summary>
    public static MeanAction Mean(Interval from, Interval minutes, in Bergman<Interval> plant)
    {
        var (weak, strong) = (Mean(from, minutes, plant.P2.Hi, plant.N.Hi), Mean(from, minutes, plant.P2.Lo, plant.N.Lo));
        return new(
            weak.OfAction.Hull(strong.OfAction),
            (weak.OfInsulin * plant.P3.Lo).Hull(strong.OfInsulin * plant.P3.Hi),
            (weak.OfInflow * plant.P3.Lo).Hull(strong.OfInflow * plant.P3.Hi));
    }

    /// <summary>exp(−rate·minutes), without <see cref="Math.Exp"/>, whose rounding is not specified.</summary>
    public static Interval Decay(Interval rate, Interval minutes) => Solve(minutes, rate, rate).XX.Intersect(new(0, 1));

    /// <summary>Integrates both equations: ∫I = (∫w − ΔI)/n and ∫X = (∫I − ΔX)/P2, with P3 = 1.</summary>
    private static MeanAction Mean(Interval from, Interval minutes, Interval p2, Interval n)
    {
        var (start, end) = (Solve(from, p2, n), Solve(from + minutes, p2, n));
        var scale = p2 * minutes;
        return new(
            (start.XX - end.XX) / scale,
            (((start.II - end.II) / n) + start.XI - end.XI) / scale,
            (((minutes + start.IW - end.IW) / n) + start.XW - end.XW) / scale);
    }

    /// <summary>The transition for constant parameters and P3 = 1, by scaling and squaring. ‖A‖ is at most P2 + n + 1.</summary>
    private static Transition<Interval> Solve(Interval minutes, Interval p2, Interval n)
    {
        var size = ((p2 + n + 1) * minutes).Magnitude;
        if (size > 1 && double.IsFinite(size))
        {
            var half = Solve(minutes / 2, p2, n);
            return half.Then(half);
        }

        return Transition<Interval>.Series(p2, 1, n, minutes, 20).Select(entry => size <= 1 ? entry + Remainder : double.NaN);
    }
}

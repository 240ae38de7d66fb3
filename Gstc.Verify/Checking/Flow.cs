using Gstc.Model;

namespace Gstc.Verify.Checking;

/// <summary>
/// X or A at some time, or its mean over a stretch, as <c>OfUpstream</c>·X(0) + <c>OfGap</c>·(A(0) − X(0)) + <c>OfInsulin</c>·I(0) +
/// <c>OfInflow</c>·w. Written with the gap, an uncertain lag moves no state in which A and X agree.
/// </summary>
internal readonly record struct ActionFlow(Interval OfUpstream, Interval OfGap, Interval OfInsulin, Interval OfInflow)
{
    /// <summary>It rises at least this fast with I(0), X(0) and A(0).</summary>
    public Slope Least => new(Math.Max(0, OfInsulin.Lo), Math.Max(0, (OfUpstream - OfGap).Lo), Math.Max(0, OfGap.Lo));

    public ActionFlow Hull(ActionFlow other) =>
        new(OfUpstream.Hull(other.OfUpstream), OfGap.Hull(other.OfGap), OfInsulin.Hull(other.OfInsulin), OfInflow.Hull(other.OfInflow));
}

/// <summary>
/// Encloses the chain I' = −n·I + w, X' = −P2·X + P3·I, A' = (X − A)/τ. It is a positive system, so each response falls with P2 and
/// n and rises with P3, and lies between its values at two corners even if those parameters move in time.
/// </summary>
internal static class Flow
{
    /// <summary>Above what 20 terms leave of the exponential's series when the matrix's norm is at most 1: 2/21! &lt; 4e-20.</summary>
    private static readonly Interval Remainder = new(-4e-20, 4e-20);

    /// <summary>The last link of a chain with these rates of decay, at some time or as a mean, after a unit was put in the first.</summary>
    public delegate Interval Response(params Interval[] rates);

    public static Response At(Interval minutes) => rates => Exponential(rates, minutes)[rates.Length - 1, 0];

    /// <summary>A further link that does not decay integrates the one before.</summary>
    public static Response MeanOver(Interval from, Interval minutes) => rates => (At(from + minutes)([.. rates, 0]) - At(from)([.. rates, 0])) / minutes;

    /// <summary>exp(−rate·minutes), without <see cref="Math.Exp"/>, whose rounding is not specified.</summary>
    public static Interval Decay(Interval rate, Interval minutes) => At(minutes)(rate).Intersect(new(0, 1));

    /// <summary>I + I_b as a multiple of itself at time 0, and of d/V.</summary>
    public static (Interval OfInsulin, Interval OfInflow) Insulin(Response response, Interval n) =>
        (response(n.Lo).Hull(response(n.Hi)), response(0, n.Lo).Hull(response(0, n.Hi)));

    /// <summary>A for a lag in <paramref name="lag"/>, or X for a lag of 0.</summary>
    public static ActionFlow Action(Response response, Interval p2, Interval p3, Interval n, Interval lag)
    {
        var weak = Corner(p2.Hi, p3.Lo, n.Hi);
        var strong = Corner(p2.Lo, p3.Hi, n.Lo);
        return weak.Hull(strong);

        ActionFlow Corner(Interval p2, Interval p3, Interval n)
        {
            // Each of these is a lagged response to a steady inflow. That rises from 0, so a longer lag gives less of it.
            var caughtUp = Lagged(0);
            var throughX = Lagged(0, p2);
            var throughBoth = Lagged(0, n, p2);
            return new(1 - (p2 * throughX), 1 - caughtUp, p3 * (throughX - (n * throughBoth)), p3 * throughBoth);
        }

        Interval Lagged(params Interval[] rates) => WithLag(response, lag.Lo, rates).Hull(WithLag(response, lag.Hi, rates));
    }

    /// <summary>A response as it is seen through one more lag.</summary>
    public static Interval WithLag(Response response, Interval lag, params Interval[] rates) => lag == 0 ? response(rates) : response([.. rates, 1 / lag]) / lag;

    /// <summary>exp(M·minutes), where M has −rates on its diagonal and ones just below it, by scaling and squaring.</summary>
    private static Interval[,] Exponential(Interval[] rates, Interval minutes)
    {
        var norm = ((rates.Aggregate((all, rate) => all.Hull(rate)).Magnitude + (Interval)1) * minutes).Magnitude;
        Rejection.Unless(double.IsFinite(norm), "a rate is too large to be enclosed");
        if (norm > 1)
        {
            var half = Exponential(rates, minutes / 2);
            return Triangle(rates.Length, (row, column) => Enumerable.Range(column, row - column + 1).Aggregate((Interval)0, (sum, k) => sum + (half[row, k] * half[k, column])));
        }

        // Horner's rule: sum ← 1 + M·(minutes/k)·sum.
        var sum = Triangle(rates.Length, (row, column) => row == column ? 1 : 0);
        for (var k = 20; k >= 1; k--)
        {
            var inner = sum;
            var share = minutes / k;
            sum = Triangle(rates.Length, (row, column) =>
                (row == column ? 1 : share * inner[row - 1, column]) - (share * rates[row] * inner[row, column]));
        }

        return Triangle(rates.Length, (row, column) => sum[row, column] + Remainder);
    }

    private static Interval[,] Triangle(int size, Func<int, int, Interval> entry)
    {
        var matrix = new Interval[size, size];
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                matrix[row, column] = entry(row, column);
            }
        }

        return matrix;
    }
}

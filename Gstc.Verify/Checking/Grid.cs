using System.Runtime.CompilerServices;

namespace Gstc.Verify.Checking;

/// <summary>One coordinate cut into cells.</summary>
internal sealed class Axis
{
    /// <param name="edges">Increasing, in quanta.</param>
    /// <param name="quantum">A power of two, so that the edges are exact doubles.</param>
    public Axis(int[] edges, double quantum)
    {
        Rejection.Unless(edges.Length >= 2 && edges.Zip(edges.Skip(1)).All(pair => pair.First < pair.Second), "the edges of an axis do not increase");
        Quanta = edges;

        // The last edge is repeated, so that lanes may be read past it.
        Edges = [.. edges.Concat(Enumerable.Repeat(edges[^1], Model.LaneWidth.Most)).Select(edge => edge * quantum)];
    }

    public int[] Quanta { get; }

    /// <summary>Cell k runs from edge k to edge k + 1.</summary>
    public double[] Edges { get; }

    public int Cells => Quanta.Length - 1;

    public Interval this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Edges[cell], Edges[cell + 1]);
    }

    /// <summary>The first and last cell whose union holds <paramref name="range"/>; false if the axis is too short, or for NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryLocate(Interval range, out int first, out int last)
    {
        first = CellOf(range.Lo);
        last = CellOf(range.Hi);
        return Edges[0] <= range.Lo && range.Lo <= range.Hi && range.Hi <= Edges[Cells];
    }

    /// <summary>The last cell that starts at or below <paramref name="value"/>, or else the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CellOf(double value)
    {
        var edges = Edges;
        var cell = 0;
        for (var count = Cells; count > 1; count -= count / 2)
        {
            // Without a branch, which would be mispredicted half the time.
            var half = count / 2;
            cell += half * (edges[cell + half] <= value ? 1 : 0);
        }

        return cell;
    }
}

/// <summary>
/// Cuts W into columns, Î into rows and A − X̂ into bands. It says only where to look for a box: a poor grid makes a check fail,
/// never pass.
/// </summary>
internal sealed class Grid
{
    /// <summary>Every stored bound stays within ± this many quanta, so that no difference overflows.</summary>
    public const int Reach = 1 << 29;

    /// <param name="shape">The bounds of its boxes.</param>
    /// <param name="exponents">For each bound, the power of two of which it is stored as a whole multiple.</param>
    /// <param name="columns">The edges of the columns, in quanta.</param>
    /// <param name="rows">Those of the rows.</param>
    /// <param name="bands">Those of the bands.</param>
    public Grid(BoxShape shape, int[] exponents, int[] columns, int[] rows, int[] bands)
    {
        Rejection.Unless(exponents.Length == shape.Size && exponents.All(exponent => exponent is >= -200 and <= 200), "a quantum is out of range");
        Shape = shape;
        Exponents = exponents;
        Quanta = Array.ConvertAll(exponents, exponent => Math.ScaleB(1, exponent));
        Columns = new(columns, Quanta[BoxShape.Drift]);
        Rows = new(rows, Quanta[BoxShape.Insulin]);
        Bands = new(bands, Quanta[BoxShape.ActionError]);
    }

    public BoxShape Shape { get; }

    public int[] Exponents { get; }

    public double[] Quanta { get; }

    public Axis Columns { get; }

    public Axis Rows { get; }

    public Axis Bands { get; }
}

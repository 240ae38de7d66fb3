namespace Gstc.Verify.Checking;

/// <summary>
/// Cuts W, Î and X − X̂ into cells. The grid says only where to look for a box: a poor one makes a check fail, never pass.
/// </summary>
internal sealed class Grid
{
    /// <summary>Every coordinate stays within ± this many quanta, so that no difference overflows.</summary>
    public const int Reach = 1 << 29;

    private readonly Box<double> quantum;

    /// <param name="exponents">Each coordinate's quantum is 2 to this power, so that whole quanta are exact doubles.</param>
    /// <param name="columns">Increasing cuts of W, in quanta.</param>
    /// <param name="rows">Increasing cuts of Î.</param>
    /// <param name="bands">Increasing cuts of X − X̂.</param>
    public Grid(Box<int> exponents, int[] columns, int[] rows, int[] bands)
    {
        (Exponents, Columns, Rows, Bands) = (exponents, Checked(columns), Checked(rows), Checked(bands));
        quantum = new(Power(exponents.Drift), Power(exponents.Insulin), Power(exponents.ActionError), Power(exponents.InsulinError), Power(exponents.Glucose));

        static double Power(int exponent) => exponent is >= -200 and <= 200 ? Math.ScaleB(1, exponent) : throw new InvalidDataException("a quantum is out of range");
        static int[] Checked(int[] cuts) => cuts.Length >= 2 && cuts[0] >= -Reach && cuts[^1] <= Reach && cuts.Zip(cuts.Skip(1)).All(pair => pair.First < pair.Second)
            ? cuts
            : throw new InvalidDataException("the cuts of an axis do not increase");
    }

    public Box<int> Exponents { get; }

    public int[] Columns { get; }

    public int[] Rows { get; }

    public int[] Bands { get; }

    public Box<double> Quantum => quantum;

    /// <summary>The first and last cell of an axis whose union holds <paramref name="range"/>; false if the axis is too short.</summary>
    public static bool TryLocate(int[] cuts, Quanta range, out int first, out int last)
    {
        var (lo, hi) = (cuts.AsSpan().BinarySearch(range.Lo), cuts.AsSpan().BinarySearch(range.Hi));
        (first, last) = (lo >= 0 ? lo : ~lo - 1, (hi >= 0 ? hi : ~hi) - 1);
        return first >= 0 && first <= last && last < cuts.Length - 1;
    }

    /// <summary>The part of <paramref name="range"/> in one cell of an axis.</summary>
    public static Quanta Clip(int[] cuts, int cell, Quanta range) => new(Math.Max(range.Lo, cuts[cell]), Math.Min(range.Hi, cuts[cell + 1]));

    public Box<Interval> Values(in Box<Quanta> box) => new(
        Values(box.Drift, quantum.Drift),
        Values(box.Insulin, quantum.Insulin),
        Values(box.ActionError, quantum.ActionError),
        Values(box.InsulinError, quantum.InsulinError),
        Values(box.Glucose, quantum.Glucose));

    /// <summary>Rounds outward to whole quanta, at least one apart; false for NaN and for values out of reach.</summary>
    public bool TryRound(in Box<Interval> box, out Box<Quanta> rounded)
    {
        var valid = true;
        rounded = new(
            Round(box.Drift, quantum.Drift),
            Round(box.Insulin, quantum.Insulin),
            Round(box.ActionError, quantum.ActionError),
            Round(box.InsulinError, quantum.InsulinError),
            Round(box.Glucose, quantum.Glucose));
        return valid;

        Quanta Round(Interval value, double unit)
        {
            var (lo, hi) = (Math.Floor(value.Lo / unit), Math.Floor(value.Hi / unit) + 1);
            valid &= lo >= -Reach && lo < hi && hi <= Reach;
            return new((int)lo, (int)hi);
        }
    }

    private static Interval Values(Quanta range, double unit) => new(range.Lo * unit, range.Hi * unit);
}

namespace Gstc.Model;

/// <summary>
/// What is known of a number that is computed in doubles: its exact value is at most <paramref name="Size"/> in
/// magnitude, and the double is within <paramref name="Error"/> of that. Running a formula on these bounds its rounding
/// for all such inputs at once.
/// </summary>
internal readonly record struct Rounding(double Size, double Error) : IOrdered<Rounding>
{
    /// <summary>
    /// Twice the relative error of rounding to nearest. The other half covers the rounding of these bounds themselves.
    /// </summary>
    private const double Ulp = 1.0 / (1L << 52);

    /// <summary>Covers underflow, where the error is absolute.</summary>
    private const double Tiny = 1e-100;

    public static Rounding operator +(Rounding left, Rounding right) =>
        Rounded(left.Size + right.Size, left.Error + right.Error);

    public static Rounding operator -(Rounding left, Rounding right) => left + right;

    public static Rounding operator -(Rounding value) => value;

    public static Rounding operator *(Rounding left, Rounding right) =>
        Rounded(left.Size * right.Size, (left.Size * right.Error) + (left.Error * (right.Size + right.Error)));

    /// <summary>No bound is known, as a divisor may be as small as it likes.</summary>
    public static Rounding operator /(Rounding left, Rounding right) => new(double.NaN, double.NaN);

    /// <summary>The double nearest to a constant.</summary>
    public static Rounding Of(Exact value) => Rounded(Math.Abs(value.ToDouble()), 0);

    /// <summary>A double that is taken as it is.</summary>
    public static Rounding UpTo(double size) => new(size, 0);

    public static Rounding FromInteger(int value) => UpTo(Math.Abs((double)value));

    public static Rounding ClampToUnit(Rounding value) => new(1, value.Error);

    public static Rounding MinNative(Rounding left, Rounding right) => MaxNative(left, right);

    public static Rounding MaxNative(Rounding left, Rounding right) =>
        new(Math.Max(left.Size, right.Size), Math.Max(left.Error, right.Error));

    private static Rounding Rounded(double size, double error) => new(size, error + (Ulp * (size + error)) + Tiny);
}

/// <summary>
/// How far doubles may stray from a body's exact arithmetic: in each coordinate of a step, and in each test.
/// </summary>
internal readonly record struct ShadowSlack(Coordinates Step, double Room, double Margin, double Depth)
{
    /// <summary>More than any study's pump limit and error together, mU/min.</summary>
    private const double LargestDose = 1e6;

    /// <summary>How far the dose that a step is given may be from the true one, mU/min.</summary>
    public static double DoseRounding => Rounding.Of(LargestDose).Error;

    /// <summary>Each is twice the bound on the rounding, which leaves enough for that of subtracting it.</summary>
    public static ShadowSlack Of(ShadowBody body, double longestStep)
    {
        var (field, at) = (body.Field(Rounding.Of), body.LargestAnchor);
        var anchor = new Anchor<Rounding>(new(at.Action, 0), new(at.Glucose, 0), new(at.Inverse, 0), new(at.Share, 0));
        var y = Shadow<Rounding>.Of([.. body.Largest.Select(Rounding.UpTo)]);
        var rate = default(Shadow<Rounding>);
        field.Floor(anchor, y, Rounding.Of(LargestDose), ref rate);
        var step = Rounding.Of(longestStep);
        return new(
            Coordinates.Of(body.Largest.Select((_, k) => 2 * (y[k] + (step * rate[k])).Error)),
            2 * field.Room(anchor, y).Error,
            2 * field.Margin(y).Error,
            2 * field.Depth(y).Error);
    }
}

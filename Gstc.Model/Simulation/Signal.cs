namespace Gstc.Model;

/// <summary>The value of a <see cref="Signal"/> at one minute.</summary>
/// <param name="Minute">When.</param>
/// <param name="Value">What.</param>
public readonly record struct Knot(double Minute, double Value);

/// <summary>A function of time, given by knots in order of time.</summary>
public sealed class Signal
{
    private readonly Knot[] knots;

    private Signal(IEnumerable<Knot> knots, bool isLinear)
    {
        ArgumentNullException.ThrowIfNull(knots);
        (this.knots, IsLinear) = ([.. knots], isLinear);
        for (var k = 0; k < this.knots.Length; k++)
        {
            var (minute, value) = this.knots[k];
            InputException.Unless(
                double.IsFinite(minute) && Magnitude.IsOrdinary(value) && (k == 0 || minute > this.knots[k - 1].Minute),
                "knots",
                "a signal's knots are huge, not finite or not in order",
                "Give finite values at increasing minutes.");
        }
    }

    /// <summary>0 at all times.</summary>
    public static Signal Zero { get; } = Steps([]);

    /// <summary>The knots.</summary>
    public IReadOnlyList<Knot> Knots => knots.AsReadOnly();

    /// <summary>Whether straight lines join the knots.</summary>
    public bool IsLinear { get; }

    /// <summary>The knots, without the wrapper that <see cref="Knots"/> allocates.</summary>
    internal ReadOnlySpan<Knot> Span => knots;

    /// <summary>Holds each knot's value until the next knot; 0 before the first.</summary>
    public static Signal Steps(IEnumerable<Knot> knots) => new(knots, false);

    /// <summary>Joins the knots with straight lines; level before the first and after the last.</summary>
    public static Signal Lines(IEnumerable<Knot> knots) => new(knots, true);

    /// <summary>The value at <paramref name="minute"/>.</summary>
    public double At(double minute) => PieceAt(minute).Value;

    /// <summary>Its knots in words, such as "3 from minute 0, 0 from minute 40".</summary>
    public override string ToString() => ScenarioText.Of(this);

    /// <summary>The value and slope at <paramref name="minute"/>, and the next knot's minute.</summary>
    internal (double Value, double Slope, double Until) PieceAt(double minute)
    {
        var (next, end) = (0, knots.Length);
        while (next < end)
        {
            var middle = (next + end) / 2;
            (next, end) = knots[middle].Minute <= minute ? (middle + 1, end) : (next, middle);
        }

        var until = next < knots.Length ? knots[next].Minute : double.PositiveInfinity;
        if (next == 0)
        {
            return (IsLinear && knots.Length > 0 ? knots[0].Value : 0, 0, until);
        }

        var last = knots[next - 1];
        var slope = IsLinear && next < knots.Length ? (knots[next].Value - last.Value) / (until - last.Minute) : 0;
        return (last.Value + (slope * (minute - last.Minute)), slope, until);
    }
}

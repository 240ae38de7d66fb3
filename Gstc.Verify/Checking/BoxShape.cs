namespace Gstc.Verify.Checking;

/// <summary>ℓ in the cut g − ℓ·(I, X, A). No part is negative.</summary>
internal readonly record struct Slope(double Insulin, double Upstream, double Action);

/// <summary>
/// Which bounds a box has, and where each is kept. A coordinate takes two places: its lower end, then its upper end negated. A cut
/// takes one. So every number is a lower bound, and the hull of two boxes is their minimum.
/// </summary>
/// <remarks>The slopes come from the certificate, and any that are not negative are sound.</remarks>
internal sealed class BoxShape
{
    /// <summary>W = X̂ − σ·Î. Its next value does not depend on the command, which keeps a box's successors in two or three columns.</summary>
    public const int Drift = 0;

    /// <summary>Î.</summary>
    public const int Insulin = 2;

    /// <summary>A − X̂, where A is the insulin action on glucose.</summary>
    public const int ActionError = 4;

    /// <summary>I − Î.</summary>
    public const int InsulinError = 6;

    /// <summary>g.</summary>
    public const int Glucose = 8;

    public const int MostCuts = 32;

    public const double SteepestSlope = 1e9;

    /// <param name="insulinLags">Whether A can differ from X.</param>
    /// <param name="sensorWeight">λ, or null if the sensor does not lag.</param>
    /// <param name="below">The slopes of the cuts that bound g − ℓ·z from below.</param>
    /// <param name="above">As many slopes for those that bound it from above.</param>
    /// <param name="behind">κ for each cut on g + κ·(A − X̂), increasing.</param>
    /// <exception cref="InvalidDataException">A slope is out of range.</exception>
    public BoxShape(bool insulinLags, double? sensorWeight, Slope[] below, Slope[] above, double[] behind)
    {
        var parts = below.Concat(above).SelectMany(slope => new[] { slope.Insulin, slope.Upstream, slope.Action });
        var increase = behind.Zip(behind.Skip(1)).All(pair => pair.Second >= 1.01 * pair.First);
        Rejection.Unless(below.Length == above.Length && below.Length <= MostCuts && behind.Length <= MostCuts, "it has too many cuts, or not as many on each side");
        Rejection.Unless(parts.All(part => part is >= 0 and <= SteepestSlope) && behind.All(slope => slope is >= 1 and <= SteepestSlope) && increase, "a cut's slope is out of range");
        Rejection.Unless(sensorWeight is null or (>= 0.1 and <= 10), "the weight of glucose in the sensor's gap is out of range");

        InsulinLags = insulinLags;
        SensorWeight = sensorWeight;
        SlopesBelow = below;
        SlopesAbove = above;
        SlopesBehind = behind;

        var next = Glucose + 2;
        UpstreamError = insulinLags ? Take(2) : ActionError;
        Sensor = SensorLags ? Take(2) : Glucose;
        SensorGap = Take(SensorLags ? 2 : 0);
        Behind = Take(2 * behind.Length);
        Below = Take(below.Length);
        Above = Take(above.Length);
        Size = next;

        int Take(int places) => (next += places) - places;
    }

    /// <summary>Five coordinates and no cuts, as in a certificate of format 1.</summary>
    public static BoxShape Plain { get; } = new(false, null, [], [], []);

    public bool InsulinLags { get; }

    public bool SensorLags => SensorWeight is not null;

    public bool HasCuts => Size > Behind;

    public double? SensorWeight { get; }

    public Slope[] SlopesBelow { get; }

    public Slope[] SlopesAbove { get; }

    public double[] SlopesBehind { get; }

    /// <summary>X − X̂. Without an insulin lag it is <see cref="ActionError"/>.</summary>
    public int UpstreamError { get; }

    /// <summary>s, the glucose that the sensor sees. Without a sensor lag it is <see cref="Glucose"/>.</summary>
    public int Sensor { get; }

    /// <summary>δ = s − λ·g, if the sensor lags.</summary>
    public int SensorGap { get; }

    /// <summary>The first of the coordinates g + κ·(A − X̂).</summary>
    public int Behind { get; }

    /// <summary>The first of the lower bounds on g − ℓ·z.</summary>
    public int Below { get; }

    /// <summary>The first of the lower bounds on ℓ·z − g.</summary>
    public int Above { get; }

    public int Size { get; }
}

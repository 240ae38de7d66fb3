using System.Globalization;
using System.Numerics;

namespace Gstc.Model;

/// <summary>
/// One kind of number in a study: its units and its limits. The limits lie far outside physiology. They are there so that no
/// product or quotient of a study's numbers overflows a double, and they hold for studies built in code as for files.
/// </summary>
internal sealed record Quantity(Dimension Dimension, Exact Min, Exact Max)
{
    /// <summary>The most digits above or below the bar of a number in lowest terms, which bounds the cost of exact arithmetic.</summary>
    public const int MaxDigits = 100;

    private static readonly BigInteger TooLong = BigInteger.Pow(10, MaxDigits);

    public static Quantity SafeLow { get; } = new(Dimension.Glucose, 1, 10_000) { Usual = new(10, 600) };

    public static Quantity SafeHigh { get; } = new(Dimension.Glucose, 35, 10_000) { Usual = new(35, 900) };

    public static Quantity RampStart { get; } = new(Dimension.Glucose, -10_000, 10_000) { Usual = new(-10_000, 900) };

    public static Quantity RampEnd { get; } = SafeHigh;

    public static Quantity BasalGlucose { get; } = new(Dimension.Glucose, 20, 2000) { Usual = new(30, 700) };

    public static Quantity GlucoseError { get; } = new(Dimension.Glucose, 0, 1000) { Usual = new(0, 50) };

    public static Quantity ReadingNoise { get; } = GlucoseError with { Min = 1e-6 };

    public static Quantity MealRate { get; } = new(Dimension.GlucoseRate, 0, 1000) { Usual = new(0, 20) };

    public static Quantity Carbs { get; } = new(Dimension.Mass, 0, 10_000);

    public static Quantity Uptake { get; } = MealRate with { Max = 100, Usual = new(0, 5) };

    public static Quantity Spacing { get; } = new(Dimension.Time, 15, 10_080);

    public static Quantity PeakTime { get; } = new(Dimension.Time, 5, 600);

    public static Quantity Bioavailability { get; } = new(Dimension.Fraction, 0.01, 1);

    public static Quantity Grazing { get; } = new(Dimension.MassRate, 0, 1000);

    public static Quantity GlucoseVolume { get; } = new(Dimension.GlucoseVolume, 10, 2000);

    public static Quantity InsulinLag { get; } = new(Dimension.Time, 0.1, 600) { MayBeZero = true };

    public static Quantity SensorLag { get; } = InsulinLag with { Max = 120 };

    public static Quantity RelativeError { get; } = new(Dimension.Fraction, 0, 0.9);

    public static Quantity Effectiveness { get; } = new(Dimension.PerMinute, 0, 10);

    public static Quantity RateConstant { get; } = new(Dimension.PerMinute, 1e-6, 10);

    public static Quantity ActionGain { get; } = new(Dimension.ActionGain, 1e-12, 1);

    public static Quantity BasalInsulin { get; } = new(Dimension.Insulin, 0, 10_000);

    public static Quantity Volume { get; } = new(Dimension.Volume, 0.01, 1000);

    public static Quantity SampleTime { get; } = new(Dimension.Time, 0.01, 240);

    public static Quantity Minute { get; } = new(Dimension.Time, 0, Magnitude.LongestRun);

    public static Quantity PumpMax { get; } = new(Dimension.PumpRate, 0.001, 100_000);

    public static Quantity PumpError { get; } = PumpMax with { Min = 0 };

    public static Quantity DoseStep { get; } = new(Dimension.Units, 0.0001, 10) { MayBeZero = true };

    public static Quantity SensitivitySpread { get; } = new(Dimension.Fraction, 0, 0.99);

    public static Quantity Action { get; } = new(Dimension.PerMinute, 1e-12, 100);

    public static Quantity ActionError { get; } = Action with { Min = 0 };

    public static Quantity Insulin { get; } = new(Dimension.Insulin, 1e-9, 1_000_000);

    public static Quantity InsulinError { get; } = Insulin with { Min = 0 };

    public static Quantity Narrowing { get; } = new(Dimension.PerMinute, 0, 1000);

    /// <summary>Whether 0, for none at all, is allowed below the least value.</summary>
    private bool MayBeZero { get; init; }

    /// <summary>Where a glucose value lies, in mg/dL, unless its unit was mistaken.</summary>
    private Bounds? Usual { get; init; }

    /// <summary>Checks both ends of a glucose range, and that they are far enough apart to divide by the distance.</summary>
    public static void CheckSpan(Bounds span, Quantity low, Quantity high, string key)
    {
        var width = high.Check(span.High, key) - low.Check(span.Low, key);
        InputException.Unless(width * 1000 >= 1, key, "the range has no width", "Give a low end at least 0.001 mg/dL below the high end.");
    }

    /// <summary>Returns <paramref name="value"/>, which is in the library's unit, if it is within the limits.</summary>
    public Exact Check(Exact value, string? key)
    {
        if (BigInteger.Abs(value.Value.Numerator) >= TooLong || value.Value.Denominator >= TooLong)
        {
            throw new InputException(key, $"the number takes more than {MaxDigits} digits to write out", "Round it, or give a number of ordinary size.");
        }

        var unit = Dimension.Symbol.Length > 0 ? " " + Dimension.Symbol : "";
        var hint = Dimension == Dimension.Fraction ? " Write ten per cent as 0.1 or, in a file, as \"10%\"." : "";
        return (value >= Min && value <= Max) || (MayBeZero && value == 0) ? value : throw new InputException(
            key,
            $"{Brief(value)}{unit} is {(value < 0 && Min >= 0 ? "negative" : value < Min ? "too small" : "too large")}",
            $"Give {(MayBeZero ? "0, or " : "")}a value from {Brief(Min)} to {Brief(Max)}{unit}.{hint}");
    }

    /// <summary>Returns <paramref name="bounds"/> if both its ends are within the limits.</summary>
    public Bounds Check(Bounds bounds, string? key) => new(Check(bounds.Low, key), Check(bounds.High, key));

    /// <summary>The value in the library's unit of a number from a file whose bare glucose values are in <paramref name="unit"/>.</summary>
    public Exact Read(WrittenNumber number, GlucoseUnit unit)
    {
        if (number.Unit.Length > 0)
        {
            return Check(number.Value * Dimension.FactorOf(number.Unit), null);
        }

        if (LooksLikeOtherUnit(number.Value, unit))
        {
            var (shown, stated, other) = (Brief(number.Value), Dimension.SymbolIn(unit), Dimension.SymbolIn(unit.Other()));
            throw new InputException(
                null,
                $"{shown} looks like {other}, but the study's glucose is in {unit.Symbol()}",
                $"Set glucose_unit = \"{unit.Other().Symbol()}\", or write the unit that you mean: \"{shown} {other}\" or \"{shown} {stated}\".");
        }

        return Check(number.Value * BareFactor(unit), null);
    }

    /// <summary>TOML that <see cref="Read"/> turns back into exactly <paramref name="value"/>.</summary>
    public string Write(Exact value, GlucoseUnit unit)
    {
        var bare = value / BareFactor(unit);
        var text = bare.ToString();
        return !text.Contains('/') && !LooksLikeOtherUnit(bare, unit) ? text
            : Dimension.FollowsGlucoseUnit ? $"\"{value} {Dimension.Symbol}\""
            : $"\"{value}\"";
    }

    /// <summary>As <see cref="Write"/>, but a small number of up to six digits gets an exponent, which people read more easily than its zeros.</summary>
    public string WriteShort(Exact value, GlucoseUnit unit) => !Dimension.FollowsGlucoseUnit && value > 0 && value < 0.0001 && SignificantDigits.Down(value, 6) == value
        ? value.ToDouble().ToString("0.######e0", CultureInfo.InvariantCulture)
        : Write(value, unit);

    private static string Brief(Exact value) => value.ToDouble().ToString("g8", CultureInfo.InvariantCulture);

    private Exact BareFactor(GlucoseUnit unit) => Dimension.FollowsGlucoseUnit ? unit.InMgPerDl() : 1;

    private bool LooksLikeOtherUnit(Exact bare, GlucoseUnit unit) =>
        Usual is { } usual && !usual.Contains(bare * unit.InMgPerDl()) && usual.Contains(bare * unit.Other().InMgPerDl());
}

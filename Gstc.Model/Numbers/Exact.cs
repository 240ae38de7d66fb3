using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Fractions;

namespace Gstc.Model;

/// <summary>A rational number, exact as written: <c>0.028</c> is 28/1000, not the nearest double.</summary>
public readonly partial struct Exact : IReal<Exact>, IEquatable<Exact>, IComparable<Exact>, IComparable
{
    /// <summary>The largest power of ten that <see cref="Parse"/> reads: enough for any double, and too small to exhaust memory.</summary>
    private const int MaxExponent = 400;
    private const int MaxLength = 2000;

    internal Exact(Fraction value) =>
        Value = value.Denominator.IsZero ? throw new DivideByZeroException() : value.Reduce();

    internal Fraction Value { get; }

    /// <summary>The shortest decimal that reads back as <paramref name="value"/>, which is what a literal says.</summary>
    public static implicit operator Exact(double value) => double.IsFinite(value)
        ? Parse(value.ToString("R", CultureInfo.InvariantCulture))
        : throw new InputException(null, "a number is NaN or infinite", "Give a finite number.");

    /// <summary>The same integer.</summary>
    public static implicit operator Exact(int value) => new(new Fraction(value));

    /// <summary>The sum.</summary>
    public static Exact operator +(Exact left, Exact right) => new(left.Value + right.Value);

    /// <summary>The difference.</summary>
    public static Exact operator -(Exact left, Exact right) => new(left.Value - right.Value);

    /// <summary>The product.</summary>
    public static Exact operator *(Exact left, Exact right) => new(left.Value * right.Value);

    /// <summary>The quotient.</summary>
    public static Exact operator /(Exact left, Exact right) => new(left.Value / right.Value);

    /// <summary>The negative.</summary>
    public static Exact operator -(Exact value) => new(Fraction.Zero - value.Value);

    /// <summary>Whether the two are the same number.</summary>
    public static bool operator ==(Exact left, Exact right) => left.Equals(right);

    /// <summary>Whether the two differ.</summary>
    public static bool operator !=(Exact left, Exact right) => !left.Equals(right);

    /// <summary>Whether the left is smaller.</summary>
    public static bool operator <(Exact left, Exact right) => left.CompareTo(right) < 0;

    /// <summary>Whether the left is larger.</summary>
    public static bool operator >(Exact left, Exact right) => left.CompareTo(right) > 0;

    /// <summary>Whether the left is no larger.</summary>
    public static bool operator <=(Exact left, Exact right) => left.CompareTo(right) <= 0;

    /// <summary>Whether the left is no smaller.</summary>
    public static bool operator >=(Exact left, Exact right) => left.CompareTo(right) >= 0;

    /// <summary>Reads a decimal (<c>1.3e-5</c>) or a quotient of two (<c>5/54</c>), in any culture.</summary>
    /// <exception cref="InputException">The text is no such number.</exception>
    public static Exact Parse(string text) => TryParse(text, out var value)
        ? value
        : throw new InputException(null, $"{InputException.Quote(text)} is not a number", "Write a decimal such as 0.028 or a quotient such as 5/54.");

    /// <summary>The nearest double.</summary>
    public double ToDouble()
    {
        var (numerator, denominator) = (BigInteger.Abs(Value.Numerator), Value.Denominator);
        if (numerator.IsZero)
        {
            return 0;
        }

        // 62 or 63 bits of the quotient, the last one set if anything was cut off, round as the whole quotient would.
        var shift = (int)(62 - numerator.GetBitLength() + denominator.GetBitLength());
        var (quotient, rest) = shift >= 0 ? BigInteger.DivRem(numerator << shift, denominator) : BigInteger.DivRem(numerator, denominator << -shift);

        // A subnormal keeps fewer than 53 bits, so rounding to 53 first would round twice. Adding the least normal number rounds once.
        const int leastNormalExponent = -1022;
        if (quotient.GetBitLength() - shift <= leastNormalExponent)
        {
            var leastNormal = Math.ScaleB(1, leastNormalExponent);
            return Value.Numerator.Sign * ((new Exact(Value.Abs()) + FromBinary(leastNormal)).ToDouble() - leastNormal);
        }

        return Value.Numerator.Sign * Math.ScaleB((long)quotient | (rest.IsZero ? 0L : 1L), -shift);
    }

    /// <summary>Text that <see cref="Parse"/> reads back exactly: a decimal where one ends, else a quotient.</summary>
    public override string ToString()
    {
        var places = (int)Value.Denominator.GetBitLength();
        var (scaled, rest) = BigInteger.DivRem(BigInteger.Abs(Value.Numerator) * BigInteger.Pow(10, places), Value.Denominator);
        if (!rest.IsZero)
        {
            return string.Create(CultureInfo.InvariantCulture, $"{Value.Numerator}/{Value.Denominator}");
        }

        var digits = scaled.ToString(CultureInfo.InvariantCulture).PadLeft(places + 1, '0');
        return (Value.IsNegative ? "-" : "") + digits.Insert(digits.Length - places, ".").TrimEnd('0').TrimEnd('.');
    }

    /// <inheritdoc/>
    public int CompareTo(Exact other) => Value.CompareTo(other.Value);

    /// <inheritdoc/>
    public bool Equals(Exact other) => CompareTo(other) == 0;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Exact other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Value.Numerator, Value.Denominator);

    int IComparable.CompareTo(object? obj) => obj is null ? 1 : CompareTo((Exact)obj);

    static Exact IReal<Exact>.FromInteger(int value) => value;

    static Exact IReal<Exact>.ClampToUnit(Exact value) => Min(1, Max(0, value));

    internal static Exact Min(Exact left, Exact right) => left <= right ? left : right;

    internal static Exact Max(Exact left, Exact right) => left >= right ? left : right;

    /// <summary>The binary value that a finite double really holds.</summary>
    internal static Exact FromBinary(double value)
    {
        if (value == 0)
        {
            return 0;
        }

        var exponent = Math.ILogB(value) - 52;
        var mantissa = new BigInteger(Math.ScaleB(value, -exponent));
        return new(exponent >= 0 ? new Fraction(mantissa << exponent) : new Fraction(mantissa, BigInteger.One << -exponent));
    }

    internal static bool TryParse(string text, out Exact value)
    {
        ArgumentNullException.ThrowIfNull(text);
        value = 0;
        var parts = text.Split('/');
        Exact divisor = 1;
        if (text.Length > MaxLength || parts.Length > 2 || !TryParseDecimal(parts[0], out var dividend)
            || (parts.Length == 2 && (!TryParseDecimal(parts[1], out divisor) || divisor == 0)))
        {
            return false;
        }

        value = dividend / divisor;
        return true;
    }

    /// <summary>The largest double that is not above this number.</summary>
    internal double RoundDown() => ToDouble() is var near && Side(near) > 0 ? Math.BitDecrement(near) : near;

    /// <summary>The smallest double that is not below this number.</summary>
    internal double RoundUp() => ToDouble() is var near && Side(near) < 0 ? Math.BitIncrement(near) : near;

    /// <summary>The sign of <paramref name="near"/> minus this number.</summary>
    private int Side(double near) => double.IsFinite(near) ? FromBinary(near).CompareTo(this) : Math.Sign(near);

    private static bool TryParseDecimal(string text, out Exact value)
    {
        value = 0;
        var match = DecimalPattern().Match(text.Trim());
        var exponent = match.Groups["exponent"].Success ? int.Parse(match.Groups["exponent"].Value, CultureInfo.InvariantCulture) : 0;
        if (!match.Success || Math.Abs(exponent) > MaxExponent)
        {
            return false;
        }

        var fraction = match.Groups["fraction"].Value;
        var digits = BigInteger.Parse(match.Groups["whole"].Value + fraction, CultureInfo.InvariantCulture);
        exponent -= fraction.Length;
        value = new(new Fraction(digits * BigInteger.Pow(10, Math.Max(exponent, 0)), BigInteger.Pow(10, Math.Max(-exponent, 0))));
        return true;
    }

    [GeneratedRegex(@"^(?<whole>[+-]?(?=\.?[0-9])[0-9]*)(\.(?<fraction>[0-9]*))?([eE](?<exponent>[+-]?[0-9]{1,4}))?\z")]
    private static partial Regex DecimalPattern();
}

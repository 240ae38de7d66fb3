namespace Gstc.Model;

/// <summary>A closed interval of exact numbers with a nominal value inside it.</summary>
public readonly record struct Bounds
{
    /// <summary>The interval from <paramref name="low"/> to <paramref name="high"/>.</summary>
    public Bounds(Exact low, Exact high)
    {
        (Low, High) = low <= high ? (low, high) : throw new InputException(null, $"[{low}, {high}] is reversed", "Write the lower end first.");
    }

    /// <summary>The lower end.</summary>
    public Exact Low { get; }

    /// <summary>The upper end.</summary>
    public Exact High { get; }

    /// <summary>The midpoint.</summary>
    public Exact Nominal => (Low + High) / 2;

    internal bool IsPoint => Low == High;

    /// <summary>One value.</summary>
    public static implicit operator Bounds(Exact value) => new(value, value);

    /// <summary>One value.</summary>
    public static implicit operator Bounds(double value) => new(value, value);

    /// <summary>One value.</summary>
    public static implicit operator Bounds(int value) => new(value, value);

    /// <summary><paramref name="nominal"/> give or take the fraction <paramref name="spread"/> of it.</summary>
    public static Bounds Around(Exact nominal, Exact spread) => spread >= 0 && spread < 1
        ? new(nominal * (1 - spread), nominal * (1 + spread))
        : throw new InputException(null, $"a spread of {InputException.Shorten(spread.ToString())} is not a fraction from 0 to below 1", "Write ten per cent as 0.1 or, in a file, as \"10%\".");

    /// <summary>Whether <paramref name="value"/> lies in the interval.</summary>
    public bool Contains(Exact value) => Low <= value && value <= High;

    /// <inheritdoc/>
    public override string ToString() => IsPoint ? Low.ToString() : $"[{Low}, {High}]";
}

namespace Gstc.Model;

/// <summary>
/// The arithmetic that the plant and the law are written in. One text then runs on doubles, SIMD lanes,
/// intervals, exact fractions and solver terms, so what is proved is what is simulated.
/// </summary>
internal interface IReal<T>
    where T : IReal<T>
{
    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator -(T value);

    static abstract T FromInteger(int value);

    /// <summary>min(1, max(0, value)). NaN becomes 0, which asks for no insulin.</summary>
    static abstract T ClampToUnit(T value);
}

/// <summary>The same with minima and maxima, which UVA/Padova and the guard's shadow are written in.</summary>
internal interface IOrdered<T> : IReal<T>
    where T : IOrdered<T>
{
    /// <summary>One instruction. What it makes of NaN, and of zeros of either sign, depends on the processor.</summary>
    static abstract T MinNative(T left, T right);

    /// <inheritdoc cref="MinNative"/>
    static abstract T MaxNative(T left, T right);
}

/// <summary>The same with what only doubles can do, here or in an exported device.</summary>
internal interface IFloating<T> : IOrdered<T>
    where T : IFloating<T>
{
    static abstract implicit operator T(double value);

    /// <summary>NaN if either is NaN, as <see cref="Math.Min(double, double)"/>.</summary>
    static abstract T Min(T left, T right);

    static abstract T Floor(T value);

    /// <summary>
    /// Shifts the bits 52 places to the left, which makes 2^(k − 1023) of a whole number k in the lowest ones.
    /// </summary>
    static abstract T ShiftIntoExponent(T value);
}

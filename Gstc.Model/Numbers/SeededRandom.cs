namespace Gstc.Model;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood, 2014). <see cref="Random"/> does not promise the same numbers in the next runtime, and this does.
/// One instance serves one thread: give each case its own with <see cref="Split"/>.
/// </summary>
internal sealed class SeededRandom(ulong seed)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private readonly ulong origin = seed;
    private ulong state = seed;

    public SeededRandom(long seed)
        : this(unchecked((ulong)seed))
    {
    }

    /// <summary>A stream that depends on the seed and <paramref name="index"/> alone, not on what has been drawn. Safe from any thread.</summary>
    public SeededRandom Split(long index) => new(Mix(Mix(~origin) + (unchecked((ulong)index) * GoldenGamma)));

    public ulong NextUInt64() => Mix(state += GoldenGamma);

    /// <summary>Uniform in [0, 1).</summary>
    public double NextDouble() => (NextUInt64() >> 11) * (1.0 / (1UL << 53));

    /// <summary>Uniform in [<paramref name="low"/>, <paramref name="high"/>], and never outside it by rounding.</summary>
    public double Uniform(double low, double high) => Math.Min(high, low + ((high - low) * NextDouble()));

    /// <summary>One of 0 to <paramref name="count"/> − 1.</summary>
    public int Next(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return (int)Math.BigMul(NextUInt64(), (ulong)count, out _);
    }

    /// <summary>Standard normal, by the Box-Muller transform. Its last bit is that of the platform's logarithm and cosine.</summary>
    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - NextDouble())) * Math.Cos(Math.Tau * NextDouble());

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}

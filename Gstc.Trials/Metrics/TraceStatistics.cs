using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Gstc.Model;
using Block = System.Runtime.Intrinsics.Vector512<double>;

namespace Gstc.Trials;

/// <summary>Statistics of a glucose trace, eight readings at a time: a large trial spends as long here as in the simulation.</summary>
internal static class TraceStatistics
{
    /// <summary>The mean is not finite if any reading is not.</summary>
    public static (double Minimum, double Maximum, double Mean) Summary(ReadOnlySpan<double> values)
    {
        // Sums are taken about the first reading, so that a flat trace has exactly its own value as its mean.
        var first = Vector512.Create(values[0]);
        var (low, high, sum) = (first, first, Block.Zero);
        foreach (var block in new Blocks(values, values[0]))
        {
            (low, high, sum) = (Vector512.MinNative(low, block), Vector512.MaxNative(high, block), sum + (block - first));
        }

        return (Least(low), -Least(-high), values[0] + (Total(sum) / values.Length));
    }

    public static double StandardDeviation(ReadOnlySpan<double> values, double mean)
    {
        var sum = Block.Zero;
        foreach (var block in new Blocks(values, mean))
        {
            var difference = block - Vector512.Create(mean);
            sum += difference * difference;
        }

        return Math.Sqrt(Total(sum) / values.Length);
    }

    public static int CountUpTo(ReadOnlySpan<double> values, double limit)
    {
        var count = 0;
        foreach (var block in new Blocks(values, double.PositiveInfinity))
        {
            count += BitOperations.PopCount(Vector512.LessThanOrEqual(block, Vector512.Create(limit)).ExtractMostSignificantBits());
        }

        return count;
    }

    /// <summary>
    /// The value at position <paramref name="fraction"/>·(n − 1) of the sorted readings, which lie from <paramref name="low"/> to
    /// <paramref name="high"/>. Bisecting on the value finds it exactly, and far sooner than sorting does.
    /// </summary>
    public static double Quantile(ReadOnlySpan<double> values, double fraction, double low, double high)
    {
        var position = fraction * (values.Length - 1);
        var wanted = (int)position + 1;
        for (var pass = 1; low < high; pass++)
        {
            // The readings on both sides of the position lie in [low, high].
            var pivot = Math.Min((low / 2) + (high / 2), Math.BitDecrement(high));
            var count = CountUpTo(values, pivot);

            // Finding the pivot's neighbours costs more than counting, but moves an end onto a reading, which is what ends a tie.
            var (below, above) = count == wanted || pass % 8 == 0 ? Neighbours(values, pivot, low, high) : (pivot, Math.BitIncrement(pivot));
            if (count == wanted)
            {
                return below + ((position - (int)position) * (above - below));
            }

            (low, high) = count < wanted ? (above, high) : (low, below);
        }

        return low;
    }

    /// <summary>The means of 10·f² where f is negative and where it is positive, with f = 1.509·((ln g)^1.084 − 5.381).</summary>
    public static (double Low, double High) RiskIndices(ReadOnlySpan<double> values)
    {
        var (low, high) = (Block.Zero, Block.Zero);
        foreach (var block in new Blocks(values, double.PositiveInfinity))
        {
            // The padding's f is masked out.
            var f = Vector512.Create(Symmetrised(new(block.GetLower())).Value, Symmetrised(new(block.GetUpper())).Value);
            var square = (f * f) & Vector512.IsFinite(block);
            var isLow = Vector512.LessThan(f, Block.Zero);
            (low, high) = (low + (square & isLow), high + Vector512.AndNot(square, isLow));
        }

        return (10 * Total(low) / values.Length, 10 * Total(high) / values.Length);
    }

    /// <summary>The f of <see cref="RiskIndices"/>, which has no value below 1 mg/dL.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes256 Symmetrised(Lanes256 glucose)
    {
        var log = Lanewise.Log(Lanes256.MaxNative(glucose, 1 + 1e-9));
        var (numerator, denominator) = Lanewise.Exp(Lanewise.Log(log) * 1.084);
        return ((numerator / denominator) - 5.381) * 1.509;
    }

    /// <summary>The greatest reading that is at most <paramref name="pivot"/>, and the least of the others.</summary>
    private static (double Below, double Above) Neighbours(ReadOnlySpan<double> values, double pivot, double low, double high)
    {
        var (floor, ceiling) = (Vector512.Create(low), Vector512.Create(high));
        var (below, above) = (floor, ceiling);
        foreach (var block in new Blocks(values, high))
        {
            var isBelow = Vector512.LessThanOrEqual(block, Vector512.Create(pivot));
            below = Vector512.MaxNative(below, Vector512.ConditionalSelect(isBelow, block, floor));
            above = Vector512.MinNative(above, Vector512.ConditionalSelect(isBelow, ceiling, block));
        }

        return (-Least(-below), Least(above));
    }

    /// <summary>Adds in one order on every processor, which <see cref="Vector512.Sum{T}"/> does not promise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(Block block) => block[0] + block[1] + block[2] + block[3] + block[4] + block[5] + block[6] + block[7];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Least(Block block)
    {
        var half = Vector256.MinNative(block.GetLower(), block.GetUpper());
        return Math.Min(Math.Min(half[0], half[1]), Math.Min(half[2], half[3]));
    }

    /// <summary>The readings in blocks of eight. The last is filled up beforehand, so that loops make no call and stay in registers.</summary>
    private ref struct Blocks
    {
        private readonly ReadOnlySpan<Block> whole;
        private readonly Block last;
        private int index = -1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Blocks(ReadOnlySpan<double> values, double padding)
        {
            whole = MemoryMarshal.Cast<double, Block>(values);
            last = Padded(values[(whole.Length * Block.Count)..], padding);
        }

        public readonly Block Current => (uint)index < (uint)whole.Length ? whole[index] : last;

        public readonly Blocks GetEnumerator() => this;

        public bool MoveNext() => ++index <= whole.Length;

        private static Block Padded(ReadOnlySpan<double> rest, double padding)
        {
            Span<double> block = stackalloc double[Block.Count];
            block.Fill(padding);
            rest.CopyTo(block);
            return Vector512.Create<double>(block);
        }
    }
}

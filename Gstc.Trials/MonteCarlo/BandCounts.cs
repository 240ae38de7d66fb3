namespace Gstc.Trials;

/// <summary>The spread of glucose over a trial's patients at one minute, mg/dL. The ends are exact, and percentiles good to 0.2%.</summary>
public sealed class GlucoseBand
{
    private readonly double[] values;

    internal GlucoseBand(int minute, double[] values) => (Minute, this.values) = (minute, values);

    /// <summary>When.</summary>
    public int Minute { get; }

    /// <summary>The lowest of any patient.</summary>
    public double Min => values[0];

    /// <summary>The 5th percentile.</summary>
    public double P5 => values[1];

    /// <summary>The 10th percentile.</summary>
    public double P10 => values[2];

    /// <summary>The first quartile.</summary>
    public double P25 => values[3];

    /// <summary>The median.</summary>
    public double Median => values[4];

    /// <summary>The third quartile.</summary>
    public double P75 => values[5];

    /// <summary>The 90th percentile.</summary>
    public double P90 => values[6];

    /// <summary>The 95th percentile.</summary>
    public double P95 => values[7];

    /// <summary>The highest of any patient.</summary>
    public double Max => values[8];
}

/// <summary>A histogram of glucose at regular times. Its size does not depend on the number of patients, nor its counts on their order.</summary>
internal sealed class BandCounts
{
    private const int MostIntervals = 864;

    /// <summary>A bin is a double's exponent and first eight bits: 256 bins for each doubling from 16 to 4096 mg/dL.</summary>
    private const int Bins = 2048, DroppedBits = 44;

    private static readonly long FirstBin = BitConverter.DoubleToInt64Bits(16) >> DroppedBits;
    private static readonly int[] Percents = [5, 10, 25, 50, 75, 90, 95];

    private readonly int[] counts;
    private readonly double[] lowest, highest;
    private readonly int minutesApart;

    public BandCounts(double duration)
    {
        minutesApart = 5 * (int)Math.Ceiling(duration / (5 * MostIntervals));
        var times = (int)(duration / minutesApart) + 1;
        (counts, lowest, highest) = (new int[Bins * times], new double[times], new double[times]);
        Array.Fill(lowest, double.PositiveInfinity);
        Array.Fill(highest, double.NegativeInfinity);
    }

    /// <summary>Counts one patient's glucose, given at every minute.</summary>
    public void Add(double[] glucose)
    {
        for (var time = 0; time < lowest.Length; time++)
        {
            var value = glucose[time * minutesApart];
            counts[(Math.Clamp((BitConverter.DoubleToInt64Bits(value) >> DroppedBits) - FirstBin, 0, Bins - 1) * lowest.Length) + time]++;
            (lowest[time], highest[time]) = (double.MinNative(lowest[time], value), double.MaxNative(highest[time], value));
        }
    }

    public void Add(BandCounts other)
    {
        for (var k = 0; k < counts.Length; k++)
        {
            counts[k] += other.counts[k];
        }

        for (var time = 0; time < lowest.Length; time++)
        {
            (lowest[time], highest[time]) = (Math.Min(lowest[time], other.lowest[time]), Math.Max(highest[time], other.highest[time]));
        }
    }

    /// <summary>Each percentile is the middle of the bin that holds the patient of nearest rank.</summary>
    public GlucoseBand[] Bands(int patients) => [.. Enumerable.Range(0, lowest.Length).Select(time =>
    {
        var (bin, seen) = (-1, 0L);
        var percentiles = Array.ConvertAll(Percents, percent =>
        {
            while (100 * seen < (long)percent * patients)
            {
                seen += counts[(++bin * lowest.Length) + time];
            }

            return Math.Clamp(BitConverter.Int64BitsToDouble(((FirstBin + bin) << DroppedBits) + (1L << (DroppedBits - 1))), lowest[time], highest[time]);
        });
        return new GlucoseBand(time * minutesApart, [lowest[time], .. percentiles, highest[time]]);
    })];
}

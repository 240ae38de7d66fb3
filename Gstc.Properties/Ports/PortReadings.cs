using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// The readings of one run of a <see cref="PortCheck"/>: glucose that wanders through the range in which doses change,
/// broken by gaps and by readings on an edge. No patient is needed, as a port must agree on any readings.
/// </summary>
internal sealed class PortReadings
{
    /// <summary>
    /// How far a reading stays from one at which the dose jumps, mg/dL. A double's rounding is far less, and a
    /// float's far more.
    /// </summary>
    private const double Beside = 1e-7;

    private readonly SeededRandom random;
    private readonly double sampleTime, low, high;
    private readonly double[] edges;
    private double glucose, slope, noise, held;
    private int wandering, holding;

    public PortReadings(Study study, SeededRandom random)
    {
        var (limit, ramp) = (study.SafeRange.Low.ToDouble(), study.HasGains ? study.Ramp : study.AimedRange);
        var (start, end) = (ramp.Low.ToDouble(), ramp.High.ToDouble());
        (this.random, sampleTime) = (random, study.ControlInterval);
        (low, high) = (Math.Max(0, Math.Min(limit, start) - 20), Math.Max(limit, end) + 80);
        var highest = GuardRule.HighestReading;
        edges = [-1, 0, 39, 40, 400, 401, highest, highest + 1, 2 * highest, limit, start, end];
        glucose = random.Uniform(low, high);
    }

    /// <summary>The next, where <paramref name="doseAt"/> tells what the controller would make of one.</summary>
    public double Next(Func<double, double> doseAt)
    {
        var ordinary = Wander();
        if (holding == 0 && random.NextDouble() < 0.03)
        {
            // Most last for a sample or two, and a few gaps for hundreds.
            var (isGap, share) = (random.Next(3) > 0, random.NextDouble());
            held = isGap ? double.NaN : edges[random.Next(edges.Length)];
            holding = (int)Math.Min(1 / (1 - share), isGap ? 600 : 12);
        }

        if (holding > 0)
        {
            holding--;
            return held;
        }

        return random.NextDouble() < 0.01 ? BesideAChange(ordinary, doseAt) : ordinary;
    }

    private double Wander()
    {
        if (wandering-- == 0)
        {
            wandering = (int)Math.Min(random.Uniform(20, 240) / sampleTime, 200);
            var target = random.Uniform(low, random.Next(8) == 0 ? GuardRule.HighestReading : high);
            (slope, noise) = ((target - glucose) / (wandering + 1), 5 * random.Next(3));
        }

        glucose += slope;
        var reading = glucose + random.Uniform(-noise, noise);
        return random.Next(2) == 0 ? Math.Round(reading) : reading;
    }

    /// <summary>
    /// Where the dose passes some level, if it changes <paramref name="near"/> this reading. A pump's steps hide a
    /// small slip everywhere else, and so do gains that switch it fully on and off.
    /// </summary>
    private double BesideAChange(double near, Func<double, double> doseAt)
    {
        var (below, above) = (near - 40, near + 40);
        var (first, last) = (doseAt(below), doseAt(above));
        if (first == last)
        {
            return near;
        }

        var level = first + ((last - first) * random.Uniform(0.01, 0.99));
        for (var halving = 0; halving < 33; halving++)
        {
            var middle = (below + above) / 2;
            (below, above) = doseAt(middle) < level == first < level ? (middle, above) : (below, middle);
        }

        return random.Next(2) == 0 ? below - Beside : above + Beside;
    }
}

using Gstc.Model;

namespace Gstc.Trials;

/// <summary>The standard figures of one run or one sensor trace.</summary>
public sealed class GlycaemicMetrics
{
    private readonly double[] values = new double[MetricNames.All.Count];
    private readonly double timeBelow70, timeAbove180;

    /// <summary>
    /// Each of <paramref name="trace"/>, in mg/dL, stands for the <paramref name="interval"/> minutes after it. Insulin is in mU/min and mU.
    /// NaN is a missing reading if the trace <paramref name="mayHaveGaps"/>, and otherwise a run that has diverged.
    /// </summary>
    internal GlycaemicMetrics(
        ReadOnlySpan<double> trace, double interval, double peakRate, double totalInsulin, GlucoseUnit bandUnit, bool mayHaveGaps = false)
    {
        var glucose = mayHaveGaps ? Array.FindAll(trace.ToArray(), value => !double.IsNaN(value)) : trace;
        InputException.Unless(!glucose.IsEmpty, "glucose", "there are no readings", "Give at least one that is not NaN.");
        var (minimum, maximum, mean) = TraceStatistics.Summary(glucose);
        InputException.Unless(
            double.IsFinite(mean), "glucose", "a value is not finite", mayHaveGaps ? "Give NaN for a missing reading." : "Check that the loop does not diverge.");

        var count = glucose.Length;
        BandUnit = bandUnit;
        Coverage = 100.0 * count / trace.Length;

        var bands = ConsensusBands.Of(bandUnit);
        var veryLow = bands.VeryLow - bands.Slack;
        var low = bands.Low - bands.Slack;
        var below54 = bands.CountBelow(glucose, bands.VeryLow);
        var below70 = bands.CountBelow(glucose, bands.Low);
        var upTo140 = bands.CountUpTo(glucose, bands.Tight);
        var upTo180 = bands.CountUpTo(glucose, bands.High);
        var upTo250 = bands.CountUpTo(glucose, bands.VeryHigh);
        (timeBelow70, timeAbove180) = (Percent(below70), Percent(count - upTo180));
        this[Metric.TimeVeryLow] = Percent(below54);
        this[Metric.TimeLow] = Percent(below70 - below54);
        this[Metric.TimeInTightRange] = Percent(upTo140 - below70);
        this[Metric.TimeInRange] = Percent(upTo180 - below70);
        this[Metric.TimeHigh] = Percent(upTo250 - upTo180);
        this[Metric.TimeVeryHigh] = Percent(count - upTo250);

        var deviation = TraceStatistics.StandardDeviation(glucose, mean);
        (this[Metric.Minimum], this[Metric.Maximum], this[Metric.Mean], this[Metric.StandardDeviation]) = (minimum, maximum, mean, deviation);
        this[Metric.InterquartileRange] = TraceStatistics.Quantile(glucose, 0.75, minimum, maximum) - TraceStatistics.Quantile(glucose, 0.25, minimum, maximum);
        this[Metric.CoefficientOfVariation] = deviation > 0 ? 100 * deviation / mean : 0;

        this[Metric.Gmi] = 3.31 + (0.02392 * mean);
        this[Metric.EstimatedA1c] = (mean + 46.7) / 28.7;
        (this[Metric.Lbgi], this[Metric.Hbgi]) = TraceStatistics.RiskIndices(glucose);
        this[Metric.Gri] = Math.Min(
            100, (3 * this[Metric.TimeVeryLow]) + (2.4 * this[Metric.TimeLow]) + (1.6 * this[Metric.TimeVeryHigh]) + (0.8 * this[Metric.TimeHigh]));
        this[Metric.HypoEvents] = below70 > 0 ? Events(trace, low, interval) : 0;
        this[Metric.Level2HypoEvents] = below54 > 0 ? Events(trace, veryLow, interval) : 0;
        (this[Metric.PeakInsulin], this[Metric.TotalInsulin]) = (peakRate, totalInsulin / 1000);

        double Percent(int readings) => 100.0 * readings / count;
    }

    /// <summary>Whose consensus bands were counted: 54, 70, 140, 180 and 250 mg/dL, or 3.0, 3.9, 7.8, 10.0 and 13.9 mmol/L. Figures are in mg/dL either way.</summary>
    public GlucoseUnit BandUnit { get; }

    /// <summary>The per cent of the trace that has readings. The other figures of glucose are of that part.</summary>
    public double Coverage { get; }

    /// <summary>The consensus targets that were missed; empty if all were met.</summary>
    public IReadOnlyList<ConsensusTarget> MissedTargets => [.. Enum.GetValues<ConsensusTarget>().Where(target => !Meets(target))];

    /// <summary>One figure, in the unit that <see cref="Metric"/> gives for it.</summary>
    public double this[Metric metric]
    {
        get => values[(int)metric];
        private set => values[(int)metric] = value;
    }

    /// <summary>The figures of true glucose at every whole minute of a run, whatever the controller's sample time, in the bands of its study's unit.</summary>
    public static GlycaemicMetrics Of(Trajectory trajectory)
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        return new([.. trajectory.Rows.Select(row => row.State.Glucose)], 1, trajectory.Rate.Max, trajectory.TotalInsulin, trajectory.GlucoseUnit);
    }

    /// <summary>
    /// The figures of <paramref name="glucose"/> in mg/dL, read every <paramref name="interval"/> minutes, with NaN for a missing reading. Each of
    /// <paramref name="rates"/>, in mU/min, is held for one interval; without them the insulin figures are 0.
    /// </summary>
    /// <exception cref="InputException">There is no reading, a reading is infinite, a rate is negative or not finite, or the interval is not positive.</exception>
    public static GlycaemicMetrics Of(IEnumerable<double> glucose, double interval, IEnumerable<double>? rates = null) =>
        OfReadings(glucose, GlucoseUnit.MgPerDl, interval, rates);

    /// <summary>The same for <paramref name="glucose"/> in mmol/L, counted in that unit's bands. Figures of glucose still come out in mg/dL.</summary>
    /// <inheritdoc cref="Of(IEnumerable{double}, double, IEnumerable{double})" path="/exception"/>
    public static GlycaemicMetrics OfMmolPerL(IEnumerable<double> glucose, double interval, IEnumerable<double>? rates = null) =>
        OfReadings(glucose, GlucoseUnit.MmolPerL, interval, rates);

    /// <summary>Whether <paramref name="target"/> was met.</summary>
    public bool Meets(ConsensusTarget target) => target switch
    {
        ConsensusTarget.TimeInRange => this[Metric.TimeInRange] > 70,
        ConsensusTarget.TimeBelow70 => timeBelow70 < 4,
        ConsensusTarget.TimeBelow54 => this[Metric.TimeVeryLow] < 1,
        ConsensusTarget.TimeAbove180 => timeAbove180 < 25,
        ConsensusTarget.TimeAbove250 => this[Metric.TimeVeryHigh] < 5,
        ConsensusTarget.CoefficientOfVariation => this[Metric.CoefficientOfVariation] <= 36,
        _ => throw new ArgumentOutOfRangeException(nameof(target)),
    };

    private static GlycaemicMetrics OfReadings(IEnumerable<double> glucose, GlucoseUnit unit, double interval, IEnumerable<double>? rates)
    {
        ArgumentNullException.ThrowIfNull(glucose);
        InputException.Unless(interval > 0 && double.IsFinite(interval), "interval", "it is not a positive number", "Give the minutes between readings.");
        double[] held = [.. rates ?? []];
        InputException.Unless(held.All(rate => rate >= 0 && double.IsFinite(rate)), "rates", "a rate is negative or not finite", "Give rates in mU/min.");
        var scale = unit.InMgPerDl().ToDouble();
        return new([.. glucose.Select(value => value * scale)], interval, held.DefaultIfEmpty().Max(), held.Sum() * interval, unit, mayHaveGaps: true);
    }

    /// <summary>
    /// An event starts with 15 minutes of readings below <paramref name="threshold"/>, and ends with 15 minutes without one. NaN is
    /// not below it, so a gap never joins two lows into an event, and a short one does not cut an event in two.
    /// </summary>
    private static int Events(ReadOnlySpan<double> glucose, double threshold, double interval)
    {
        var (events, inEvent, streak) = (0, false, 0);
        foreach (var value in glucose)
        {
            streak = (value < threshold) == inEvent ? 0 : streak + 1;
            if (streak * interval >= ConsensusBands.EventMinutes - 1e-9)
            {
                (inEvent, streak) = (!inEvent, 0);
                events += inEvent ? 1 : 0;
            }
        }

        return events;
    }
}

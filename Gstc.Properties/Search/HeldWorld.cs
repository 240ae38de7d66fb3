using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Properties;

/// <summary>The world of a search, in which every input but the meals holds still. A stretch is a sample.</summary>
internal struct HeldWorld<TBody> : ISampledWorld<Real, TBody>
{
    /// <summary>The extremes of glucose after each step so far.</summary>
    public Extent Glucose = new(double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>Whether a rate was clearly outside the pump's range, or an error clearly outside a funnel.</summary>
    public bool BrokePump, LeftFunnel;

    private readonly Extent pump;
    private double[]? mealRates;
    private double share, place, placesPerStep;

    /// <summary>By default a sample has the <paramref name="steps"/> that are enough to guide a search: about one every five minutes.</summary>
    public HeldWorld(ClosedLoop loop, long? steps = null)
    {
        var (sampleTime, fastest) = (loop.Assumptions.SampleTime, loop.Assumptions.Patients.QuickestCorner);
        var rate = Math.Max(fastest.FastestRate(action: fastest.P2), loop.Study.Device.SensorRate);
        Steps = steps ?? (long)Math.Ceiling(sampleTime * Math.Max(0.1, rate) / 0.65);
        Stride = new(sampleTime / Steps);
        pump = new(-2 * Limits.Margin * loop.Limits.PumpMax, (1 + (2 * Limits.Margin)) * loop.Limits.PumpMax);
    }

    public long Steps { get; }

    public Stride<Real> Stride { get; }

    public Real Disturbance { get; set; }

    public Real SensorError { get; set; }

    public Real RelativeSensorError { get; set; }

    public Real PumpError { get; set; }

    public readonly Nodes<Real>? PumpDrift => null;

    [MethodImpl(AggressiveInlining)]
    public Nodes<Real> NextFood() =>
        new(mealRates is null ? Disturbance : Disturbance + (share * mealRates[(int)(place += placesPerStep)]));

    /// <summary>Adds a <paramref name="share"/> of the meals' <paramref name="rates"/>, spread over the next <paramref name="samples"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Serve(ArraySegment<double> rates, double share, int samples)
    {
        (mealRates, this.share) = (rates.Array, share);
        placesPerStep = (double)rates.Count / (samples * Steps);
        place = rates.Offset - (placesPerStep / 2);
    }

    [MethodImpl(AggressiveInlining)]
    public void Stepped(Real glucose, Real delivered) => Glucose = Glucose.Including(glucose.Value);

    [MethodImpl(AggressiveInlining)]
    public void Decided(in Stages<Real> stages)
    {
        BrokePump |= !pump.Contains(stages.Rate.Value);
        LeftFunnel |= Math.Abs(stages.ActionError.Value) > 1.001 || Math.Abs(stages.InsulinError.Value) > 1.001;
    }

    public readonly bool NextStretch(ref TBody body) => false;
}

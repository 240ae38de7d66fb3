using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>How carbohydrate reaches the blood, as in Hovorka's model. This is its only statement in the product.</summary>
/// <param name="PeakMinute">Minutes from a meal to the peak of its rate, τ.</param>
/// <param name="MgPerGram">What reaches the blood of a gram's 1000 mg.</param>
/// <param name="GlucoseVolume">What it spreads through, dL.</param>
internal readonly record struct Absorption(double PeakMinute, double MgPerGram, double GlucoseVolume)
{
    public static Absorption Usual => new(40, 800, 120);

    /// <summary>A gram's rate is this times s·exp(−s/τ), s minutes after it was eaten.</summary>
    public double SlopePerGram => Rate(1, PeakMinute) * Math.E / PeakMinute;

    /// <summary>Every patient absorbs alike.</summary>
    public static Absorption Of(in Patient patient) => Usual;

    /// <summary>How fast so many <paramref name="grams"/> raise glucose, some minutes <paramref name="since"/> they were eaten, mg/dL/min.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Rate(double grams, double since) => since <= 0 ? 0 : MgPerGram * grams * since * Decay(since) / (PeakMinute * PeakMinute * GlucoseVolume);

    [MethodImpl(AggressiveInlining)]
    public double Decay(double minutes) => Math.Exp(-minutes / PeakMinute);

    /// <summary>A multiple of 0.001 that is not below the peak rate of a meal of <paramref name="grams"/>.</summary>
    public Exact PeakRateBound(Exact grams)
    {
        var aboveInverseE = Exact.Parse("0.3678794411714423216");
        var peak = grams * Exact.FromBinary(MgPerGram) * aboveInverseE / (Exact.FromBinary(PeakMinute) * Exact.FromBinary(GlucoseVolume));
        var thousandths = (peak * 1000).Value;
        return new(new Fractions.Fraction((thousandths.Numerator + thousandths.Denominator - 1) / thousandths.Denominator, 1000));
    }
}

/// <summary>All meals so far. Their rates sum to (Rate + Slope·s)·exp(−s/τ), s minutes from now, so two products advance them exactly.</summary>
internal readonly record struct MealTail<T>(T Rate, T Slope)
    where T : IReal<T>
{
    /// <summary><paramref name="decay"/> is <see cref="Absorption.Decay"/> of those <paramref name="minutes"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public MealTail<T> After(T minutes, T decay) => new((Rate + (Slope * minutes)) * decay, Slope * decay);
}

/// <summary>Absorbs the meals of each lane in steps of one length, with no exponential.</summary>
internal struct Gut<T>(double step)
    where T : struct, ILanes<T>
{
    private readonly T halfStep = step / 2;
    private T decay, slopePerGram;
    private MealTail<T> meals;

    /// <summary>D from the meals, mg/dL/min.</summary>
    public readonly T Rate => meals.Rate;

    public void Seat(int lane, in Patient patient)
    {
        var absorption = Absorption.Of(patient);
        Lanewise.Set(ref decay, lane, absorption.Decay(halfStep[0]));
        Lanewise.Set(ref slopePerGram, lane, absorption.SlopePerGram);
    }

    [MethodImpl(AggressiveInlining)]
    public void Eat(T grams)
    {
        // Left to decay, an old meal would turn subnormal, and arithmetic on those is slow.
        var alive = T.GreaterThan(meals.Slope, 1e-100);
        meals = new(T.And(meals.Rate, alive), T.And(meals.Slope, alive) + (grams * slopePerGram));
    }

    /// <summary>Advances by a step, and gives the meals' rate during it on top of a <paramref name="level"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public Nodes<T> Step(T level)
    {
        var start = meals;
        var middle = start.After(halfStep, decay);
        meals = middle.After(halfStep, decay);
        return new(level + start.Rate, level + middle.Rate, level + meals.Rate);
    }
}

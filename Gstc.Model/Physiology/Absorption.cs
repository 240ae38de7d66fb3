using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>How carbohydrate reaches the blood, as in Hovorka's model. This is its only statement in the product.</summary>
/// <param name="PeakMinute">Minutes from a meal to the peak of its rate, τ.</param>
/// <param name="MgPerGram">What reaches the blood of a gram's 1000 mg.</param>
/// <param name="GlucoseVolume">What it spreads through, dL.</param>
internal readonly record struct Absorption(double PeakMinute, double MgPerGram, double GlucoseVolume)
{
    /// <summary>Meals eaten so many peak times ago add less than 1e-15 of their peak.</summary>
    public const double Memory = 40;

    private static readonly Exact AboveInverseE = Exact.Parse("0.3678794411714423216");

    public static Absorption Usual => new(40, 800, 120);

    /// <summary>A gram's rate is this times s·exp(−s/τ), s minutes after it was eaten.</summary>
    public double SlopePerGram => Rate(1, PeakMinute) * Math.E / PeakMinute;

    /// <summary>That of one meal, which may have its own peak time.</summary>
    public Absorption For(in Meal meal) => this with { PeakMinute = meal.PeakTime ?? PeakMinute };

    /// <summary>How fast so many <paramref name="grams"/> raise glucose, some minutes <paramref name="since"/> they were eaten, mg/dL/min.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Rate(double grams, double since) => since <= 0 ? 0 : MgPerGram * grams * since * Decay(since) / (PeakMinute * PeakMinute * GlucoseVolume);

    /// <summary>The sum for all <paramref name="meals"/> that had not stopped by the minute <paramref name="asOf"/>.</summary>
    public double Rate(ReadOnlySpan<Meal> meals, double minute, double asOf)
    {
        var sum = 0.0;
        foreach (var meal in meals)
        {
            sum += meal.StopsAt <= asOf ? 0 : For(meal).Rate(meal.Carbs, minute - meal.At);
        }

        return sum;
    }

    /// <summary>What so many <paramref name="grams"/> have still to add to glucose, mg/dL.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Left(double grams, double since) =>
        MgPerGram * grams / GlucoseVolume * (since <= 0 ? 1 : (1 + (since / PeakMinute)) * Decay(since));

    /// <summary>The course of so many <paramref name="grams"/> from some minutes <paramref name="since"/> they were eaten.</summary>
    public MealTail<Real> Tail(double grams, double since) => new(Rate(grams, since), grams * SlopePerGram * Decay(since));

    [MethodImpl(AggressiveInlining)]
    public double Decay(double minutes) => Math.Exp(-minutes / PeakMinute);

    /// <summary>
    /// A multiple of 0.001 that is not below the peak rate of a meal which adds <paramref name="rise"/> mg/dL in all, on top of what is left
    /// of such meals at each multiple of the <paramref name="spacing"/> before it.
    /// </summary>
    public static Exact PeakRateBound(Exact rise, Bounds peakTime, Exact? spacing)
    {
        var earlier = spacing is { } minutes ? Exact.FromBinary(1.000001 * Earlier(peakTime, minutes.ToDouble())) : 0;
        var thousandths = (1000 * rise * ((AboveInverseE / peakTime.Low) + earlier)).Value;
        return new(new Fractions.Fraction((thousandths.Numerator + thousandths.Denominator - 1) / thousandths.Denominator, 1000));
    }

    /// <summary>The highest rate at this <paramref name="age"/> of any meal that adds <paramref name="rise"/> mg/dL in all: that of the peak time nearest half the age.</summary>
    public static double HighestRate(double rise, double age, double shortestPeak, double longestPeak) =>
        new Absorption(Math.Clamp(age / 2, shortestPeak, longestPeak), 1, 1).Rate(rise, age);

    /// <summary>The <see cref="HighestRate"/> falls at every age past the shortest peak time.</summary>
    private static double Earlier(Bounds peakTime, double spacing)
    {
        var (shortest, longest) = (peakTime.Low.ToDouble(), peakTime.High.ToDouble());
        var sum = 0.0;
        for (var before = spacing; before < spacing + (Memory * longest); before += spacing)
        {
            sum += HighestRate(1, Math.Max(before, shortest), shortest, longest);
        }

        return sum;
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

    public void Seat(int lane, in Absorption absorption)
    {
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

    /// <summary>Adds to one lane a meal that is under way, or with negative grams takes it away.</summary>
    public void Add(int lane, MealTail<Real> meal)
    {
        var (rate, slope) = meals;
        Lanewise.Set(ref rate, lane, rate[lane] + meal.Rate.Value);
        Lanewise.Set(ref slope, lane, slope[lane] + meal.Slope.Value);
        meals = new(rate, slope);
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

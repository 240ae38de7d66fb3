namespace Gstc.Model;

/// <summary>What patients may eat: a bound on the rate at which meals raise glucose, or meals of a largest size that keep a distance.</summary>
public sealed record MealBound
{
    private MealBound(Exact? givenRate, Exact? maxCarbs)
    {
        GivenRate = givenRate;
        MaxCarbs = maxCarbs;
    }

    /// <summary>
    /// D̄: all meals and grazing together never raise glucose faster, mg/dL/min. Without a <see cref="Spacing"/> they may do so for ever.
    /// That of a study's <see cref="Study.Meals"/> is for the study's glucose volume.
    /// </summary>
    public Exact MaxRate => GrazingRate + (GivenRate ?? Absorption.PeakRateBound(RiseOfMeal, PeakTime, Spacing));

    /// <summary>The largest meal in grams, unless the bound is given as a rate.</summary>
    public Exact? MaxCarbs { get; private init; }

    /// <summary>The least time between the starts of two meals, minutes. With null, the largest meal's peak rate may last for ever.</summary>
    public Exact? Spacing
    {
        get;
        init
        {
            InputException.Unless(value is null || MaxCarbs is not null, "meals.spacing", "meals that keep a distance need a size", "Give max_carbs in place of max_rate.");
            field = value is { } minutes ? Quantity.Spacing.Check(minutes, "meals.spacing") : value;
        }
    }

    /// <summary>When a meal's rate peaks, minutes. Each meal has its own value in the interval.</summary>
    public Bounds PeakTime { get; init => field = Quantity.PeakTime.Check(value, "meals.peak_time"); } = UsualPeakTime;

    /// <summary>The share of a meal that reaches the blood.</summary>
    public Exact Bioavailability { get; init => field = Quantity.Bioavailability.Check(value, "meals.bioavailability"); } = UsualBioavailability;

    /// <summary>Grams an hour that may be eaten on top, at any time.</summary>
    public Exact Grazing { get; init => field = Quantity.Grazing.Check(value, "meals.grazing"); }

    internal static Bounds UsualPeakTime => 40;

    internal static Exact UsualBioavailability => (Exact)4 / 5;

    /// <summary>The <c>max_rate</c> of a bound that is given so, without grazing.</summary>
    internal Exact? GivenRate { get; private init; }

    /// <summary>That of the study's population, dL.</summary>
    internal Exact GlucoseVolume { get; init; } = Population.UsualGlucoseVolume;

    /// <summary>What a gram adds to glucose in all, mg/dL.</summary>
    internal Exact RisePerGram => 1000 * Bioavailability / GlucoseVolume;

    /// <summary>What the largest meal adds in all, mg/dL; 0 if the bound is a rate.</summary>
    internal Exact RiseOfMeal => (MaxCarbs ?? 0) * RisePerGram;

    /// <summary>The most that grazing adds to D, mg/dL/min.</summary>
    internal Exact GrazingRate => Grazing * RisePerGram / 60;

    /// <summary>A bound on the meals' rate itself, mg/dL/min.</summary>
    public static MealBound Rate(Exact maxRate) => new(Quantity.MealRate.Check(maxRate, "meals.max_rate"), null);

    /// <summary>Meals of up to so many <paramref name="grams"/>. Their peak rate is rounded up to 0.001 mg/dL/min.</summary>
    public static MealBound Carbs(Exact grams) => new(null, Quantity.Carbs.Check(grams, "meals.max_carbs"));

    /// <summary>A copy with the given parts replaced, for languages such as F# that have no <c>with</c> for this record.</summary>
    public MealBound With(Exact? spacing = null, Bounds? peakTime = null, Exact? bioavailability = null, Exact? grazing = null) => this with
    {
        Spacing = spacing ?? Spacing,
        PeakTime = peakTime ?? PeakTime,
        Bioavailability = bioavailability ?? Bioavailability,
        Grazing = grazing ?? Grazing,
    };

    /// <summary>The same meals with another size, in grams or as a rate, whichever this has.</summary>
    internal MealBound WithSize(Exact size) => MaxCarbs is null ? this with { GivenRate = Rate(size).GivenRate } : this with { MaxCarbs = Carbs(size).MaxCarbs };
}

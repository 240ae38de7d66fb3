namespace Gstc.Model;

/// <summary>The bound D̄ on the rate at which meals raise glucose.</summary>
public sealed record MealBound
{
    private MealBound(Exact maxRate, Exact? maxCarbs) => (MaxRate, MaxCarbs) = (maxRate, maxCarbs);

    /// <summary>D̄, mg/dL/min.</summary>
    public Exact MaxRate { get; }

    /// <summary>The meal in grams that D̄ was derived from, if it was.</summary>
    public Exact? MaxCarbs { get; }

    /// <summary>D̄ itself, mg/dL/min.</summary>
    public static MealBound Rate(Exact maxRate) => new(Quantity.MealRate.Check(maxRate, "meals.max_rate"), null);

    /// <summary>The peak of a meal of <paramref name="grams"/>, rounded up to 0.001 mg/dL/min.</summary>
    public static MealBound Carbs(Exact grams) => new(Absorption.Usual.PeakRateBound(Quantity.Carbs.Check(grams, "meals.max_carbs")), grams);
}

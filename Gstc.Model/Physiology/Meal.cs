namespace Gstc.Model;

/// <summary>A meal, absorbed as in Hovorka's model.</summary>
/// <param name="At">The minute at which it is eaten.</param>
/// <param name="Carbs">Its carbohydrate, g.</param>
public readonly record struct Meal(double At, double Carbs)
{
    /// <summary>How fast this meal raises glucose at <paramref name="minute"/>, mg/dL/min.</summary>
    public double RateAt(double minute) => RateAt(minute, Absorption.Usual);

    internal double RateAt(double minute, in Absorption absorption) => absorption.Rate(Carbs, minute - At);
}

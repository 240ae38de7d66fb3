using System.Numerics;
using Fractions;

namespace Gstc.Model;

/// <summary>A meal, absorbed as in Hovorka's model.</summary>
/// <param name="At">The minute at which it is eaten.</param>
/// <param name="Carbs">Its carbohydrate, g.</param>
public readonly record struct Meal(double At, double Carbs)
{
    /// <summary>Minutes from a meal to the peak of its absorption.</summary>
    internal const int PeakMinute = 40;

    /// <summary>1000 mg/g, of which 0.8 reaches the blood.</summary>
    private const int AvailableMgPerGram = 800;
    private const int GlucoseVolumeDl = 120;

    /// <summary>How fast this meal raises glucose at <paramref name="minute"/>, mg/dL/min.</summary>
    public double RateAt(double minute)
    {
        var since = minute - At;
        return since <= 0 ? 0 : AvailableMgPerGram * Carbs * since * Math.Exp(-since / PeakMinute) / (PeakMinute * PeakMinute * GlucoseVolumeDl);
    }

    /// <summary>A multiple of 0.001 that is not below the peak rate of a meal of <paramref name="grams"/>.</summary>
    internal static Exact PeakRateBound(Exact grams)
    {
        var aboveInverseE = Exact.Parse("0.3678794411714423216");
        var thousandths = (grams * AvailableMgPerGram * aboveInverseE * 1000 / (PeakMinute * GlucoseVolumeDl)).Value;
        return new(new Fraction((thousandths.Numerator + thousandths.Denominator - BigInteger.One) / thousandths.Denominator, 1000));
    }
}

using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>The loop without a controller: each patient gets their own basal rate.</summary>
internal static class BasalInsulin
{
    /// <summary>After this many peak times nothing is left of a meal.</summary>
    private const int MealLength = 20;

    /// <summary>Steps in the shortest peak time.</summary>
    private const int Resolution = 20;

    /// <summary>
    /// Whether that keeps every patient safe from rest. X and I stay 0 whatever the lags, so g' = −S_G·(g − G_b) + D:
    /// glucose approaches G_b − uptake/S_G and G_b + D̄/S_G at worst, and rises less if meals keep a distance.
    /// That says nothing of the UVA/Padova model, for which the answer is no.
    /// </summary>
    public static bool WouldPass(Study study)
    {
        var patients = study.Population;
        if (patients.Padova is not null)
        {
            return false;
        }

        var roomBelow = patients.GB.Low - study.SafeRange.Low;
        var staysAbove = roomBelow >= 0 && patients.SG.Low * roomBelow >= patients.Uptake;
        return staysAbove && (!study.HasUpperLimit || StaysWithin(study.SafeRange.High - patients.GB.High, patients.SG.Low, study.Meals));
    }

    private static bool StaysWithin(Exact room, Exact effectiveness, MealBound meals)
    {
        if (room < 0)
        {
            return false;
        }

        return effectiveness * room >= meals.MaxRate
            || (effectiveness > 0 && meals.Spacing is { } spacing && RiseFromSpacedMeals(meals, spacing.ToDouble(), effectiveness.ToDouble()) <= room.ToDouble());
    }

    /// <summary>The j-th meal back is at least j spacings old, so it adds no more than one meal does at any age from there on.</summary>
    private static double RiseFromSpacedMeals(MealBound meals, double spacing, double effectiveness)
    {
        var step = meals.PeakTime.Low.ToDouble() / Resolution;
        var response = ResponseToOneMeal(meals, effectiveness, step);
        for (var k = response.Length - 2; k >= 0; k--)
        {
            response[k] = Math.Max(response[k], response[k + 1]);
        }

        var rise = meals.GrazingRate.ToDouble() / effectiveness;
        var length = (response.Length - 1) * step;
        var age = 0.0;
        for (; age < length; age += spacing)
        {
            rise += response[(int)(age / step)];
        }

        // What older meals left behind decays at the rate S_G, which makes a geometric series.
        var oldest = response[^1] * Math.Exp(-effectiveness * (age - length));
        return rise + (oldest / (1 - Math.Exp(-effectiveness * spacing)));
    }

    /// <summary>g − G_b after the largest meal, a value each <paramref name="step"/>.</summary>
    private static double[] ResponseToOneMeal(MealBound meals, double effectiveness, double step)
    {
        var (shortest, longest) = (meals.PeakTime.Low.ToDouble(), meals.PeakTime.High.ToDouble());
        var total = meals.RiseOfMeal.ToDouble();
        var halfDecay = Math.Exp(-effectiveness * step / 2);
        var response = new double[(int)(MealLength * longest / step) + 1];
        for (var k = 1; k < response.Length; k++)
        {
            var age = (k - 0.5) * step;
            var rate = Absorption.HighestRate(total, age, shortest, longest);
            response[k] = ((response[k - 1] * halfDecay) + (rate * step)) * halfDecay;
        }

        return response;
    }
}

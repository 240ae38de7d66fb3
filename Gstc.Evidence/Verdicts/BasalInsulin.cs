using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>The loop without a controller: each patient gets their own basal rate.</summary>
internal static class BasalInsulin
{
    /// <summary>
    /// Whether that keeps every patient safe from rest. X and I stay 0, so g' = −S_G·(g − G_b) + D:
    /// glucose never falls below G_b, and approaches G_b + D̄/S_G at worst.
    /// </summary>
    public static bool WouldPass(Study study) =>
        study.SafeRange.Contains(study.Population.GB.Low)
        && study.SafeRange.Contains(study.Population.GB.High)
        && study.Population.SG.Low * (study.SafeRange.High - study.Population.GB.High) >= study.Meals.MaxRate;
}

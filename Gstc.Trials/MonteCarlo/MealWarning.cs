using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Trials;

/// <summary>Says that a run's meals were outside a study's assumptions.</summary>
internal static class MealWarning
{
    /// <summary><paramref name="whose"/> meals raised glucose by up to <paramref name="peak"/> mg/dL/min.</summary>
    public static string Of(Study study, double peak, string whose)
    {
        var (unit, bound) = (study.GlucoseUnit, study.Meals.MaxRate.ToDouble());
        return Invariant($"{whose} exceed the study's meal bound: up to {unit.FromMgPerDl(peak):0.####} against {unit.FromMgPerDl(bound):0.####} {unit.Symbol()}/min. ")
            + "A certificate for the study would not cover those runs.";
    }
}

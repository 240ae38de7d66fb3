using Gstc.Model;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>Which meals a study covers, in plain words.</summary>
internal static class MealText
{
    public static string Covered(Study study, bool ofCohort)
    {
        if (study.Device.Guard)
        {
            return "Anything may be eaten, at any time. The study's meals only feed simulations and tests.";
        }

        var meals = study.Meals;
        var covered = meals is { MaxCarbs: { } grams, Spacing: { } spacing } ? Spaced(meals, grams, spacing) : ForEver(study);
        var dependsOnVolume = study.Population.Padova is null && (meals.MaxCarbs is not null || meals.Grazing > 0);
        return covered
            + (dependsOnVolume && !IsPlain(meals) ? " " + Absorbed(meals) : "")
            + (dependsOnVolume && ofCohort ? " A row with its own v_g gets the same grams." : "");
    }

    /// <summary>What makes up <see cref="MealBound.MaxRate"/>, as it follows that figure in a sentence.</summary>
    public static string SourceOfRate(MealBound meals)
    {
        var grazing = meals.Grazing > 0 ? $", with {Number(meals.Grazing)} g an hour of grazing included" : "";
        return meals switch
        {
            { MaxCarbs: null } => grazing,
            { MaxCarbs: { } grams, Spacing: null } => $", the peak of one {Number(grams)} g meal{grazing}",
            { MaxCarbs: { } grams } => $", the peak of a {Number(grams)} g meal on top of what is left of earlier ones{grazing}",
        };
    }

    /// <summary>Whether a size or a rate is all that the study says of its meals.</summary>
    public static bool IsPlain(MealBound meals) =>
        meals.Spacing is null
        && meals.Grazing == 0
        && meals.PeakTime == MealBound.UsualPeakTime
        && meals.Bioavailability == MealBound.UsualBioavailability
        && meals.GlucoseVolume == Population.UsualGlucoseVolume;

    private static string Spaced(MealBound meals, Exact grams, Exact spacing) =>
        $"Meals have up to {Number(grams)} g of carbohydrate and start at least {Number(spacing)} min apart, day and night. "
        + (meals.Grazing > 0 ? $"Up to {Number(meals.Grazing)} g an hour may be eaten on top." : "Nothing is eaten in between.");

    private static string ForEver(Study study) =>
        $"All meals together raise glucose by at most {GlucoseRate(study.Meals.MaxRate, study.GlucoseUnit)}{SourceOfRate(study.Meals)}. "
        + "That may last for ever, but two overlapping meals can exceed it.";

    private static string Absorbed(MealBound meals)
    {
        var peak = meals.MaxCarbs is null ? "" : $"A meal's rate peaks after {Span(meals.PeakTime)} min. ";
        return $"{peak}Of what is eaten, {Percentage(meals.Bioavailability)} reaches a glucose volume of {Number(meals.GlucoseVolume)} dL.";
    }
}

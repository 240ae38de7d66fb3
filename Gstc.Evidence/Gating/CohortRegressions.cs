using Gstc.Model;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>Finds the patients of whom a cohort's result shows less than an earlier one. They are matched by id, in any order.</summary>
internal static class CohortRegressions
{
    public static IEnumerable<Regression> Between(Cohort before, RecordedResult.CohortEntry earlier, CohortCertification now)
    {
        var study = now.Cohort.Study;
        var patients = now.Patients.ToDictionary(patient => patient.Id);
        foreach (var (row, was) in earlier.Patients.Index())
        {
            var key = $"patients.{InputException.Shorten(was.Id)}";
            if (!patients.TryGetValue(was.Id, out var patient))
            {
                yield return new(key, "the patient is no longer listed");
                continue;
            }

            var own = Comparable(now.Cohort[patient.Row], study, before[row], before.Study);
            foreach (var narrowed in WeakenedAssumptions.Between(before[row], own, key, study))
            {
                yield return narrowed;
            }

            if (!study.Device.Guard && OwnMeals(before.Study.Meals, before[row], study, own) is { } lower)
            {
                yield return new($"{key}.{lower.Key}", lower.Message);
            }

            if (was.Verdict == Verdict.Certified && patient.Verdict != Verdict.Certified)
            {
                yield return new(key, $"the patient was certified and is now {patient.Verdict.Id()}");
            }
            else if (was.Proved is not null && patient.ProvedGlucose is null)
            {
                yield return new(key, "the patient's glucose was proved to stay in range, and no longer is");
            }
        }
    }

    /// <summary>Patients keep their own V behind a guard, and are rescaled to the device's without one.</summary>
    private static Population Comparable(Population @is, Study now, Population was, Study before) =>
        now.Device.Guard != before.Device.Guard && (@is.Padova ?? was.Padova) is null ? @is.AtVolume(was.V) : @is;

    /// <summary>The studies' rates say nothing of a patient who has a glucose volume of their own.</summary>
    private static Regression? OwnMeals(MealBound before, Population was, Study now, Population @is) =>
        was.GlucoseVolume == before.GlucoseVolume && @is.GlucoseVolume == now.Meals.GlucoseVolume
            ? null
            : WeakenedMeals.AcrossKinds(before with { GlucoseVolume = was.GlucoseVolume }, now.Meals with { GlucoseVolume = @is.GlucoseVolume }, now.GlucoseUnit);
}

using Gstc.Model;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence.Report;

/// <summary>What the study says of the fit that it came from.</summary>
internal sealed class FitSection(IResult result, FitRecord record)
{
    public string Log => OneLine(record.Log);

    public string LogHash => OneLine(record.LogHash);

    public string Days => Number(record.Days);

    public string Error => Percent(record.Error);

    public string HeldOutError => Percent(record.HeldOutError);

    public string ConstantError => Percent(record.ConstantError);

    public string Covered => Percent(record.Covered);

    public string MissedLows => Number(record.MissedLows);

    public string AssumedMeals => Number(record.AssumedMeals);

    /// <summary>Whether the verdict is for the patients that the fit wrote. A cohort's rows take their place.</summary>
    public bool Applies => result.Scope == BundleScope.Population && record.Model == FitRecord.Fingerprint(result.Study);

    private static string Percent(Exact percent) => $"{Number(percent)}%";
}

using Gstc.Model;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence.Report;

/// <summary>What the study says of the fit that it came from.</summary>
internal sealed class FitSection(IResult result, FitRecord record)
{
    /// <summary>A study gives errors to a tenth, so one that passed may read a little beyond a threshold.</summary>
    private const double Rounding = 0.05;

    /// <summary>The answer to "Does the model suit this person?"</summary>
    public string Answer =>
        !Applies ? "Not known"
        : !Passes ? "No"
        : record.MissedLows > 0 ? "Only in part"
        : "Yes, on the days of this log";

    /// <summary>Whether the errors meet the rule by which a fit gives a study.</summary>
    public bool Passes =>
        record.HeldOutError.ToDouble() - Rounding is var least
        && least < FitRule.MostOfConstant * (record.ConstantError.ToDouble() + Rounding)
        && least <= 100 * FitRule.MostError;

    public string MostOfConstant { get; } = Percentage(FitRule.MostOfConstant);

    public string MostError { get; } = Percentage(FitRule.MostError);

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

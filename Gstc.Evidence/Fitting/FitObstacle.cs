using Gstc.Model;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Evidence;

/// <summary>Why a log gives no study.</summary>
/// <param name="Id">Its name in JSON.</param>
/// <param name="Reason">What is wrong, in sentences.</param>
/// <param name="Remedy">What to do about it.</param>
internal sealed record FitObstacle(string Id, string Reason, string Remedy)
{
    private const double FewestDays = 2;

    /// <summary>Beyond this doubt about insulin's effect, no spread would make the fit a description of the patient.</summary>
    private const double MostEffectError = 0.35;

    /// <summary>Insulin varies if more than this share of it is given above or below the usual rate.</summary>
    private const double LeastVariation = 0.02;

    private const string Vary = "Fit a log with boluses or temporary basal rates, some of them apart from meals.";

    private const string FromDoses = "For a guarded study that needs only the doses: gstc init FILE --log LOG";

    private const string Unexplained = "Constant parameters seldom explain daily life. "
        + "Check that every meal and dose is logged, or fit a few quiet, well-kept days. " + FromDoses;

    /// <summary>What rules a fit out before it is tried; null if nothing does.</summary>
    public static FitObstacle? Before(LogGrid log)
    {
        var days = log.Minutes / Calibration.Day;
        if (days < FewestDays)
        {
            return new(
                "too-short",
                Invariant($"The log has {Math.Floor(10 * days) / 10:F1} days of readings that can be used, and a fit needs {FewestDays}. ")
                    + Invariant($"The first {LogStretches.WarmUp / 60} hours do not count, ")
                    + Invariant($"nor do those after any {LogStretches.Silence / 60} hours without a row."),
                "Fit a longer log. A week is usually enough.");
        }

        var rates = log.Stretches.SelectMany(stretch => stretch.Insulin).ToList();
        if (rates.Sum(rate => Math.Abs(rate - log.UsualBasal)) <= LeastVariation * rates.Sum())
        {
            return new("constant-insulin", "The insulin never varies, or hardly, so the log cannot show what insulin does.", Vary);
        }

        if (!(log.UsualBasal > 0))
        {
            return new(
                "no-basal",
                "The basal rate is 0 throughout, so there is no rate on which the patient rests.",
                $"A fit needs a log with basal rates. {FromDoses}");
        }

        return log.Stretches.Any(stretch => stretch.Carbs.Any(grams => grams > 0))
            ? null
            : new(
                "no-meals",
                "No meal is logged, so the log cannot show what meals do.",
                $"Fit a log that gives the carbohydrate of each meal. {FromDoses}");
    }

    /// <summary>What makes a fit unfit for a study; null if nothing does.</summary>
    public static FitObstacle? After(Calibration fit)
    {
        var errors = Invariant($"On days that it did not see, its error is {100 * fit.HeldOutError:F1}%, and a constant's is {100 * fit.ConstantError:F1}%.");
        return !(fit.HeldOutError < FitRule.MostOfConstant * fit.ConstantError) ? Misfit($"The model predicts little better than a constant, if at all. {errors}")
            : fit.HeldOutError > FitRule.MostError ? Misfit(Invariant($"The model errs by more than {100 * FitRule.MostError}%, which no spread makes up for. {errors}"))
            : !(fit.EffectError <= MostEffectError) ? new(
                "unclear-insulin",
                Invariant($"The insulin varies too little, or only with meals, to show what it does: the effect of a bolus has a standard error of {100 * fit.EffectError:F0}%."),
                Vary)
            : null;
    }

    public static FitObstacle Misfit(string reason) => new("misfit", reason, Unexplained);
}

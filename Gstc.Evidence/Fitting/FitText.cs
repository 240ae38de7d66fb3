using Gstc.Model;
using Gstc.Trials;
using static System.FormattableString;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>The result of a fit on one screen.</summary>
internal static class FitText
{
    public static IEnumerable<Paragraph> Paragraphs(LogFit fit) =>
    [
        $"{(fit.Text is null ? "NOT EXPLAINED" : "FITTED")}  {fit.Name}",
        "",
        .. fit.Obstacle is { } reason ? [$"  {reason}"] : Errors(fit),
        .. fit.Widening is { } widening ? Population(widening, fit.Log.GlucoseUnit) : [],
    ];

    public static IEnumerable<string> Warnings(LogFit fit)
    {
        var unit = fit.Log.GlucoseUnit;
        if (fit.Calibration is not null && (fit.Grid.Stretches.Count > 1 || fit.Log.Rows.Any(row => row.Basal is null)))
        {
            yield return $"{Count(fit.Grid.Unused.Count, "reading")} did not count, as doses and meals are unknown: "
                + Invariant($"those with no data from the pump, and for {LogStretches.WarmUp / 60} hours after them, ")
                + Invariant($"from the start, and after any {LogStretches.Silence / 60} hours without a row.");
        }

        if (fit.Calibration?.Log.AssumedMeals is [var first, ..] meals)
        {
            yield return $"The fit assumes {Count(meals.Count, "meal")} that the log lacks, at boluses with no carbs near them, since that explains the readings better. "
                + Invariant($"The first is {first.Carbs:F0} g at {fit.Log.TimeOf(first.At)}. ")
                + "If you know what was eaten, add it to the log.";
        }

        if (fit.Widening?.MissedLows is [_, ..] missed)
        {
            var lowest = missed.MinBy(reading => reading.Glucose);
            yield return $"The study's patients are not shown to come down to {Count(missed.Count, "reading")} below {Level(ConsensusBands.Of(unit).Low, unit)}, "
                + $"the lowest {Level(lowest.Glucose, unit)} at {fit.Log.TimeOf(lowest.Minute)}. "
                + "Unless the sensor was wrong, a certificate may not cover such a fall.";
        }

        if (fit is { Widening.Model: { } model, Calibration.Model: { } own } && model.GB != own.GB)
        {
            yield return $"On the log's usual {Hourly(own.Basal)} the fitted patient rests at {Level(own.GB, unit)}. "
                + $"The study assumes {Hourly(model.Basal)}, on which the same patient rests at {Level(model.GB, unit)}.";
        }
    }

    private static IEnumerable<Paragraph> Errors(LogFit fit) =>
    [
        Invariant($"  The error over {fit.Grid.Minutes / Calibration.Day:F1} days, with {fit.Grid.Readings.Count} readings:"),
        "",
        Row("the model, on the days that it was fitted to", fit.Error),
        Row("the model, on days that were held out", fit.HeldOutError),
        Row("a constant, on the same days", fit.ConstantError),
    ];

    private static Paragraph Row(string label, double? error) => Invariant($"    {label,-44}  {error,5:F1}%");

    private static IEnumerable<Paragraph> Population(Widening widening, GlucoseUnit unit)
    {
        var model = widening.Model;
        var population = widening.Population;
        string[] allowed =
        [
            $"a sensor error of {GlucoseWithUnit(widening.SensorError, unit)}",
            .. population.InsulinLag.IsPoint ? [] : new[] { Invariant($"a shortest lag of up to {population.InsulinLag.High.ToDouble():F0} minutes") },
            .. population.Uptake == 0 ? [] : new[] { $"an uptake of {GlucoseRate(population.Uptake, unit)}" },
        ];
        return
        [
            "",
            $"  The patient rests at {Level(model.GB, unit)} on {Hourly(model.Basal)}. Insulin acts through lags of {List(model.Lags.Select(lag => Invariant($"{lag:F0}")))} minutes, "
                + Invariant($"and a meal's rate peaks after {widening.PeakTime} minutes."),
            "",
            $"  For the misfit, the study spreads parameters by {Percentage(widening.Spread)}, and lets insulin act up to {Percentage(widening.GainExcess)} more strongly. "
                + $"It allows {List(allowed)}. "
                + Invariant($"Its lowest patients come within {Level(Widening.Tolerance, unit)} of {widening.Covered}% of the readings, or lie below them."),
            "",
            "  A certificate for it is about this model of these days, not about the person.",
        ];
    }

    private static string Hourly(double rate) => Invariant($"{rate / PumpUser.UnitAnHour:0.###} U/h");
}

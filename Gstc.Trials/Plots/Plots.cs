using Gstc.Model;
using OxyPlot;
using static System.FormattableString;

namespace Gstc.Trials;

/// <summary>The plots over time. Glucose comes in mg/dL and is shown in the study's unit.</summary>
internal static class Plots
{
    private const double WidestError = 3;

    /// <summary>Glucose against the safe range, with the meals marked.</summary>
    public static Panel Glucose(Study study, IReadOnlyList<Curve> curves, IEnumerable<Meal>? meals = null)
    {
        var panel = GlucosePanel(study, "Glucose over time against the safe range", curves, meals);
        panel.Draw(curves);
        return panel.Panel;
    }

    /// <summary>Percentile bands of glucose, the widest first, under their median and any other curves such as the worst patient's.</summary>
    public static Panel Bands(Study study, IReadOnlyList<Band> bands, IReadOnlyList<Curve> curves, IEnumerable<Meal>? meals = null)
    {
        var edges = bands.SelectMany(band => new Curve[] { new("", band.Low, band.MinutesApart), new("", band.High, band.MinutesApart) });
        var panel = GlucosePanel(study, "Percentile bands of glucose over time against the safe range", [.. edges, .. curves], meals);
        for (var k = 0; k < bands.Count; k++)
        {
            panel.Draw(bands[k], OxyColor.Interpolate(OxyColors.White, Panel.Colour(0), 0.6 * (k + 1) / Math.Max(bands.Count, 2)));
        }

        for (var k = 0; k < curves.Count; k++)
        {
            panel.Draw(curves[k], k == 0 ? OxyColor.FromRgb(0x00, 0x30, 0x55) : Panel.Colour(k), 1.3);
        }

        return panel.Panel;
    }

    /// <summary>Insulin rates in mU/min against the pump limit.</summary>
    public static Panel Insulin(Study study, IReadOnlyList<Curve> curves)
    {
        var limit = study.Device.PumpMax.ToDouble();
        var panel = new TimePanel(
            "Insulin rate over time against the pump limit", 230, LastMinute(curves), "Insulin (mU/min)", 1, Values(curves).Concat([0, 1.08 * limit]));
        panel.Limit(limit, Invariant($"pump limit {limit:0.##} mU/min ({limit * 0.06:0.##} U/h)"), VerticalAlignment.Bottom);
        panel.Draw(curves);
        return panel.Panel;
    }

    /// <summary>The normalised errors e_X and e_I of one run, a value a minute, against the funnels at ±1. Null leaves a gap.</summary>
    public static Panel Funnels(IReadOnlyList<ControlStages?> stages)
    {
        Curve[] curves =
        [
            new("Insulin action, e_X", [.. stages.Select(stage => stage?.ActionError ?? double.NaN)]),
            new("Plasma insulin, e_I", [.. stages.Select(stage => stage?.InsulinError ?? double.NaN)]),
        ];

        // A start far outside a narrow funnel would flatten all the rest, so it runs off the panel and the label gives its size.
        var largest = Values(curves).Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        var covered = Values(curves).Select(error => Math.Clamp(error, -WidestError, WidestError)).Concat([-1.2, 1.2]);
        var panel = new TimePanel("Tracking errors over time against their funnels", 250, LastMinute(curves), "Error / funnel width", 1, covered);
        panel.Allow(-1, 1, "", largest > WidestError ? Invariant($"funnel; the largest error is {largest:0.#} widths") : "funnel");
        panel.Draw(curves);
        return panel.Panel;
    }

    /// <summary>One run's glucose, insulin and, if its controller has them, funnels.</summary>
    public static Panel[] Of(Study study, Trajectory trajectory, IEnumerable<Meal>? meals = null)
    {
        var rows = trajectory.Rows;
        Panel[] panels =
        [
            Glucose(study, [new("", [.. rows.Select(row => row.State.Glucose)])], meals),
            Insulin(study, [new("", [.. rows.Select(row => row.Rate)])]),
        ];
        return trajectory.ActionError is null ? panels : [.. panels, Funnels([.. rows.Select(row => row.Stages)])];
    }

    private static TimePanel GlucosePanel(Study study, string description, IReadOnlyList<Curve> curves, IEnumerable<Meal>? meals)
    {
        var (unit, low, high) = (study.GlucoseUnit, study.SafeRange.Low.ToDouble(), study.SafeRange.High.ToDouble());
        var covered = Values(curves).Concat([low - (0.1 * (high - low)), high]);
        var panel = new TimePanel(description, 330, LastMinute(curves), $"Glucose ({unit.Symbol()})", unit.InMgPerDl().ToDouble(), covered);
        panel.Allow(low, high, Invariant($"low limit {unit.FromMgPerDl(low):0.##}"), Invariant($"high limit {unit.FromMgPerDl(high):0.##}"));
        panel.Mark([.. (meals ?? []).OrderBy(meal => meal.At).Select(meal => (meal.At, Invariant($"{meal.Carbs:0.#} g")))]);
        return panel;
    }

    private static double LastMinute(IReadOnlyList<Curve> curves) => curves.Select(curve => curve.LastMinute).DefaultIfEmpty().Max();

    private static IEnumerable<double> Values(IReadOnlyList<Curve> curves) => curves.SelectMany(curve => curve.Values);
}

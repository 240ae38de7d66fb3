using Gstc.Model;
using OxyPlot;
using static System.FormattableString;

namespace Gstc.Trials;

/// <summary>The plots over time. Glucose comes in mg/dL and is shown in the study's unit.</summary>
internal static class Plots
{
    private const double WidestError = 3;

    /// <summary>More guarded runs than this would hide each other's shadows and cuts on one panel.</summary>
    private const int FewRuns = 2;

    /// <summary>What is green, mg/dL: the safe range or, as one with no top allows any high, the consensus's.</summary>
    public static (double Low, double High) Shaded(Study study) => study.HasUpperLimit
        ? (study.SafeRange.Low.ToDouble(), study.UpperLimit)
        : (ConsensusBands.Of(study.GlucoseUnit).Low, ConsensusBands.Of(study.GlucoseUnit).High);

    /// <summary>The consensus range, without the unit's symbol.</summary>
    public static string TargetRange(GlucoseUnit unit) => unit == GlucoseUnit.MmolPerL ? "3.9 to 10.0" : "70 to 180";

    /// <summary>Glucose against the safe range, with the meals marked.</summary>
    public static Panel Glucose(Study study, IReadOnlyList<Curve> curves, IEnumerable<Meal>? meals = null, Violation? violation = null)
    {
        var shadows = FewGuarded(curves).Select(each => (Curve: each.Curve.Shadow!, each.Colour)).ToList();
        var description =
            $"Glucose {(shadows.Count > 0 ? "and the guard's shadow " : "")}over time against the safe range";
        var panel = GlucosePanel(
            study, description, [.. curves, .. shadows.Select(each => each.Curve)], meals, violation);
        panel.Draw(Named(curves, "Glucose"));
        foreach (var (shadow, colour) in shadows)
        {
            var label = shadows.Count == 1 ? "The guard's shadow" : $"{shadow.Label}: the guard's shadow";
            panel.Draw(
                shadow with { Label = label }, shadows.Count == 1 ? Panel.Ink : colour, 1, isDashed: shadows.Count > 1);
        }

        return panel.Panel;
    }

    /// <summary>A panel for the shadows that are too many for <see cref="Glucose"/>; else none.</summary>
    public static IEnumerable<Panel> Shadows(Study study, IReadOnlyList<Curve> curves)
    {
        Curve[] shadows = [.. curves.Select(curve => curve.Shadow).OfType<Curve>()];
        if (shadows.Length > FewRuns)
        {
            var panel = GlucosePanel(
                study, "The guards' shadows over time against the safe range", shadows, null, null, "Shadow");
            panel.Draw(shadows);
            panel.Panel.Model.IsLegendVisible = false;
            yield return panel.Panel;
        }
    }

    /// <summary>Percentile bands of glucose, the widest first, under their median and any other curves such as the worst patient's.</summary>
    public static Panel Bands(Study study, IReadOnlyList<Band> bands, IReadOnlyList<Curve> curves, IEnumerable<Meal>? meals = null)
    {
        var edges = bands.SelectMany(band => new Curve[] { new("", band.Low, band.MinutesApart), new("", band.High, band.MinutesApart) });
        var panel = GlucosePanel(study, "Percentile bands of glucose over time against the safe range", [.. edges, .. curves], meals, null);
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
    public static Panel Insulin(Study study, IReadOnlyList<Curve> curves, Violation? violation = null)
    {
        var limit = study.Device.PumpMax.ToDouble();
        var covered = Values(curves).Concat(Value(violation)).Concat([0, 1.08 * limit]);
        var panel = new TimePanel("Insulin rate over time against the pump limit", 230, LastMinute(curves), "Insulin (mU/min)", 1, covered, violation);
        panel.Limit(limit, PumpLimit(limit), VerticalAlignment.Bottom);
        foreach (var (curve, colour) in FewGuarded(curves))
        {
            DrawCuts(
                panel,
                curve,
                limit,
                colour,
                curve.Label.Length > 0 ? $"{curve.Label}: cut by the guard" : "Cut by the guard");
        }

        panel.Draw(Named(curves, "Given"));
        return panel.Panel;
    }

    /// <summary>
    /// A low panel of insulin for each label, all to one scale and in the colours of <see cref="Glucose"/>, since rates that leap between
    /// 0 and the limit hide each other. Too many labels for the colours share one panel.
    /// </summary>
    public static IEnumerable<Panel> InsulinStack(Study study, IReadOnlyList<Curve> curves)
    {
        const double Height = 84, TimeAxisHeight = 42;
        var groups = curves.GroupBy(curve => curve.Label).ToList();
        if (groups.Count > Panel.ColourCount)
        {
            yield return Insulin(study, curves);
            yield break;
        }

        var limit = study.Device.PumpMax.ToDouble();
        var highest = Values(curves).Where(double.IsFinite).Append(limit).Max();
        foreach (var (index, group) in groups.Index())
        {
            var isLast = index == groups.Count - 1;
            var description = $"Insulin rate over time against the pump limit, {index + 1} of {groups.Count}";
            var panel = new TimePanel(description, isLast ? Height + TimeAxisHeight : Height, LastMinute(curves), "mU/min", 1, [0, 1.25 * highest]);
            var guarded = group.Where(curve => curve.Guard is not null).ToList();
            panel.Stack($"Insulin: {group.Key}{(guarded.Count > 0 ? "; cuts are shaded" : "")}", isLast);
            foreach (var curve in guarded)
            {
                DrawCuts(panel, curve, limit, Panel.Colour(index), "", among: guarded.Count);
            }

            panel.Limit(limit, index == 0 ? PumpLimit(limit) : "", VerticalAlignment.Bottom);
            foreach (var curve in group)
            {
                panel.Draw(curve, Panel.Colour(index), 1.1);
            }

            yield return panel.Panel;
        }
    }

    /// <summary>The normalised errors e_X and e_I of one run, a value a minute, against the funnels at ±1. Null leaves a gap.</summary>
    public static Panel Funnels(IReadOnlyList<ControlStages?> stages, Violation? violation = null)
    {
        Curve[] curves =
        [
            new("Insulin action, e_X", [.. stages.Select(stage => stage?.ActionError ?? double.NaN)]),
            new("Plasma insulin, e_I", [.. stages.Select(stage => stage?.InsulinError ?? double.NaN)]),
        ];

        // A start far outside a narrow funnel would flatten all the rest, so it runs off the panel and the label gives its size.
        var largest = Values(curves).Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        var covered = Values(curves).Concat(Value(violation)).Select(error => Math.Clamp(error, -WidestError, WidestError)).Concat([-1.2, 1.2]);
        var panel = new TimePanel("Tracking errors over time against their funnels", 250, LastMinute(curves), "Error / funnel width", 1, covered, violation);
        panel.Allow(-1, 1, "", largest > WidestError ? Invariant($"funnel; the largest error is {largest:0.#} widths") : "funnel");
        panel.Draw(curves);
        return panel.Panel;
    }

    /// <summary>
    /// One run's glucose and insulin, with a guard's shadow and cuts, and funnels if its controller has them.
    /// </summary>
    public static Panel[] Of(Study study, Trajectory trajectory, IEnumerable<Meal>? meals = null)
    {
        var rows = trajectory.Rows;
        Panel[] panels =
        [
            Glucose(study, [Curve.Of("", rows, row => row.State.Glucose)], meals),
            Insulin(study, [Curve.Of("", rows, row => row.Rate)]),
        ];
        return trajectory.ActionError is null ? panels : [.. panels, Funnels([.. rows.Select(row => row.Stages)])];
    }

    /// <summary>A guarded curve needs a name, to be told from its shadow or its cuts.</summary>
    private static Curve[] Named(IReadOnlyList<Curve> curves, string name) =>
        [.. curves.Select(curve => curve is { Label: "", Guard: not null } ? curve with { Label = name } : curve)];

    /// <summary>The guarded curves with their colours, unless they are too many.</summary>
    private static (Curve Curve, OxyColor Colour)[] FewGuarded(IReadOnlyList<Curve> curves)
    {
        var labels = curves.Select(curve => curve.Label).Distinct().ToList();
        var guarded = curves.Where(curve => curve.Guard is not null).ToArray();
        return guarded.Length > FewRuns
            ? []
            : Array.ConvertAll(guarded, curve => (curve, Panel.Colour(labels.IndexOf(curve.Label))));
    }

    /// <summary>
    /// Shades from the rate given up to the request, or to the pump's <paramref name="limit"/>, wherever the guard cut
    /// it.
    /// </summary>
    private static void DrawCuts(
        TimePanel panel, Curve given, double limit, OxyColor colour, string label, int among = 1)
    {
        double[] asked =
            [.. given.Values.Zip(given.Guard!, (rate, guard) => guard.WasCut ? Math.Min(guard.Request, limit) : rate)];
        var fill = OxyColor.FromAColor((byte)Math.Max(1, 0x30 / among), colour);
        panel.Draw(new Band(label, given.Values, asked, given.MinutesApart), fill);
    }

    private static TimePanel GlucosePanel(
        Study study,
        string description,
        IReadOnlyList<Curve> curves,
        IEnumerable<Meal>? meals,
        Violation? violation,
        string quantity = "Glucose")
    {
        var unit = study.GlucoseUnit;
        var limit = study.SafeRange.Low.ToDouble();
        var (low, high) = Shaded(study);
        var bottom = Math.Min(limit, low) - (0.1 * (high - low));
        var covered = Values(curves).Concat(Value(violation)).Concat([bottom, limit, high]);
        var title = $"{quantity} ({unit.Symbol()})";
        var panel = new TimePanel(
            description, 330, LastMinute(curves), title, unit.InMgPerDl().ToDouble(), covered, violation);
        var lowLabel = Invariant($"low limit {unit.FromMgPerDl(limit):0.##}");
        if (study.HasUpperLimit)
        {
            panel.Allow(low, high, lowLabel, Invariant($"high limit {unit.FromMgPerDl(high):0.##}"));
        }
        else
        {
            // A guard's shadow runs along the bottom.
            panel.ShadeTarget(unit, isNamedAtTop: study.Device.Guard);
            panel.Limit(limit, lowLabel, VerticalAlignment.Top);
        }

        panel.Mark([.. (meals ?? []).OrderBy(meal => meal.At).Select(meal => (meal.At, Invariant($"{meal.Carbs:0.#} g")))]);
        return panel;
    }

    private static string PumpLimit(double limit) => Invariant($"pump limit {limit:0.##} mU/min ({limit * 0.06:0.##} U/h)");

    /// <summary>A violation may lie between two minutes, beyond all that the curve shows.</summary>
    private static double[] Value(Violation? violation) => violation is { Label: not null } ? [violation.Value] : [];

    private static double LastMinute(IReadOnlyList<Curve> curves) => curves.Select(curve => curve.LastMinute).DefaultIfEmpty().Max();

    private static IEnumerable<double> Values(IReadOnlyList<Curve> curves) => curves.SelectMany(curve => curve.Values);
}

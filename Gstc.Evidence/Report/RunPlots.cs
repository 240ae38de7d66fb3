using Gstc.Model;
using Gstc.Properties;
using Gstc.Trials;
using OxyPlot;

namespace Gstc.Evidence.Report;

/// <summary>Draws the runs that a verdict rests on, as SVG: glucose, meals and insulin over time.</summary>
internal static class RunPlots
{
    /// <summary>A counterexample on its own study, with the violation ringed and its minute marked on every panel.</summary>
    /// <returns>Null if it is too long to draw.</returns>
    /// <exception cref="ArgumentException">It was found for another controller than the study's.</exception>
    public static string? Of(Counterexample counterexample, CancellationToken cancellation = default)
    {
        if (counterexample.Controller is not null)
        {
            throw new ArgumentException("Only a run of the study's own controller can be drawn.", nameof(counterexample));
        }

        var study = counterexample.Study;
        if (Budget.Run(study, counterexample.Scenario, cancellation) is not { Rows: var rows })
        {
            return null;
        }

        var words = new Narrator(study).Reading(counterexample.Limit, counterexample.Minute, counterexample.Value);
        var violation = new Violation(counterexample.Minute, counterexample.Value, words);
        var panels = Panels(study, [new("", rows)], On);
        if (counterexample.Claim == Claim.Funnels)
        {
            panels.Add(Plots.Funnels([.. rows.Select(row => row.Stages)], violation));
        }

        return Svg.Of("", panels);

        Violation On(Claim? claim) => claim == counterexample.Claim ? violation : violation.MinuteOnly;
    }

    /// <summary>The runs with the lowest and the highest glucose, together; null if one is too long to draw.</summary>
    public static string? Of(Study study, WitnessedRun lowest, WitnessedRun highest) =>
        lowest.Rows is { } low && highest.Rows is { } high
            ? Svg.Of("", Panels(study, [new("Lowest run", low), new("Highest run", high)], _ => null))
            : null;

    /// <summary><paramref name="violationOn"/> gives the mark for the panel that shows a claim, or that shows none.</summary>
    private static List<Panel> Panels(Study study, LabelledRun[] runs, Func<Claim?, Violation?> violationOn)
    {
        var glucose = Plots.Glucose(study, Curves(row => row.State.Glucose), violation: violationOn(Claim.Glucose));
        var meals = Meals(study, Curves(row => row.Disturbance), violationOn(null));
        var insulin = Plots.Insulin(study, Curves(row => row.Rate), violationOn(Claim.Pump));

        // The first panel's legend names the runs for all.
        meals.Model.IsLegendVisible = false;
        insulin.Model.IsLegendVisible = runs.Length == 1;
        return [glucose, meals, insulin];

        Curve[] Curves(Func<TrajectoryRow, double> value) => [.. runs.Select(run => new Curve(run.Label, [.. run.Rows.Select(value)]))];
    }

    /// <summary>Shows the reader that the runs keep to the bound on meals.</summary>
    private static Panel Meals(Study study, Curve[] curves, Violation? violation)
    {
        var unit = study.GlucoseUnit;
        var bound = study.Meals.MaxRate;
        var uptake = study.Population.Uptake;
        var panel = new TimePanel(
            "The rise from meals over time against its bound",
            190,
            curves.Max(curve => curve.LastMinute),
            $"Meals ({unit.Symbol()}/min)",
            unit.InMgPerDl().ToDouble(),
            [uptake > 0 ? -uptake.ToDouble() - (0.2 * bound.ToDouble()) : 0, 1.2 * bound.ToDouble()],
            violation);
        panel.Limit(bound.ToDouble(), $"{(study.Meals.Spacing is null ? "meal bound" : "highest peak allowed")} {Wording.Glucose(bound, unit)}", VerticalAlignment.Bottom);
        if (uptake > 0)
        {
            panel.Limit(-uptake.ToDouble(), $"uptake {Wording.Glucose(uptake, unit)}", VerticalAlignment.Top);
        }

        panel.Draw(curves);
        return panel.Panel;
    }

    private sealed record LabelledRun(string Label, IReadOnlyList<TrajectoryRow> Rows);
}

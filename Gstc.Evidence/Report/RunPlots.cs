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
        var panels = Panels(study, [new("", rows)], counterexample.Scenario.Meals, On);
        if (counterexample.Claim == Claim.Funnels)
        {
            panels.Add(Plots.Funnels([.. rows.Select(row => row.Stages)], violation));
        }

        return Svg.Of("", panels);

        Violation On(Claim? claim) => claim == counterexample.Claim ? violation : violation.MinuteOnly;
    }

    /// <summary>The runs with the lowest and the highest glucose, together; null if one is too long to draw.</summary>
    /// <remarks>
    /// Behind a guard the highest is a feast with no insulin, which would dwarf the run that matters.
    /// </remarks>
    public static string? Of(Study study, WitnessedRun lowest, WitnessedRun highest) =>
        (lowest.Rows, highest.Rows) switch
        {
            ({ } low, _) when study.Device.Guard =>
                Svg.Of("", Panels(study, [new("", low)], lowest.Witness.Scenario.Meals, _ => null)),
            ({ } low, { } high) =>
                Svg.Of("", Panels(study, [new("Lowest run", low), new("Highest run", high)], [], _ => null)),
            _ => null,
        };

    /// <summary><paramref name="violationOn"/> gives the mark for the panel that shows a claim, or that shows none.</summary>
    private static List<Panel> Panels(
        Study study, LabelledRun[] runs, IEnumerable<Meal> eaten, Func<Claim?, Violation?> violationOn)
    {
        // What goes through a gut is no part of D, so it is marked instead.
        var hasGut = study.Population.Padova is not null;
        var glucose = Plots.Glucose(
            study, Curves(row => row.State.Glucose), hasGut ? eaten : null, violationOn(Claim.Glucose));
        var meals = Meals(study, Curves(row => row.Disturbance), violationOn(null));
        var insulin = Plots.Insulin(study, Curves(row => row.Rate), violationOn(Claim.Pump));

        // The first panel's legend names the runs for all.
        meals.Model.IsLegendVisible = false;
        insulin.Model.IsLegendVisible = runs.Length == 1;
        var isFlat = hasGut && runs.All(run => run.Rows.All(row => row.Disturbance == 0));
        return isFlat ? [glucose, insulin] : [glucose, meals, insulin];

        Curve[] Curves(Func<TrajectoryRow, double> value) =>
            [.. runs.Select(run => Curve.Of(run.Label, run.Rows, value))];
    }

    /// <summary>
    /// Shows the reader that the runs keep to the bound on meals. A guard has none, and a gut's is in grams.
    /// </summary>
    private static Panel Meals(Study study, Curve[] curves, Violation? violation)
    {
        var unit = study.GlucoseUnit;
        var bound = study.Meals.MaxRate;
        var uptake = study.Population.Uptake;
        var top = study.IsBergmanLaw ? bound.ToDouble() : curves.SelectMany(curve => curve.Values).Append(0.1).Max();
        var panel = new TimePanel(
            "The rise from meals over time" + (study.IsBergmanLaw ? " against its bound" : ""),
            190,
            curves.Max(curve => curve.LastMinute),
            $"{(study.Population.Padova is null ? "Meals" : "Direct")} ({unit.Symbol()}/min)",
            unit.InMgPerDl().ToDouble(),
            [uptake > 0 ? -uptake.ToDouble() - (0.2 * top) : 0, 1.2 * top],
            violation);
        if (study.IsBergmanLaw)
        {
            var name = study.Meals.Spacing is null ? "meal bound" : "highest peak allowed";
            panel.Limit(top, $"{name} {Wording.Glucose(bound, unit)}", VerticalAlignment.Bottom);
        }

        if (uptake > 0)
        {
            panel.Limit(-uptake.ToDouble(), $"uptake {Wording.Glucose(uptake, unit)}", VerticalAlignment.Top);
        }

        panel.Draw(curves);
        return panel.Panel;
    }

    private sealed record LabelledRun(string Label, IReadOnlyList<TrajectoryRow> Rows);
}

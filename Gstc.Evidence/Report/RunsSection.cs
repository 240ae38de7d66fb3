using Gstc.Model;
using Gstc.Properties;
using Gstc.Trials;
using OxyPlot;

namespace Gstc.Evidence.Report;

/// <summary>The counterexamples and the worst trajectories, each told in words and drawn.</summary>
internal sealed class RunsSection
{
    public RunsSection(Certification result, FileIndex files)
    {
        var study = result.Study;
        Counterexamples =
        [
            .. result.Claims.Where(claim => claim.Counterexample is not null).OrderBy(claim => !claim.Required).Select(claim => new Refutation(
                claim.Claim.Id(),
                claim.Required,
                claim.Counterexample!.Story,
                files.CounterexampleTo(claim.Claim, result).Single().Name,
                claim.Required ? Draw(study, claim.Claim == Claim.Funnels, ("", claim.Counterexample.Scenario)) : null)),
        ];
        if (result is { Lowest: { } lowest, Highest: { } highest })
        {
            Worst = new(Tell(study, lowest), Tell(study, highest), Draw(study, withFunnels: false, ("Lowest run", lowest.Scenario), ("Highest run", highest.Scenario)));
        }
    }

    /// <summary>Those to required claims first. Only they are drawn.</summary>
    public IReadOnlyList<Refutation> Counterexamples { get; }

    /// <summary>Null if the search did not finish.</summary>
    public WorstRuns? Worst { get; }

    /// <summary>A witness is not shrunk, and its whole story would fill a page. This tells of its patient and its start.</summary>
    private static string Tell(Study study, Witness witness)
    {
        var (unit, scenario) = (study.GlucoseUnit, witness.Scenario);
        var outset = new Narrator(study).Tell(scenario).Take(scenario.Start is null ? 1 : 2);
        return FormattableString.Invariant($"Glucose reaches {unit.FromMgPerDl(witness.Glucose):0.00} {unit.Symbol()} at minute {witness.Minute:0.#}. ")
            + string.Join(' ', outset)
            + (scenario.Changes.Count > 0 ? " The parameters change during the run, within their intervals." : "");
    }

    private static string Draw(Study study, bool withFunnels, params (string Label, Scenario Scenario)[] runs)
    {
        var rows = Array.ConvertAll(runs, run => Simulator.Run(study, run.Scenario).Rows);
        Panel[] panels =
        [
            Plots.Glucose(study, Curves(row => row.State.Glucose)),
            Meals(study, Curves(row => row.Disturbance)),
            Plots.Insulin(study, Curves(row => row.Rate)),
        ];
        Array.ForEach(panels[1..], panel => panel.Model.IsLegendVisible = false);
        return Svg.Of("", withFunnels ? [.. panels, Plots.Funnels([.. rows[0].Select(row => row.Stages)])] : panels);

        Curve[] Curves(Func<TrajectoryRow, double> value) => [.. runs.Zip(rows, (run, own) => new Curve(run.Label, [.. own.Select(value)]))];
    }

    /// <summary>Shows the reader that the runs keep to the bound on meals.</summary>
    private static Panel Meals(Study study, Curve[] curves)
    {
        var (unit, bound) = (study.GlucoseUnit, study.Meals.MaxRate);
        var panel = new TimePanel(
            "The rise from meals over time against its bound", 190, curves.Max(curve => curve.LastMinute), $"Meals ({unit.Symbol()}/min)", unit.InMgPerDl().ToDouble(), [0, 1.2 * bound.ToDouble()]);
        panel.Limit(bound.ToDouble(), $"meal bound {Wording.Glucose(bound, unit)}", VerticalAlignment.Bottom);
        panel.Draw(curves);
        return panel.Panel;
    }

    internal sealed record Refutation(string Claim, bool Required, IReadOnlyList<string> Story, string File, string? Plot);

    internal sealed record WorstRuns(string Lowest, string Highest, string Plot);
}
